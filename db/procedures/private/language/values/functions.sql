-- The operators and functions of rules. Each takes terms, and gives a term or a truth value.

CREATE OR REPLACE FUNCTION value_number(p_term text[]) RETURNS numeric LANGUAGE sql IMMUTABLE
RETURN (sparql_number(p_term))[1];

-- An integer if it is whole.
CREATE OR REPLACE FUNCTION number_term(p_number numeric) RETURNS text[] LANGUAGE sql IMMUTABLE STRICT
RETURN sparql_number_term(sparql_rounded(p_number, CASE WHEN p_number = trunc(p_number) THEN 1 ELSE 2 END));

CREATE OR REPLACE FUNCTION string_term(p_text text) RETURNS text[] LANGUAGE sql IMMUTABLE STRICT
RETURN ARRAY[p_text, xsd('string'), NULL];

CREATE OR REPLACE FUNCTION value_arithmetic(p_operator text, p_left text[], p_right text[]) RETURNS text[]
LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    v_left numeric[] := sparql_number(p_left);
    v_right numeric[] := sparql_number(p_right);
BEGIN
    IF v_left IS NULL OR v_right IS NULL THEN
        RETURN calendar_arithmetic(p_operator, p_left, p_right);
    END IF;
    RETURN CASE WHEN p_operator <> '/' OR v_right[1] <> 0
                THEN sparql_number_term(sparql_arithmetic(p_operator, v_left, v_right)) END;
END
$$;

-- The result has the datatype of the arguments where it can.
CREATE OR REPLACE FUNCTION value_math(p_name text, p_first text[], p_second text[] DEFAULT number_term(0))
RETURNS text[] LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    c_most_digits CONSTANT integer := 1000;
    v_first numeric[] := sparql_number(p_first);
    v_second numeric[] := sparql_number(p_second);
    x numeric := v_first[1];
    y numeric := v_second[1];
    v_unit numeric;
    v_result numeric;
    v_rank numeric := greatest(v_first[2], v_second[2]);
BEGIN
    IF p_name IN ('round', 'round_half_even') THEN
        v_unit := CASE WHEN abs(y) <= c_most_digits THEN ('1e' || -y::integer)::numeric END;
        v_result := floor(x / v_unit + 0.5);
        IF p_name = 'round_half_even' AND v_result - x / v_unit = 0.5 AND v_result % 2 <> 0 THEN
            v_result := v_result - 1;
        END IF;
        RETURN sparql_number_term(sparql_rounded(v_result * v_unit, v_first[2]));
    END IF;
    v_result := CASE p_name
        WHEN 'mod' THEN x % y WHEN 'div' THEN div(x, y) WHEN 'sqrt' THEN sqrt(round(x, greatest(scale(x), 18)))
        WHEN 'pow' THEN CASE WHEN abs(y) * length(x::text) <= 100 * c_most_digits THEN power(x, y) END
        WHEN 'sin' THEN sparql_digits(sin(x)) WHEN 'cos' THEN sparql_digits(cos(x))
        WHEN 'tan' THEN sparql_digits(tan(x))
    END;
    RETURN sparql_number_term(sparql_rounded(v_result, CASE
        WHEN p_name IN ('sin', 'cos', 'tan') THEN 4 WHEN p_name = 'div' THEN 1
        WHEN v_result <> trunc(v_result) THEN greatest(v_rank, 2) ELSE v_rank END));
EXCEPTION WHEN data_exception OR feature_not_supported THEN
    RETURN NULL;
END
$$;

