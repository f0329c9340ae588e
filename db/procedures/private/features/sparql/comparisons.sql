-- Truth, equality, order and casts, for terms whose types are not known until the query runs.

CREATE OR REPLACE FUNCTION sparql_boolean(p_term text[]) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_term[2] = sparql_xsd('boolean') THEN
    CASE btrim(p_term[1], E' \t\r\n') WHEN 'true' THEN true WHEN '1' THEN true
                                      WHEN 'false' THEN false WHEN '0' THEN false END
END;

-- The effective boolean value.
CREATE OR REPLACE FUNCTION sparql_truth(p_term text[]) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_type text := ontomind_private.sparql_type(p_term);
BEGIN
    RETURN CASE
        WHEN v_type IN ('string', 'langString') THEN p_term[1] <> ''
        WHEN v_type = 'boolean' THEN coalesce(ontomind_private.sparql_boolean(p_term), false)
        WHEN v_type IN ('decimal', 'float', 'double') OR ontomind_private.sparql_integers(v_type) IS NOT NULL
            THEN coalesce((ontomind_private.sparql_number(p_term))[1] NOT IN (0, 'NaN'), false) END;
END
$$;

-- {family, value}. Terms of one family compare by value, or by their text where the value is 0 throughout.
-- The families are 1 blank node, 2 IRI, 3 number, 4 boolean, 5 dateTime, 6 date, 7 time, 8 to 12 the parts of a date,
-- 13 string, 14 string with a language, and 15 for a literal that is ill-typed or of a datatype that we do not know.
CREATE OR REPLACE FUNCTION sparql_sort_key(p_term text[]) RETURNS numeric[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_type text := ontomind_private.sparql_type(p_term);
    v_moment integer := array_position('{dateTime,date,time,gYear,gYearMonth,gMonth,gMonthDay,gDay}'::text[],
                                       CASE v_type WHEN 'dateTimeStamp' THEN 'dateTime' ELSE v_type END);
    v_key numeric[] := CASE
        WHEN v_type IS NULL THEN ARRAY[CASE WHEN starts_with(p_term[1], '_:') THEN 1 ELSE 2 END, 0]
        WHEN v_type = 'string' THEN '{13,0}'
        WHEN v_type = 'langString' THEN '{14,0}'
        WHEN v_type = 'boolean' THEN ARRAY[4, ontomind_private.sparql_boolean(p_term)::integer]
        WHEN v_moment IS NOT NULL THEN ARRAY[4 + v_moment, ontomind_private.sparql_moment(p_term)]
        ELSE ARRAY[3, (ontomind_private.sparql_number(p_term))[1]] END;
BEGIN
    RETURN CASE WHEN v_key[2] IS NULL THEN '{15,0}' ELSE v_key END;
END
$$;

-- XML Schema cannot order a date that has a zone and one that has none, if they are within 14 hours.
CREATE OR REPLACE FUNCTION sparql_dates_overlap(p_left text[], p_right text[]) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (p_left[1] ~ '[Z:]') <> (p_right[1] ~ '[Z:]')
    AND abs(sparql_moment(p_left) - sparql_moment(p_right)) <= 14 * 3600;

CREATE OR REPLACE FUNCTION sparql_equal(p_left text[], p_right text[]) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_left numeric[];
    v_right numeric[];
BEGIN
    IF p_left[2] IS NULL OR p_right[2] IS NULL OR p_left[3] IS NOT NULL OR p_right[3] IS NOT NULL THEN
        RETURN p_left = p_right;
    END IF;
    v_left := ontomind_private.sparql_sort_key(p_left);
    v_right := ontomind_private.sparql_sort_key(p_right);
    RETURN CASE WHEN 15 IN (v_left[1], v_right[1]) THEN nullif(p_left = p_right, false)
                WHEN v_left[1] <> v_right[1] THEN false
                WHEN v_left[1] = 13 THEN p_left[1] = p_right[1]
                WHEN v_left[1] = 6 AND ontomind_private.sparql_dates_overlap(p_left, p_right) THEN NULL
                ELSE v_left[2] = v_right[2] AND v_left[2] <> 'NaN' END;
END
$$;

CREATE OR REPLACE FUNCTION sparql_before(p_left text[], p_right text[], p_or_equal boolean) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_left numeric[] := ontomind_private.sparql_sort_key(p_left);
    v_right numeric[] := ontomind_private.sparql_sort_key(p_right);
BEGIN
    RETURN CASE WHEN v_left[1] <> v_right[1] OR v_left[1] IN (1, 2, 15) OR p_left[3] <> p_right[3] THEN NULL
                WHEN v_left[1] >= 13 THEN p_left[1] < p_right[1] COLLATE "C" OR (p_or_equal AND p_left[1] = p_right[1])
                WHEN v_left[1] = 6 AND ontomind_private.sparql_dates_overlap(p_left, p_right) THEN NULL
                ELSE ontomind_private.sparql_less(v_left[2], v_right[2], p_or_equal) END;
END
$$;

CREATE OR REPLACE FUNCTION sparql_in(p_term text[], p_options text[]) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
    v_option text;
    v_found boolean := false;
BEGIN
    -- Terms differ in length, so each option comes as the text of one.
    FOREACH v_option IN ARRAY p_options LOOP
        v_found := v_found OR ontomind_private.sparql_equal(p_term, v_option::text[]);
        EXIT WHEN v_found;
    END LOOP;
    RETURN v_found;
END
$$;

-- p_type is the local name of an XSD datatype.
CREATE OR REPLACE FUNCTION sparql_cast(p_term text[], p_type text) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_datatype text := ontomind_private.sparql_xsd(p_type);
    v_rank numeric := ontomind_private.sparql_rank(v_datatype);
    v_key numeric[];
    v_text text;
BEGIN
    IF ontomind_private.sparql_type(p_term) = 'string' AND p_type <> 'string' THEN
        p_term := ARRAY[btrim(p_term[1], E' \t\r\n'), v_datatype, NULL];
    END IF;
    v_key := ontomind_private.sparql_sort_key(p_term);
    IF p_type = 'string' THEN
        v_text := CASE v_key[1]
            WHEN 3 THEN (ontomind_private.sparql_number_term(ontomind_private.sparql_number(p_term)))[1]
            WHEN 4 THEN (v_key[2] = 1)::text
            ELSE ontomind_private.sparql_str(p_term) END;
    ELSIF p_type IN ('dateTime', 'date') THEN
        v_text := CASE WHEN v_key[1] NOT IN (5, 6) THEN NULL
                       WHEN p_type = 'date' THEN regexp_replace(p_term[1], 'T[0-9:.]*', '')
                       WHEN v_key[1] = 5 THEN p_term[1]
                       ELSE regexp_replace(p_term[1], '^-?[0-9]+-..-..', '\&T00:00:00') END;
    ELSIF v_key[1] NOT IN (3, 4) THEN
        RETURN NULL;
    ELSIF p_type = 'boolean' THEN
        v_text := (v_key[2] NOT IN (0, 'NaN'))::text;
    ELSIF v_rank > 1 OR trunc(v_key[2]) <@ ontomind_private.sparql_integers(p_type) THEN
        v_text := (ontomind_private.sparql_number_term(ontomind_private.sparql_rounded(
            CASE v_rank WHEN 1 THEN trunc(v_key[2]) ELSE v_key[2] END, v_rank)))[1];
    END IF;
    RETURN ontomind_private.sparql_literal(v_text, v_datatype);
END
$$;
