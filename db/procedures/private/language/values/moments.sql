-- Dates and times in SPARQL expressions.

-- Year, month, day, hours, minutes, seconds and zone. NULL unless the term is a valid dateTime or a part of one.
-- What a part lacks is filled in as XPath does, to give its first instant.
CREATE OR REPLACE FUNCTION sparql_moment_parts(p_term text[]) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_type pg_catalog.text := ontomind_private.sparql_type(p_term);
    v_text pg_catalog.text := btrim(p_term[1], E' \t\r\n');
    v_zone pg_catalog.text :=
        coalesce(substring(right(v_text, 6) FROM 'Z$|^[+-](?:0[0-9]|1[0-3]):[0-5][0-9]|^[+-]14:00'), '');
    v_parts pg_catalog.text[];
    v_day pg_catalog.date;
BEGIN
    v_text := left(v_text, length(v_text) - length(v_zone));
    v_text := CASE v_type
        WHEN 'dateTime' THEN v_text WHEN 'dateTimeStamp' THEN CASE WHEN v_zone <> '' THEN v_text END
        WHEN 'date' THEN v_text || 'T00:00:00'
        WHEN 'time' THEN '1972-12-31T' || regexp_replace(v_text, '^24(?=:00:00(\.0+)?$)', '00')
        WHEN 'gYear' THEN v_text || '-01-01T00:00:00' WHEN 'gYearMonth' THEN v_text || '-01T00:00:00'
        WHEN 'gMonth' THEN '1972' || substr(v_text, 2) || '-01T00:00:00'
        WHEN 'gMonthDay' THEN '1972' || substr(v_text, 2) || 'T00:00:00'
        WHEN 'gDay' THEN '1972-12' || substr(v_text, 3) || 'T00:00:00' END;
    IF v_text IS NULL OR length(v_text) > 16000 OR NOT ontomind_private.sparql_is_partial_date(p_term[1], v_type)
       OR v_text !~ ('^-?[0-9]{4,}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])T'
            '(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)$') THEN
        RETURN NULL;
    END IF;
    v_parts := string_to_array(left(v_text, 1) || translate(substr(v_text, 2), '-T', '::'), ':') || v_zone;
    -- The calendar repeats every 400 years, which brings any year into PostgreSQL's range.
    v_day := make_date(2000 + (v_parts[1]::numeric % 400)::integer, v_parts[2]::integer, 1)
           + (v_parts[3]::integer - 1);
    IF extract(day FROM v_day) <> v_parts[3]::integer THEN
        RETURN NULL;
    ELSIF v_parts[4] = '24' THEN
        v_parts[1:4] := ARRAY[v_parts[1]::numeric + extract(year FROM v_day + 1) - extract(year FROM v_day),
                              extract(month FROM v_day + 1), extract(day FROM v_day + 1), 0]::text[];
    END IF;
    RETURN v_parts;
END
$$;

-- Seconds on one time line. A moment without a zone is in UTC.
CREATE OR REPLACE FUNCTION sparql_moment(p_term text[]) RETURNS numeric
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_parts pg_catalog.text[] := ontomind_private.sparql_moment_parts(p_term);
BEGIN
    RETURN ontomind_private.sparql_day_number(v_parts[1]::numeric, v_parts[2]::integer, v_parts[3]::integer) * 86400
        + v_parts[4]::integer * 3600 + v_parts[5]::integer * 60 + v_parts[6]::numeric
        - CASE WHEN length(v_parts[7]) > 1 THEN extract(epoch FROM v_parts[7]::interval) ELSE 0 END;
END
$$;

-- A date has no hours, and a time has no year. The parts of a date, such as gYear, only compare.
CREATE OR REPLACE FUNCTION sparql_moment_part(p_term text[], p_place integer) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN sparql_type(p_term) <> CASE WHEN p_place <= 3 THEN 'time' WHEN p_place <= 6 THEN 'date' ELSE '' END
             AND NOT starts_with(sparql_type(p_term), 'g')
            THEN (sparql_moment_parts(p_term))[p_place] END;

CREATE OR REPLACE FUNCTION sparql_timezone(p_zone text) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN sparql_literal(CASE
    WHEN p_zone IN ('Z', '+00:00', '-00:00') THEN 'PT0S'
    WHEN p_zone <> '' THEN rtrim(left(p_zone, 1), '+') || 'PT'
        || coalesce(nullif(ltrim(substr(p_zone, 2, 2), '0'), '') || 'H', '')
        || coalesce(nullif(ltrim(substr(p_zone, 5, 2), '0'), '') || 'M', '') END, sparql_xsd('dayTimeDuration'));

CREATE OR REPLACE FUNCTION sparql_now() RETURNS text[] LANGUAGE sql STABLE PARALLEL SAFE
RETURN sparql_literal(to_char(statement_timestamp() AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"'),
                      sparql_xsd('dateTime'));
