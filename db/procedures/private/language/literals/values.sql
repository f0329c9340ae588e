-- The value of a literal.

-- NULL for a datatype that the reasoner does not know.
CREATE OR REPLACE FUNCTION value_space(p_datatype text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN starts_with(p_datatype, xsd('')) THEN '{
        "string": "string", "normalizedString": "string", "token": "string", "language": "string",
        "Name": "string", "NCName": "string", "NMTOKEN": "string",
        "decimal": "real", "integer": "real", "long": "real", "int": "real", "short": "real", "byte": "real",
        "nonNegativeInteger": "real", "positiveInteger": "real", "nonPositiveInteger": "real",
        "negativeInteger": "real", "unsignedLong": "real", "unsignedInt": "real", "unsignedShort": "real",
        "unsignedByte": "real", "float": "float", "double": "double", "boolean": "boolean",
        "dateTime": "dateTime", "dateTimeStamp": "dateTime", "date": "date", "time": "time",
        "anyURI": "anyURI", "hexBinary": "hexBinary", "base64Binary": "base64Binary"
    }'::jsonb ->> substr(p_datatype, length(xsd('')) + 1)
    WHEN p_datatype IN (owl('real'), owl('rational')) THEN 'real'
    WHEN p_datatype = rdf('langString') THEN 'langString'
    WHEN p_datatype = rdf('PlainLiteral') THEN 'string'
    WHEN p_datatype = rdf('XMLLiteral') THEN 'XMLLiteral'
END;

CREATE OR REPLACE FUNCTION integer_bounds(p_datatype text) RETURNS numrange LANGUAGE sql IMMUTABLE
RETURN CASE p_datatype
    WHEN xsd('integer') THEN numrange(NULL, NULL)
    WHEN xsd('nonNegativeInteger') THEN '[0,)'
    WHEN xsd('positiveInteger') THEN '[1,)'
    WHEN xsd('nonPositiveInteger') THEN '(,0]'
    WHEN xsd('negativeInteger') THEN '(,-1]'
    WHEN xsd('long') THEN '[-9223372036854775808,9223372036854775807]'
    WHEN xsd('int') THEN '[-2147483648,2147483647]'
    WHEN xsd('short') THEN '[-32768,32767]'
    WHEN xsd('byte') THEN '[-128,127]'
    WHEN xsd('unsignedLong') THEN '[0,18446744073709551615]'
    WHEN xsd('unsignedInt') THEN '[0,4294967295]'
    WHEN xsd('unsignedShort') THEN '[0,65535]'
    WHEN xsd('unsignedByte') THEN '[0,255]'
END;

