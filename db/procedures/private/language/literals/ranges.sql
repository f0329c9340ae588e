-- Whether a literal lies in a data range, and whether a range is empty. NULL means "cannot tell".

CREATE OR REPLACE FUNCTION in_datatype(p_literal literal, p_datatype text) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN CASE
        WHEN p_datatype = rdfs('Literal') THEN true
        WHEN p_literal.space = 'invalid' THEN false
        WHEN p_literal.datatype = p_datatype THEN true
        WHEN p_literal.space = 'unknown' OR value_space(p_datatype) IS NULL THEN NULL
        WHEN p_datatype = rdf('PlainLiteral') THEN p_literal.space IN ('string', 'langString')
        WHEN p_literal.space <> value_space(p_datatype) THEN false
        WHEN p_literal.space = 'string' THEN fits_string_type(p_literal.lexical, p_datatype)
        WHEN p_datatype = xsd('dateTimeStamp') THEN p_literal.lexical ~ '(Z|[+-][0-9]{2}:[0-9]{2})\s*$'
        WHEN p_literal.space <> 'real' OR p_datatype = owl('real') THEN true
        WHEN p_literal.datatype = owl('real') THEN false
        WHEN p_datatype = owl('rational') THEN true
        WHEN p_literal.datatype = owl('rational') AND scale(p_literal.as_number) > 680 THEN false
        WHEN p_datatype = xsd('decimal') THEN true
        ELSE p_literal.as_number = trunc(p_literal.as_number) AND p_literal.as_number <@ integer_bounds(p_datatype)
    END;
END
$$;

-- NULL if the pattern cannot be used. XML Schema patterns are XPath's, but anchored, and ^ and $ are plain characters
-- in them. Classes of letters are left out, because PostgreSQL's follow the locale.
CREATE OR REPLACE FUNCTION matches_pattern(p_text text, p_pattern text) RETURNS boolean LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_anchored text := '^(?:' || p_pattern || ')$';
BEGIN
    IF p_pattern ~ '\\[pPiIcCwW0-9]|-\[|\$|(^|[^[])\^|\(\?' THEN
        RETURN NULL;
    END IF;
    -- Translating is slow, and makes no difference to printable ASCII, except where PostgreSQL rejects the original.
    RETURN p_text ~ CASE WHEN p_text COLLATE "C" ~ '[^ -~]' THEN sparql_regex(v_anchored, '') ELSE v_anchored END;
EXCEPTION WHEN invalid_regular_expression THEN
    RETURN p_text ~ sparql_regex(v_anchored, '');
END
$$;

-- With all its digits, where as_time has only microseconds, and only PostgreSQL's years.
CREATE OR REPLACE FUNCTION exact_seconds(p_moment literal) RETURNS numeric LANGUAGE sql STABLE
RETURN rtrim((read_moment(btrim((p_moment).lexical, E' \t\r\n'), (p_moment).datatype)).value, 'Z')::numeric;

CREATE OR REPLACE FUNCTION meets_facet(p_literal literal, p_facet text, p_bound literal) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_order numeric;
    v_length integer;