-- A pattern may come from the facts, so one that is not supported must not fail their write.
CREATE OR REPLACE FUNCTION value_regex(p_pattern text, p_flags text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN sparql_regex(p_pattern, p_flags);
EXCEPTION WHEN feature_not_supported OR program_limit_exceeded THEN
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION value_equal(p_left text[], p_right text[]) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN coalesce(sparql_equal(p_left, p_right), span_of(p_left) = span_of(p_right),
                    CASE WHEN p_left[2] = p_right[2] THEN p_left[1] = p_right[1] END);
END
$$;

-- Unlike in SPARQL, a date compares with a dateTime, as its midnight. One duration is shorter than another if it is so
-- whatever the length of a month.
CREATE OR REPLACE FUNCTION value_before(p_left text[], p_right text[], p_or_equal boolean) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    v_is_before boolean := sparql_before(p_left, p_right, p_or_equal);
BEGIN
    IF v_is_before IS NOT NULL THEN
        RETURN v_is_before;
    END IF;
    RETURN coalesce(sparql_less(0, seconds_between(p_left, p_right), p_or_equal), (
        SELECT bool_and(sparql_less(a[1] * days * 86400 + a[2], b[1] * days * 86400 + b[2], p_or_equal))
        FROM span_of(p_left) a, span_of(p_right) b, unnest(ARRAY[28, 31]) days));
END
$$;

-- A computed number, for a property whose range has other numbers: a sum of doubles is 0 over nothing.
CREATE OR REPLACE FUNCTION number_for(p_term text[], p_datatype text) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    v_number numeric[] := sparql_number(p_term);
    v_rank numeric := sparql_rank(p_datatype);
BEGIN
    RETURN CASE WHEN v_number IS NULL OR v_number[2] = v_rank OR greatest(v_number[2], v_rank) <= 2 THEN p_term
                WHEN v_rank <= 2 THEN number_term(v_number[1])
                ELSE sparql_number_term(sparql_rounded(v_number[1], v_rank)) END;
END
$$;

-- Names are in lower case, without underscores: first ours, then those of SPARQL and SWRL. A function that takes any
-- number of arguments is listed for two, with `folds`.
CREATE OR REPLACE FUNCTION value_functions()
RETURNS TABLE (names text[], arity integer, is_test boolean, folds boolean, template text) LANGUAGE sql IMMUTABLE AS $f$
    SELECT string_to_array(names, ' '), abs(arity), starts_with(template, '?'), arity < 0, ltrim(template, '?')
    FROM (VALUES
        ('= equal', 2, $$?value_equal(%s, %s)$$),
        ('!= notequal', 2, $$?NOT value_equal(%s, %s)$$),
        ('< lessthan', 2, $$?value_before(%s, %s, false)$$),
        ('<= lessthanorequal', 2, $$?value_before(%s, %s, true)$$),
        ('> greaterthan', 2, $$?value_before(%2$s, %1$s, false)$$),
        ('>= greaterthanorequal', 2, $$?value_before(%2$s, %1$s, true)$$),
        ('+', -2, $$value_arithmetic('+', %s, %s)$$),
        ('-', 2, $$value_arithmetic('-', %s, %s)$$),
        ('*', -2, $$value_arithmetic('*', %s, %s)$$),
        ('/', 2, $$value_arithmetic('/', %s, %s)$$),
        ('- unaryminus', 1, $$value_arithmetic('*', %s, number_term(-1))$$),
        ('unaryplus', 1, $$sparql_number_term(sparql_number(%s))$$),
        ('abs', 1, $$sparql_number_term(sparql_unary('ABS', sparql_number(%s)))$$),
        ('ceil ceiling', 1, $$sparql_number_term(sparql_unary('CEIL', sparql_number(%s)))$$),
        ('floor', 1, $$sparql_number_term(sparql_unary('FLOOR', sparql_number(%s)))$$),
        ('round', 1, $$value_math('round', %s)$$),
        ('round', 2, $$value_math('round', %s, %s)$$),
        ('roundhalftoeven', 1, $$value_math('round_half_even', %s)$$),
        ('roundhalftoeven', 2, $$value_math('round_half_even', %s, %s)$$),
        ('mod %', 2, $$value_math('mod', %s, %s)$$),
        ('div integerdivide', 2, $$value_math('div', %s, %s)$$),
        ('pow power', 2, $$value_math('pow', %s, %s)$$),
        ('sqrt', 1, $$value_math('sqrt', %s)$$),
        ('sin', 1, $$value_math('sin', %s)$$),
        ('cos', 1, $$value_math('cos', %s)$$),
        ('tan', 1, $$value_math('tan', %s)$$),
        ('booleannot', 1, $$sparql_literal((NOT sparql_boolean(%s))::text, xsd('boolean'))$$),

        ('str', 1, $$string_term((%s)[1])$$),
        ('concat stringconcat', -2, $$string_term((%s)[1] || (%s)[1])$$),
        ('length strlen stringlength', 1, $$number_term(length(sparql_text(%s)))$$),
        ('upper ucase uppercase', 1, $$sparql_ucase(%s)$$),
        ('lower lcase lowercase', 1, $$sparql_lcase(%s)$$),
        ('trim', 1, $$string_term(btrim(sparql_text(%s), E' \t\r\n'))$$),
        ('normalizespace', 1, $$string_term(btrim(regexp_replace(sparql_text(%s), '[ \t\r\n]+', ' ', 'g')))$$),
        ('substr substring', 2, $$sparql_substr(%s, value_number(%s))$$),
        ('substr substring', 3, $$sparql_substr(%s, value_number(%s), value_number(%s))$$),
        ('before strbefore substringbefore', 2, $$sparql_beside(%s, %s, true)$$),
        ('after strafter substringafter', 2, $$sparql_beside(%s, %s, false)$$),
        ('translate', 3, $$string_term(translate(sparql_text(%s), sparql_text(%s), sparql_text(%s)))$$),
        ('replace', 3,
         $$sparql_replace(%s, value_regex(sparql_text(%s), ''), sparql_replacement(sparql_text(%s), ''))$$),
        ('replace', 4, $$sparql_replace(%1$s, value_regex(sparql_text(%2$s), sparql_text(%4$s)),
                                        sparql_replacement(sparql_text(%3$s), sparql_text(%4$s)))$$),
        ('tokenize', 2,
         $$string_term(unnest(regexp_split_to_array(sparql_text(%s), value_regex(sparql_text(%s), ''))))$$),
        ('lang', 1, $$string_term(sparql_lang(%s))$$),
        ('contains', 2, $$?sparql_contains(%s, %s)$$),
        ('startswith strstarts', 2, $$?sparql_strstarts(%s, %s)$$),
        ('endswith strends', 2, $$?sparql_strends(%s, %s)$$),
        ('matches regex', 2, $$?sparql_text(%s) ~ value_regex(sparql_text(%s), '')$$),
        ('matches regex', 3, $$?sparql_text(%s) ~ value_regex(sparql_text(%s), sparql_text(%s))$$),
        ('containsignorecase', 2, $$?sparql_contains(sparql_lcase(%s), sparql_lcase(%s))$$),
        ('stringequalignorecase', 2, $$?(sparql_lcase(%s))[1] = (sparql_lcase(%s))[1]$$),

        ('year', 1, $$number_term(sparql_moment_part(%s, 1)::numeric)$$),
        ('month', 1, $$number_term(sparql_moment_part(%s, 2)::numeric)$$),
        ('day', 1, $$number_term(sparql_moment_part(%s, 3)::numeric)$$),
        ('hour hours', 1, $$number_term(sparql_moment_part(%s, 4)::numeric)$$),
        ('minute minutes', 1, $$number_term(sparql_moment_part(%s, 5)::numeric)$$),
        ('second seconds', 1, $$number_term(sparql_moment_part(%s, 6)::numeric)$$),
        ('tz', 1, $$string_term(sparql_moment_part(%s, 7))$$),
        ('weekday', 1, $$number_term(extract(isodow FROM local_moment(%s)))$$),
        ('date', 1, $$moment_term(local_moment(%s), 'date', '')$$),
        ('date', 3, $$composed_moment('date', ARRAY[value_number(%s), value_number(%s), value_number(%s)], '')$$),
        ('date', 4, $$composed_moment('date', ARRAY[value_number(%s), value_number(%s), value_number(%s)],
                                      sparql_text(%s))$$),
        ('time', 3, $$composed_moment('time', ARRAY[value_number(%s), value_number(%s), value_number(%s)], '')$$),
        ('time', 4, $$composed_moment('time', ARRAY[value_number(%s), value_number(%s), value_number(%s)],
                                      sparql_text(%s))$$),
        ('datetime', 6, $$composed_moment('dateTime', ARRAY[value_number(%s), value_number(%s), value_number(%s),
                                          value_number(%s), value_number(%s), value_number(%s)], '')$$),
        ('datetime', 7, $$composed_moment('dateTime', ARRAY[value_number(%s), value_number(%s), value_number(%s),
                                          value_number(%s), value_number(%s), value_number(%s)], sparql_text(%s))$$),
        ('adddays', 2, $$moved_moment(%s, 0, 86400 * value_number(%s))$$),
        ('addmonths', 2, $$moved_moment(%s, value_number(%s), 0)$$),
        ('daysbetween', 2, $$number_term(seconds_between(%s, %s) / 86400)$$),
        ('monthsbetween', 2, $$number_term(months_between(%s, %s))$$),
        ('yearsbetween', 2, $$number_term(div(months_between(%s, %s), 12))$$),
        ('subtractdatetimesyieldingyearmonthduration', 2, $$duration_term(months_between(%2$s, %1$s), 0)$$),
        ('yearmonthduration', 2, $$duration_term(12 * value_number(%s) + value_number(%s), 0)$$),
        ('daytimeduration', 4, $$duration_term(0, 86400 * value_number(%s) + 3600 * value_number(%s)
                                                  + 60 * value_number(%s) + value_number(%s))$$),
        ('durationyears', 1, $$number_term(div((span_of(%s))[1], 12))$$),
        ('durationmonths', 1, $$number_term(mod((span_of(%s))[1], 12))$$),
        ('durationdays', 1, $$number_term(div((span_of(%s))[2], 86400))$$),
        ('durationhours', 1, $$number_term(div(mod((span_of(%s))[2], 86400), 3600))$$),
        ('durationminutes', 1, $$number_term(div(mod((span_of(%s))[2], 3600), 60))$$),
        ('durationseconds', 1, $$number_term(mod((span_of(%s))[2], 60))$$)
    ) listed (names, arity, template)
$f$;

-- With a NULL p_arity, any function of that name.
CREATE OR REPLACE FUNCTION value_function(
    p_name text, p_arity integer, OUT is_test boolean, OUT folds boolean, OUT template text)
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    SELECT f.is_test, f.folds, f.template INTO is_test, folds, template FROM value_functions() f
    WHERE replace(lower(p_name COLLATE "C"), '_', '') COLLATE "default" = ANY (f.names)
      AND (f.arity = p_arity OR (f.folds AND p_arity > 0)) IS NOT FALSE;
END
$$;
