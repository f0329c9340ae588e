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
    v_type pg_catalog.text := ontomind_private.sparql_type(p_term);
BEGIN
    RETURN CASE
        WHEN v_type IN ('string', 'langString') THEN p_term[1] <> ''
        WHEN v_type = 'boolean' THEN coalesce(ontomind_private.sparql_boolean(p_term), false)
        WHEN v_type IN ('decimal', 'float', 'double') OR ontomind_private.sparql_integers(v_type) IS NOT NULL
            THEN coalesce((ontomind_private.sparql_number(p_term))[1] NOT IN (0, 'NaN'), false) END;
END
$$;

-- A family's place in the order of terms. `unknown` is a literal that is ill-typed, or of a datatype that we do not
-- know. The place of `number` cannot change: the compiler writes it into views, as NUMBER_FAMILY.
CREATE OR REPLACE FUNCTION sparql_family(p_name text) RETURNS numeric LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN array_position('{blank,iri,number,boolean,dateTime,date,time,gYear,gYearMonth,gMonth,gMonthDay,gDay,
                        string,langString,unknown}'::text[], p_name);

-- {family, value}. Terms of one family compare by value, or by their text where the value is 0 throughout.
CREATE OR REPLACE FUNCTION sparql_sort_key(p_term text[]) RETURNS numeric[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_type pg_catalog.text := ontomind_private.sparql_type(p_term);
    v_family numeric := ontomind_private.sparql_family(
        CASE v_type WHEN 'dateTimeStamp' THEN 'dateTime' ELSE v_type END);
    v_key numeric[] := CASE
        WHEN v_type IS NULL THEN ARRAY[ontomind_private.sparql_family(ontomind_private.sparql_kind(p_term)), 0]
        WHEN v_type IN ('string', 'langString') THEN ARRAY[v_family, 0]
        WHEN v_type = 'boolean' THEN ARRAY[v_family, ontomind_private.sparql_boolean(p_term)::integer]
        WHEN v_family BETWEEN ontomind_private.sparql_family('dateTime') AND ontomind_private.sparql_family('gDay')
            THEN ARRAY[v_family, ontomind_private.sparql_moment(p_term)]
        ELSE ARRAY[ontomind_private.sparql_family('number'), (ontomind_private.sparql_number(p_term))[1]] END;
BEGIN
    RETURN CASE WHEN v_key[2] IS NULL THEN ARRAY[ontomind_private.sparql_family('unknown'), 0] ELSE v_key END;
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
    RETURN CASE
        WHEN ontomind_private.sparql_family('unknown') IN (v_left[1], v_right[1]) THEN nullif(p_left = p_right, false)
        WHEN v_left[1] <> v_right[1] THEN false
        WHEN v_left[1] = ontomind_private.sparql_family('string') THEN p_left[1] = p_right[1]
        WHEN v_left[1] = ontomind_private.sparql_family('date')
         AND ontomind_private.sparql_dates_overlap(p_left, p_right) THEN NULL
        ELSE v_left[2] = v_right[2] AND v_left[2] <> 'NaN' END;
END
$$;

CREATE OR REPLACE FUNCTION sparql_before(p_left text[], p_right text[], p_or_equal boolean) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_left numeric[] := ontomind_private.sparql_sort_key(p_left);
    v_right numeric[] := ontomind_private.sparql_sort_key(p_right);
BEGIN
    RETURN CASE
        WHEN v_left[1] <> v_right[1] OR p_left[3] <> p_right[3] THEN NULL
        WHEN v_left[1] IN (ontomind_private.sparql_family('blank'), ontomind_private.sparql_family('iri'),
                           ontomind_private.sparql_family('unknown')) THEN NULL
        WHEN v_left[1] IN (ontomind_private.sparql_family('string'), ontomind_private.sparql_family('langString'))
            THEN p_left[1] < p_right[1] COLLATE "C" OR (p_or_equal AND p_left[1] = p_right[1])
        WHEN v_left[1] = ontomind_private.sparql_family('date')
         AND ontomind_private.sparql_dates_overlap(p_left, p_right) THEN NULL
        ELSE ontomind_private.sparql_less(v_left[2], v_right[2], p_or_equal) END;
END
$$;

CREATE OR REPLACE FUNCTION sparql_in(p_term text[], p_options text[]) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
    v_option pg_catalog.text;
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
    v_datatype pg_catalog.text := ontomind_private.sparql_xsd(p_type);
    v_rank numeric := ontomind_private.sparql_rank(v_datatype);
    v_key numeric[];
    v_text pg_catalog.text;
BEGIN
    IF ontomind_private.sparql_type(p_term) = 'string' AND p_type <> 'string' THEN
        p_term := ARRAY[btrim(p_term[1], E' \t\r\n'), v_datatype, NULL];
    END IF;
    v_key := ontomind_private.sparql_sort_key(p_term);
    IF p_type = 'string' THEN
        v_text := CASE v_key[1]
            WHEN ontomind_private.sparql_family('number')
                THEN (ontomind_private.sparql_number_term(ontomind_private.sparql_number(p_term)))[1]
            WHEN ontomind_private.sparql_family('boolean') THEN (v_key[2] = 1)::text
            ELSE ontomind_private.sparql_str(p_term) END;
    ELSIF p_type IN ('dateTime', 'date') THEN
        v_text := CASE
            WHEN v_key[1] NOT IN (ontomind_private.sparql_family('dateTime'), ontomind_private.sparql_family('date'))
                THEN NULL
            WHEN p_type = 'date' THEN regexp_replace(p_term[1], 'T[0-9:.]*', '')
            WHEN v_key[1] = ontomind_private.sparql_family('dateTime') THEN p_term[1]
            ELSE regexp_replace(p_term[1], '^-?[0-9]+-..-..', '\&T00:00:00') END;
    ELSIF v_key[1] NOT IN (ontomind_private.sparql_family('number'), ontomind_private.sparql_family('boolean')) THEN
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