BEGIN
    IF p_facet IN (xsd('minInclusive'), xsd('minExclusive'), xsd('maxInclusive'), xsd('maxExclusive')) THEN
        IF p_literal.as_number = 'NaN' THEN
            RETURN false;
        ELSIF p_literal.as_number IS NOT NULL THEN
            v_order := CASE WHEN p_literal.as_number = p_bound.as_number THEN 0
                            ELSE p_literal.as_number - p_bound.as_number END;
        ELSIF p_literal.value_digest IS NOT NULL THEN
            v_order := extract(epoch FROM p_literal.as_time) - extract(epoch FROM p_bound.as_time);
            IF coalesce(v_order, 0) = 0 THEN
                v_order := exact_seconds(p_literal) - exact_seconds(p_bound);
            END IF;
            -- Without its time zone, a moment is known only to within 14 hours.
            IF abs(v_order) <= 14 * 3600
               AND (p_literal.lexical ~ '(Z|[+-]..:..)$') <> (p_bound.lexical ~ '(Z|[+-]..:..)$')
            THEN
                RETURN NULL;
            END IF;
        END IF;
        RETURN CASE p_facet WHEN xsd('minInclusive') THEN v_order >= 0 WHEN xsd('minExclusive') THEN v_order > 0
                            WHEN xsd('maxInclusive') THEN v_order <= 0 ELSE v_order < 0 END;
    ELSIF p_literal.value_digest IS NULL THEN
        RETURN NULL;
    END IF;

    v_length := CASE WHEN p_literal.space IN ('string', 'langString', 'anyURI') THEN length(p_literal.lexical)
                     WHEN p_literal.space = 'hexBinary' THEN length(btrim(p_literal.lexical)) / 2
                     WHEN p_literal.space = 'base64Binary'
                         THEN length(translate(p_literal.lexical, E'= \t\r\n', '')) * 3 / 4 END;
    RETURN CASE p_facet
        WHEN xsd('length') THEN v_length = p_bound.as_number
        WHEN xsd('minLength') THEN v_length >= p_bound.as_number
        WHEN xsd('maxLength') THEN v_length <= p_bound.as_number
        WHEN xsd('pattern') THEN CASE WHEN p_literal.space IN ('string', 'langString', 'anyURI')
                                      THEN matches_pattern(p_literal.lexical, p_bound.lexical) END
        WHEN rdf('langRange') THEN p_literal.lang IS NOT NULL
            AND (p_bound.lexical = '*'
                 OR starts_with(lower(p_literal.lang COLLATE "C") || '-', lower(p_bound.lexical COLLATE "C") || '-'))
    END;
END
$$;

