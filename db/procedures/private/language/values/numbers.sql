-- A number is {value, rank}. The ranks are 1 integer, 2 decimal, 3 float and 4 double; arithmetic takes the higher.

CREATE OR REPLACE FUNCTION sparql_ranked(p_value numeric, p_rank numeric) RETURNS numeric[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_value IS NOT NULL THEN ARRAY[p_value, p_rank] END;

CREATE OR REPLACE FUNCTION sparql_rank(p_datatype text) RETURNS numeric LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE p_datatype WHEN sparql_xsd('double') THEN 4 WHEN sparql_xsd('float') THEN 3
                       WHEN sparql_xsd('decimal') THEN 2 WHEN 'http://www.w3.org/2002/07/owl#rational' THEN 2
                       ELSE 1 END;

-- NULL unless the type is xsd:integer or derived from it.
CREATE OR REPLACE FUNCTION sparql_integers(p_type text) RETURNS numrange LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE p_type
    WHEN 'integer' THEN numrange(NULL, NULL) WHEN 'nonNegativeInteger' THEN '[0,)' WHEN 'positiveInteger' THEN '(0,)'
    WHEN 'nonPositiveInteger' THEN '(,0]' WHEN 'negativeInteger' THEN '(,0)'
    WHEN 'long' THEN numrange(-(2.0 ^ 63), 2.0 ^ 63) WHEN 'unsignedLong' THEN numrange(0, 2.0 ^ 64)
    WHEN 'int' THEN numrange(-(2.0 ^ 31), 2.0 ^ 31) WHEN 'unsignedInt' THEN numrange(0, 2.0 ^ 32)
    WHEN 'short' THEN '[-32768,32768)' WHEN 'unsignedShort' THEN '[0,65536)'
    WHEN 'byte' THEN '[-128,128)' WHEN 'unsignedByte' THEN '[0,256)' END;

-- Through text, since the direct cast keeps too few digits.
CREATE OR REPLACE FUNCTION sparql_digits(p_float anyelement) RETURNS numeric
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET extra_float_digits = 1 AS $$
BEGIN
    RETURN p_float::text::numeric;
END
$$;

-- The nearest value of the rank. PostgreSQL's floats would raise an error where IEEE 754 has infinity or zero.
CREATE OR REPLACE FUNCTION sparql_rounded(p_value numeric, p_rank numeric) RETURNS numeric[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    RETURN CASE
        WHEN p_rank <= 2 THEN CASE WHEN abs(p_value) < 1e1000 THEN ARRAY[trim_scale(round(p_value, 1000)), p_rank] END
        WHEN p_value = 'NaN' THEN ARRAY[p_value, p_rank]
        WHEN abs(p_value) > CASE p_rank WHEN 3 THEN 3.40282356e38 ELSE 1.7976931348623158e308 END
            THEN ARRAY[sign(p_value) * 'Infinity', p_rank]
        WHEN abs(p_value) < CASE p_rank WHEN 3 THEN 7.1e-46 ELSE 2.5e-324 END THEN ARRAY[0, p_rank]
        WHEN p_rank = 3 THEN ARRAY[ontomind_private.sparql_digits(p_value::real), p_rank]
        ELSE ARRAY[ontomind_private.sparql_digits(p_value::float8), p_rank] END;
END
$$;

CREATE OR REPLACE FUNCTION sparql_number(p_term text[]) RETURNS numeric[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_type pg_catalog.text := ontomind_private.sparql_type(p_term);
    v_text pg_catalog.text := btrim(p_term[1], E' \t\r\n');
BEGIN
    IF v_type IS NULL OR v_type IN ('string', 'langString') OR length(v_text) > 1000 THEN
        RETURN NULL;
    ELSIF v_type IN ('float', 'double') THEN
        IF v_text ~ '^([+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[+-]?INF|NaN)$' THEN
            -- Any exponent of four digits is out of range, and numeric cannot read them all.
            v_text := regexp_replace(v_text, '([eE][+-]?)0*[1-9][0-9]{3,}', '\12000');
            RETURN ontomind_private.sparql_rounded(v_text::numeric, ontomind_private.sparql_rank(p_term[2]));
        END IF;
    ELSIF v_type = 'decimal' THEN
        IF v_text ~ '^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$' THEN
            RETURN ARRAY[v_text::numeric, 2];
        END IF;
    ELSIF v_text ~ '^[+-]?[0-9]+$' THEN
        RETURN CASE WHEN v_text::numeric <@ ontomind_private.sparql_integers(v_type) THEN ARRAY[v_text::numeric, 1] END;
    END IF;
    RETURN NULL;
END
$$;

-- Written as XPath casts a number to a string.
CREATE OR REPLACE FUNCTION sparql_number_term(p_number numeric[]) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_text pg_catalog.text := replace(trim_scale(p_number[1])::text, 'Infinity', 'INF');
    v_digits pg_catalog.text;
BEGIN
    IF p_number[2] > 2 AND v_text ~ '[1-9]' AND (abs(p_number[1]) >= 1e6 OR abs(p_number[1]) < 1e-6) THEN
        v_digits := btrim(translate(v_text, '-.', ''), '0');
        v_text := concat(substring(v_text FROM '^-'), left(v_digits, 1), '.',
            coalesce(nullif(substr(v_digits, 2), ''), '0'), 'E',
            coalesce(-length(substring(v_text FROM '^-?0\.(0*[1-9])')), length(substring(v_text FROM '[0-9]+')) - 1));
    END IF;
    RETURN ARRAY[v_text, ontomind_private.sparql_xsd(('{integer,decimal,float,double}'::text[])[p_number[2]]), NULL];
END
$$;

CREATE OR REPLACE FUNCTION sparql_arithmetic(p_operator text, p_left numeric[], p_right numeric[]) RETURNS numeric[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_rank numeric := greatest(p_left[2], p_right[2], CASE p_operator WHEN '/' THEN 2 END);
    x numeric := p_left[1];
    y numeric := p_right[1];
BEGIN
    IF p_operator = '/' AND y = 0 THEN
        RETURN CASE WHEN v_rank > 2 THEN ARRAY[sign(x) * 'Infinity', v_rank] END;
    ELSIF v_rank = 4 AND abs(x) BETWEEN 1e-150 AND 1e150 AND abs(y) BETWEEN 1e-150 AND 1e150 THEN
        RETURN ARRAY[ontomind_private.sparql_digits(CASE p_operator
            WHEN '+' THEN x::float8 + y::float8 WHEN '-' THEN x::float8 - y::float8
            WHEN '*' THEN x::float8 * y::float8 ELSE x::float8 / y::float8 END), 4];
    END IF;
    RETURN ontomind_private.sparql_rounded(
        CASE p_operator WHEN '+' THEN x + y WHEN '-' THEN x - y WHEN '*' THEN x * y
                        ELSE round(x, greatest(scale(x), 18)) / y END, v_rank);
END
$$;

CREATE OR REPLACE FUNCTION sparql_unary(p_operator text, p_number numeric[]) RETURNS numeric[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    RETURN ARRAY[CASE p_operator WHEN '+' THEN p_number[1] WHEN '-' THEN -p_number[1] WHEN 'ABS' THEN abs(p_number[1])
                                 WHEN 'CEIL' THEN ceil(p_number[1]) WHEN 'FLOOR' THEN floor(p_number[1])
                                 WHEN 'ROUND' THEN floor(p_number[1] + 0.5) END, p_number[2]];
END
$$;

-- PostgreSQL puts NaN above every number; XPath does not order it.
CREATE OR REPLACE FUNCTION sparql_less(p_left numeric, p_right numeric, p_or_equal boolean) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_or_equal THEN p_left <= p_right ELSE p_left < p_right END AND (p_right <> 'NaN' OR p_left IS NULL);