CREATE OR REPLACE FUNCTION fits_string_type(p_text text, p_datatype text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN CASE p_datatype
    WHEN xsd('normalizedString') THEN p_text !~ '[\t\n\r]'
    WHEN xsd('token') THEN p_text !~ '[\t\n\r]|^ | $|  '
    WHEN xsd('language') THEN p_text ~ '^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*$'
    WHEN xsd('NMTOKEN') THEN p_text ~ '^[A-Za-z0-9\u00B7\u00C0-\U000EFFFF_:.-]+$'
    WHEN xsd('Name') THEN p_text ~ '^[A-Za-z\u00C0-\U000EFFFF_:][A-Za-z0-9\u00B7\u00C0-\U000EFFFF_:.-]*$'
    WHEN xsd('NCName') THEN p_text ~ '^[A-Za-z\u00C0-\U000EFFFF_][A-Za-z0-9\u00B7\u00C0-\U000EFFFF_.-]*$'
    ELSE true
END;

-- In these three, `value` is one text for each value, and NULL if the lexical form is not valid.
CREATE OR REPLACE FUNCTION read_real(p_text text, p_datatype text, OUT value text, OUT number numeric)
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_divisor numeric;
BEGIN
    IF length(p_text) > 16000 OR p_datatype = owl('real') THEN
        RETURN;
    ELSIF p_datatype = owl('rational') THEN
        IF p_text ~ '^[+-]?[0-9]+/[0-9]*[1-9][0-9]*$' AND length(p_text) <= 200 THEN
            v_divisor := split_part(p_text, '/', 2)::numeric;
            -- More places than any such fraction with a finite decimal form can need.
            number := trim_scale(round(split_part(p_text, '/', 1)::numeric, 700) / v_divisor);
        END IF;
    ELSIF p_datatype = xsd('decimal') THEN
        IF p_text ~ '^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$' THEN
            number := p_text::numeric;
        END IF;
    ELSIF p_text ~ '^[+-]?[0-9]+$' THEN
        number := CASE WHEN p_text::numeric <@ integer_bounds(p_datatype) THEN p_text::numeric END;
    END IF;
    value := trim_scale(number)::text;
END
$$;

CREATE OR REPLACE FUNCTION read_floating(p_text text, p_space text, OUT value text, OUT number numeric)
LANGUAGE plpgsql IMMUTABLE SET extra_float_digits = 1 AS $$
BEGIN
    IF p_text !~ '^([+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[+-]?INF|NaN)$' THEN
        RETURN;
    END IF;
    BEGIN
        value := CASE p_space WHEN 'float' THEN p_text::real::text ELSE p_text::double precision::text END;
    EXCEPTION WHEN numeric_value_out_of_range THEN
        value := CASE WHEN p_text LIKE '-%' THEN '-' ELSE '' END
              || CASE WHEN p_text ~ '[eE]-|^[+-]?0*\.[0-9]*$' THEN '0' ELSE 'Infinity' END;
    END;
    number := value::numeric;
END
$$;

-- Days since 1970, or NULL if there is no such day. The calendar repeats every 400 years, which brings any year into
-- PostgreSQL's range. XML Schema has a year 0.
CREATE OR REPLACE FUNCTION sparql_day_number(p_year numeric, p_month integer, p_day integer) RETURNS numeric
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_day pg_catalog.date :=
        CASE WHEN p_month BETWEEN 1 AND 12 THEN make_date(2000 + (p_year % 400)::integer, p_month, 1) + (p_day - 1) END;
BEGIN
    RETURN CASE WHEN extract(day FROM v_day) = p_day
                THEN (div(p_year, 400) - 5) * 146097 + (v_day - date '1970-01-01') END;
END
$$;

-- A moment without a time zone is placed in UTC, but differs in value from every moment that has one. `moment` is NULL
-- for a time of day, and beyond PostgreSQL's years.
CREATE OR REPLACE FUNCTION read_moment(p_text text, p_datatype text, OUT value text, OUT moment timestamptz)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_timestamps CONSTANT numrange := '[-210866803200,9224318015999)'::numrange;
    v_zone text := substring(p_text FROM '(Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))$');
    v_local text := left(p_text, length(p_text) - coalesce(length(v_zone), 0));
    v_parts text[];
    v_seconds numeric;
BEGIN
    v_local := CASE p_datatype WHEN xsd('date') THEN v_local || 'T00:00:00'
                               WHEN xsd('time') THEN '1972-12-31T' || regexp_replace(v_local, '^24:00:00', '00:00:00')
                               ELSE v_local END;
    v_parts := regexp_match(v_local,
        '^(-?(?:[0-9]{4,6}|[1-9][0-9]{6,}))-([0-9]{2})-([0-9]{2})T'
        '((?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]|24:00:00)(\.[0-9]+)?$');
    IF v_parts IS NULL OR length(p_text) > 16000 OR (v_zone IS NULL AND p_datatype = xsd('dateTimeStamp')) THEN
        RETURN;
    END IF;
    v_seconds := sparql_day_number(v_parts[1]::numeric, v_parts[2]::integer, v_parts[3]::integer) * 86400
               + extract(epoch FROM v_parts[4]::interval - replace(coalesce(v_zone, 'Z'), 'Z', '00:00')::interval);
    value := trim_scale(v_seconds + coalesce(v_parts[5]::numeric, 0)) || CASE WHEN v_zone IS NULL THEN '' ELSE 'Z' END;
    IF p_datatype <> xsd('time') AND v_seconds <@ c_timestamps THEN
        moment := (timestamp '1970-01-01' + make_interval(days => div(v_seconds, 86400)::integer,
                       secs => (v_seconds % 86400)::float8)
                   + make_interval(secs => round(coalesce(v_parts[5]::numeric, 0), 100)::float8)) AT TIME ZONE 'UTC';
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION text_digest(p_text text) RETURNS uuid LANGUAGE sql STABLE
RETURN encode(substr(sha256(convert_to(p_text, 'UTF8')), 1, 16), 'hex')::uuid;

-- The row that the literal would have, without its ids.
CREATE OR REPLACE FUNCTION read_literal(p_lexical text, p_datatype text, p_lang text) RETURNS literal
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_literal literal;
    v_trimmed text;
    v_value text;
BEGIN
    IF p_datatype = rdf('PlainLiteral') AND strpos(p_lexical, '@') > 0 THEN
        p_lang := nullif(split_part(p_lexical, '@', -1), '');
        p_lexical := left(p_lexical, -1 - coalesce(length(p_lang), 0));
        p_datatype := CASE WHEN p_lang IS NULL THEN xsd('string') ELSE rdf('langString') END;
    END IF;
    v_literal := ROW(NULL, NULL, p_lexical, p_datatype, p_lang, value_space(p_datatype), NULL, NULL, NULL);
    v_trimmed := btrim(p_lexical, E' \t\r\n');

    CASE v_literal.space
    WHEN 'string' THEN
        v_value := CASE WHEN fits_string_type(p_lexical, p_datatype) THEN p_lexical END;
    WHEN 'langString' THEN
        v_value := CASE WHEN fits_string_type(p_lang, xsd('language'))
                        THEN lower(p_lang COLLATE "C") || '@' || p_lexical END;
    WHEN 'real' THEN
        SELECT * INTO v_value, v_literal.as_number FROM read_real(v_trimmed, p_datatype);
    WHEN 'float', 'double' THEN
        SELECT * INTO v_value, v_literal.as_number FROM read_floating(v_trimmed, v_literal.space);
    WHEN 'dateTime', 'date', 'time' THEN
        SELECT * INTO v_value, v_literal.as_time FROM read_moment(v_trimmed, p_datatype);
    WHEN 'boolean' THEN
        v_value := CASE WHEN v_trimmed IN ('true', '1') THEN 'true' WHEN v_trimmed IN ('false', '0') THEN 'false' END;
    WHEN 'hexBinary' THEN
        v_value := CASE WHEN v_trimmed ~ '^([0-9A-Fa-f]{2})*$' THEN lower(v_trimmed) END;
    WHEN 'base64Binary' THEN
        v_value := translate(p_lexical, E' \t\r\n', '');
        v_value := CASE WHEN v_value ~ '^[A-Za-z0-9+/]*={0,2}$' AND length(v_value) % 4 = 0 THEN v_value END;
    WHEN 'anyURI', 'XMLLiteral' THEN
        v_value := p_lexical;
    ELSE
        NULL;
    END CASE;

    IF v_value IS NULL THEN
        v_literal.space := CASE WHEN v_literal.space IS NOT NULL THEN 'invalid'
                                -- An interval may mix signs, and a duration may not.
                                WHEN p_datatype = xsd('duration') AND v_trimmed ~ '.-' THEN 'invalid'
                                ELSE 'unknown' END;
        v_value := p_datatype || ' ' || coalesce(p_lang, '') || ' ' || p_lexical;
    END IF;
    v_literal.value_digest := text_digest(v_literal.space || ' ' || v_value);
    RETURN v_literal;
END
$$;

CREATE OR REPLACE FUNCTION literal_in_tree(p_tree jsonb) RETURNS literal LANGUAGE sql STABLE
RETURN read_literal(p_tree ->> 'lexical', p_tree ->> 'datatype', p_tree ->> 'lang');

CREATE OR REPLACE FUNCTION literal_tree(p_literal literal) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_strip_nulls(jsonb_build_object(
    'lexical', (p_literal).lexical, 'datatype', (p_literal).datatype, 'lang', (p_literal).lang));

-- False where two different digests might still be one value.
CREATE OR REPLACE FUNCTION has_known_value(p_space text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_space NOT IN ('unknown', 'XMLLiteral');