CREATE OR REPLACE FUNCTION in_data_range(p_literal literal, p_range jsonb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_keyword text := keyword(p_range);
    v_needs_all boolean := v_keyword IN ('DataIntersectionOf', 'DatatypeRestriction');
    v_result boolean := v_needs_all;
    v_operand jsonb;
    v_listed literal;
    v_met boolean;
BEGIN
    IF v_keyword IS NULL THEN
        RETURN in_datatype(p_literal, p_range #>> '{}');
    ELSIF v_keyword = 'DataComplementOf' THEN
        RETURN NOT in_data_range(p_literal, p_range -> 1);
    ELSIF v_keyword = 'Facet' THEN
        RETURN meets_facet(p_literal, p_range ->> 1, literal_in_tree(p_range -> 2));
    END IF;

    FOR v_place IN 1 .. operand_count(p_range) LOOP
        v_operand := p_range -> v_place;
        IF v_keyword = 'DataOneOf' THEN
            v_listed := literal_in_tree(v_operand);
            v_met := CASE WHEN v_listed.value_digest = p_literal.value_digest THEN true
                          WHEN p_literal.value_digest IS NULL THEN false
                          WHEN has_known_value(v_listed.space) AND has_known_value(p_literal.space) THEN false END;
        ELSE
            v_met := in_data_range(p_literal, v_operand);
        END IF;
        v_result := CASE WHEN v_needs_all THEN v_result AND v_met ELSE v_result OR v_met END;
    END LOOP;
    RETURN v_result;
END
$$;

-- The literals that a range lists, and one stand-in for each kind of value that it could tell apart from
-- them. A stand-in has no digest: it differs from every listed value, and only its number can be compared.
CREATE OR REPLACE FUNCTION range_samples(p_range jsonb) RETURNS SETOF literal LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    WITH listed AS (
        SELECT l.* FROM jsonb_path_query(p_range, 'strict $.** ? (@.type() == "object")') tree, literal_in_tree(tree) l
    ), landmark (number) AS (
        SELECT as_number FROM listed WHERE abs(as_number) < 'Infinity'
        UNION
        SELECT unnest(ARRAY[lower(bounds), upper(bounds), 0])
        FROM jsonb_path_query(p_range, 'strict $.** ? (@.type() == "string")') name,
             integer_bounds(name #>> '{}') bounds
    ), whole (number) AS (
        SELECT DISTINCT floor(number) + step FROM landmark, generate_series(-1, 1) step WHERE number IS NOT NULL
    ), point (number) AS (
        SELECT number FROM whole UNION SELECT number FROM landmark WHERE number IS NOT NULL
    ), gap (number) AS (
        SELECT (number + coalesce(lead(number) OVER (ORDER BY number), number + 1)) * 0.5 FROM point
        UNION
        SELECT min(number) - 0.5 FROM point
    ), stand_in (lexical, datatype, number) AS (
        SELECT NULL, datatype, number + CASE WHEN datatype = owl('rational') THEN 1e-700 ELSE 0 END
        FROM gap, unnest(ARRAY[xsd('decimal'), owl('rational'), owl('real'), xsd('float'), xsd('double')]) datatype
        UNION ALL
        SELECT unnest(ARRAY[E'\n', ' ', 'a b', '1', 'a:b', 'a_b', 'a']), xsd('string'), NULL
        UNION ALL
        SELECT unnest(ARRAY['', 'Z']), xsd('dateTime'), NULL
        UNION ALL
        SELECT NULL, unnest(ARRAY[rdf('langString'), rdf('XMLLiteral'), xsd('date'), xsd('time'), xsd('anyURI'),
                                  xsd('hexBinary'), xsd('base64Binary')]), NULL
    ), concrete (lexical, datatype) AS (
        SELECT number::text, unnest(ARRAY[xsd('decimal'), xsd('float'), xsd('double')]) FROM point
        UNION ALL
        SELECT lexical, datatype
        FROM unnest('{NaN,INF,-INF,-0}'::text[]) lexical, unnest(ARRAY[xsd('float'), xsd('double')]) datatype
        UNION ALL
        SELECT unnest('{true,false}'::text[]), xsd('boolean')
    )
    SELECT * FROM listed WHERE space <> 'invalid'
    UNION ALL
    SELECT l.* FROM concrete c, read_literal(c.lexical, c.datatype, NULL) l
    UNION ALL
    SELECT NULL, NULL, lexical, datatype, NULL, value_space(datatype), NULL, number, NULL FROM stand_in
    UNION ALL
    SELECT NULL, NULL, NULL, '', NULL, 'another', NULL, NULL, NULL;
END
$$;

-- True only if the range certainly has no value.
CREATE OR REPLACE FUNCTION is_empty_range(p_range jsonb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN NOT EXISTS (SELECT FROM range_samples(p_range) sample WHERE in_data_range(sample, p_range) IS NOT FALSE);
END
$$;

-- What is wrong with one facet of a restricted datatype; NULL if nothing is.
CREATE OR REPLACE FUNCTION facet_problem(p_datatype text, p_facet text, p_bound literal) RETURNS text
LANGUAGE sql STABLE
RETURN CASE
    WHEN p_facet IN (xsd('minInclusive'), xsd('minExclusive'), xsd('maxInclusive'), xsd('maxExclusive')) THEN CASE
        WHEN value_space(p_datatype) IN ('real', 'float', 'double')
            THEN CASE WHEN (p_bound).as_number IS NULL THEN 'needs a number' END
        WHEN value_space(p_datatype) IN ('dateTime', 'date')
            THEN CASE WHEN (p_bound).space NOT IN ('dateTime', 'date') THEN 'needs a date' END
        WHEN value_space(p_datatype) IS NOT NULL THEN 'is not supported on ' || short_datatype(p_datatype) END
    WHEN p_facet IN (xsd('length'), xsd('minLength'), xsd('maxLength')) THEN
        CASE WHEN in_datatype(p_bound, xsd('nonNegativeInteger')) IS NOT TRUE THEN 'needs a whole number, 0 or more' END
    WHEN p_facet NOT IN (xsd('pattern'), rdf('langRange')) THEN 'is not a facet of OWL 2'
END;

CREATE OR REPLACE FUNCTION facet_problems(p_tree jsonb) RETURNS SETOF text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT short_datatype(f.operand ->> 1) || ' ' || problem
    FROM jsonb_path_query(p_tree,
                          'strict $.** ? (@.type() == "array") ? (@[0] == "DatatypeRestriction")') restriction,
         operands(restriction) f,
         facet_problem(restriction ->> 1, f.operand ->> 1,
                       CASE WHEN f.place > 1 THEN literal_in_tree(f.operand -> 2) END) problem
    WHERE f.place > 1 AND problem IS NOT NULL;
END
$$;
