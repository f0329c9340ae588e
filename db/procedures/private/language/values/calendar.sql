-- Arithmetic on dates, times and durations, for rules. A span is {months, seconds}. As everywhere in this folder, NULL
-- stands for an error.

CREATE OR REPLACE FUNCTION span_of(p_term text[]) RETURNS numeric[] LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    v_parts text[];
BEGIN
    IF sparql_type(p_term) !~ '(^d|D)uration$' OR length(p_term[1]) > 200
       OR is_well_spelt(p_term[1], p_term[2]) IS NOT TRUE THEN
        RETURN NULL;
    END IF;
    v_parts := regexp_match(p_term[1], '(-?)P(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?'
                                       '(?:T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?)?');
    v_parts := (v_parts[1] || '1') || array_replace(v_parts[2:], NULL, '0');
    RETURN ARRAY[v_parts[1]::numeric * (v_parts[2]::numeric * 12 + v_parts[3]::numeric),
                 v_parts[1]::numeric * (v_parts[4]::numeric * 86400 + v_parts[5]::numeric * 3600
                                        + v_parts[6]::numeric * 60 + v_parts[7]::numeric)];
END
$$;

CREATE OR REPLACE FUNCTION duration_term(p_months numeric, p_seconds numeric) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    v_months numeric := abs(floor(p_months + 0.5));
    v_seconds numeric := abs(round(p_seconds, 6));
    v_text text;
BEGIN
    IF sign(p_months) * sign(p_seconds) = -1 OR NOT v_months + v_seconds < 1e30 THEN
        RETURN NULL;
    END IF;
    v_text := concat(nullif(div(v_months, 12), 0) || 'Y', nullif(v_months % 12, 0) || 'M',
        nullif(div(v_seconds, 86400), 0) || 'D',
        'T' || nullif(concat(nullif(div(v_seconds % 86400, 3600), 0) || 'H',
                             nullif(div(v_seconds % 3600, 60), 0) || 'M',
                             nullif(trim_scale(v_seconds % 60), 0) || 'S'), ''));
    RETURN sparql_literal(CASE WHEN v_text = '' THEN 'PT0S' WHEN p_months + p_seconds < 0 THEN '-P' || v_text
                               ELSE 'P' || v_text END, xsd('duration'));
END
$$;

-- The moment as its own clock shows it.
CREATE OR REPLACE FUNCTION local_moment(p_term text[]) RETURNS timestamp LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    v_parts text[] := sparql_moment_parts(p_term);
BEGIN
    RETURN CASE WHEN v_parts[1]::numeric BETWEEN 1 AND 9999 AND sparql_type(p_term) !~ '^g' THEN
        make_timestamp(v_parts[1]::integer, v_parts[2]::integer, v_parts[3]::integer, v_parts[4]::integer,
                       v_parts[5]::integer, round(v_parts[6]::numeric, 6)::float8) END;
END
$$;

-- p_type is date, time, or a kind of dateTime.
CREATE OR REPLACE FUNCTION moment_term(p_moment timestamp, p_type text, p_zone text) RETURNS text[]
LANGUAGE sql STABLE STRICT
RETURN CASE WHEN extract(year FROM p_moment) BETWEEN 1 AND 9999 THEN sparql_literal(
    concat_ws('T', CASE WHEN p_type <> 'time' THEN to_char(p_moment, 'YYYY-MM-DD') END,
              CASE WHEN p_type <> 'date' THEN regexp_replace(to_char(p_moment, 'HH24:MI:SS.US'), '\.?0*$', '') END)
    || p_zone, xsd(p_type)) END;

CREATE OR REPLACE FUNCTION moved_moment(p_term text[], p_months numeric, p_seconds numeric) RETURNS text[]
LANGUAGE sql STABLE STRICT
RETURN CASE WHEN abs(p_months) < 50000 AND abs(p_seconds) < 6e10 THEN moment_term(
    local_moment(p_term) + make_interval(months => p_months::integer) + make_interval(secs => p_seconds::float8),
    sparql_type(p_term), (sparql_moment_parts(p_term))[7]) END;

CREATE OR REPLACE FUNCTION seconds_between(p_from text[], p_to text[]) RETURNS numeric LANGUAGE sql IMMUTABLE STRICT
RETURN CASE WHEN (sparql_type(p_from) = 'time') = (sparql_type(p_to) = 'time')
            THEN sparql_moment(p_to) - sparql_moment(p_from) END;

-- Whole ones only.
CREATE OR REPLACE FUNCTION months_between(p_from text[], p_to text[]) RETURNS numeric LANGUAGE sql IMMUTABLE STRICT
RETURN (SELECT extract(year FROM gap) * 12 + extract(month FROM gap)
        FROM age(local_moment(p_to), local_moment(p_from)) gap);

CREATE OR REPLACE FUNCTION calendar_arithmetic(p_operator text, p_left text[], p_right text[]) RETURNS text[]
LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    v_left numeric[] := span_of(p_left);
    v_right numeric[] := span_of(p_right);
    v_sign integer := CASE p_operator WHEN '+' THEN 1 WHEN '-' THEN -1 END;
    v_factor numeric := value_number(p_right);
BEGIN
    IF v_left IS NULL AND v_right IS NULL THEN
        RETURN CASE p_operator WHEN '-' THEN duration_term(0, seconds_between(p_right, p_left)) END;
    ELSIF v_left IS NULL THEN
        RETURN CASE p_operator WHEN '*' THEN calendar_arithmetic('*', p_right, p_left)
                               ELSE moved_moment(p_left, v_sign * v_right[1], v_sign * v_right[2]) END;
    ELSIF v_right IS NOT NULL AND p_operator = '/' THEN
        -- A month has no fixed number of seconds.
        RETURN number_term(CASE WHEN v_left[1] = 0 AND v_right[1] = 0 THEN v_left[2] / nullif(v_right[2], 0)
                                WHEN v_left[2] = 0 AND v_right[2] = 0 THEN v_left[1] / nullif(v_right[1], 0) END);
    ELSIF v_right IS NOT NULL THEN
        RETURN duration_term(v_left[1] + v_sign * v_right[1], v_left[2] + v_sign * v_right[2]);
    END IF;
    RETURN CASE p_operator
        WHEN '+' THEN moved_moment(p_right, v_left[1], v_left[2])
        WHEN '*' THEN duration_term(v_left[1] * v_factor, v_left[2] * v_factor)
        WHEN '/' THEN duration_term(v_left[1] / nullif(v_factor, 0), v_left[2] / nullif(v_factor, 0)) END;
END
$$;

-- A date, a time or a dateTime from its numbers.
CREATE OR REPLACE FUNCTION composed_moment(p_type text, p_numbers numeric[], p_zone text) RETURNS text[]
LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    v_all numeric[] := CASE p_type WHEN 'time' THEN '{1972,12,31}' || p_numbers ELSE p_numbers || '{0,0,0}' END;
    v_term text[];
BEGIN
    IF EXISTS (SELECT FROM unnest(v_all[:5]) number WHERE number <> trunc(number)) THEN
        RETURN NULL;
    END IF;
    v_term := moment_term(make_timestamp(v_all[1]::integer, v_all[2]::integer, v_all[3]::integer, v_all[4]::integer,
                                         v_all[5]::integer, v_all[6]::float8), p_type, p_zone);
    RETURN CASE WHEN sparql_moment_parts(v_term) IS NOT NULL THEN v_term END;
EXCEPTION WHEN data_exception OR feature_not_supported THEN
    RETURN NULL;
END
$$;
