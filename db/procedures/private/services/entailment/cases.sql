-- Describes what would have to exist for an axiom to be false. The axiom is entailed if no such case is consistent.
--
-- A case is a JSON array of assertions. Spelling a class out as individuals and links, one case for each choice,
-- lets the rules for facts decide what the rules for classes alone could not.

CREATE OR REPLACE FUNCTION all_combinations(p_left jsonb[], p_right jsonb[]) RETURNS jsonb[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_most_cases CONSTANT integer := 1000;
BEGIN
    IF cardinality(p_left) * cardinality(p_right) > c_most_cases THEN
        PERFORM fail('limit', format('the question splits into more than %s cases', c_most_cases));
    END IF;
    RETURN ARRAY(SELECT one || other FROM unnest(p_left) one, unnest(p_right) other);
END
$$;

CREATE OR REPLACE FUNCTION one_case(VARIADIC p_assertions jsonb[]) RETURNS jsonb[] LANGUAGE sql STABLE
RETURN ARRAY[to_jsonb(p_assertions)];

-- The ways in which p_x can be a p_class. New individuals are named after p_label.
CREATE OR REPLACE FUNCTION membership_cases(p_x jsonb, p_class jsonb, p_label text) RETURNS jsonb[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_most_fillers CONSTANT integer := 20;
    v_class jsonb := simplified(p_class);
    v_cases jsonb[];
    v_count numeric;
    v_fillers jsonb[];
BEGIN
    IF keyword(v_class) = 'ObjectComplementOf'
       AND keyword(v_class -> 1) IN ('ObjectIntersectionOf', 'ObjectUnionOf') THEN
        v_class := construct(
            CASE keyword(v_class -> 1) WHEN 'ObjectUnionOf' THEN 'ObjectIntersectionOf' ELSE 'ObjectUnionOf' END,
            VARIADIC ARRAY(SELECT construct('ObjectComplementOf', operand) FROM operands(v_class -> 1)));
    END IF;

    CASE
    WHEN keyword(v_class) = 'ObjectUnionOf' THEN
        RETURN ARRAY(SELECT unnest(membership_cases(p_x, operand, p_label)) FROM operands(v_class));
    WHEN keyword(v_class) = 'ObjectOneOf' THEN
        RETURN ARRAY(SELECT jsonb_build_array(construct('SameIndividual', p_x, operand)) FROM operands(v_class));
    WHEN keyword(v_class) = 'ObjectIntersectionOf' THEN
        v_cases := '{[]}';
        FOR v_place IN 1 .. operand_count(v_class) LOOP
            v_cases := all_combinations(v_cases, membership_cases(
                p_x, v_class -> v_place,
                p_label || chr(96 + least(v_place, 26))
                    || CASE WHEN v_place > 25 THEN v_place || '_' ELSE '' END));
        END LOOP;
        RETURN v_cases;
    WHEN keyword(v_class) = 'ObjectSomeValuesFrom'
         OR (keyword(v_class) = 'ObjectMinCardinality' AND (v_class -> 1)::numeric <= c_most_fillers) THEN
        v_count := CASE keyword(v_class) WHEN 'ObjectMinCardinality' THEN (v_class -> 1)::numeric ELSE 1 END;
        v_fillers := ARRAY(SELECT to_jsonb(p_label || '.' || number) FROM generate_series(1, v_count) number);
        v_cases := CASE WHEN v_count > 1 THEN one_case(construct('DifferentIndividuals', VARIADIC v_fillers))
                        ELSE '{[]}' END;
        FOR v_place IN 1 .. v_count LOOP
            v_cases := all_combinations(
                all_combinations(v_cases, one_case(
                    construct('ObjectPropertyAssertion', v_class -> -2, p_x, v_fillers[v_place]))),
                membership_cases(v_fillers[v_place], v_class -> -1, v_fillers[v_place] #>> '{}'));
        END LOOP;
        RETURN v_cases;
    ELSE
        RETURN one_case(construct('ClassAssertion', v_class, p_x));
    END CASE;
END
$$;

-- A link of either kind. For a data property, p_y stands for a value about which nothing is known.
CREATE OR REPLACE FUNCTION link_assertions(
    p_is_data boolean, p_property jsonb, p_x text, p_y text, p_negative boolean DEFAULT false)
RETURNS jsonb[] LANGUAGE sql STABLE
RETURN construct(CASE WHEN p_negative THEN 'Negative' ELSE '' END
                     || CASE WHEN p_is_data THEN 'Data' ELSE 'Object' END || 'PropertyAssertion',
                 p_property, to_jsonb(p_x),
                 CASE WHEN p_is_data THEN jsonb_build_object('lexical', p_y, 'datatype', 'urn:ontomind:any-value')
                      ELSE to_jsonb(p_y) END)
    || CASE WHEN p_is_data AND NOT p_negative
            THEN ARRAY[construct('ClassAssertion', construct('DataSomeValuesFrom', p_property, any_literal_tree()),
                                 to_jsonb(p_x))]
            ELSE '{}' END;

-- What the ranges of a data property allow.
CREATE OR REPLACE FUNCTION allowed_values(p_kb kb, p_property jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT allowed
            FROM within_ranges(entity_id(p_kb.id, p_property #>> '{}', 'data_property'), any_literal_tree()));
END
$$;

-- The value that two data properties share is not wholly unknown: it lies in the ranges of both.
CREATE OR REPLACE FUNCTION shared_value_assertion(p_kb kb, p_one jsonb, p_other jsonb, p_x text) RETURNS jsonb[]
LANGUAGE sql STABLE
RETURN ARRAY[construct(
    'ClassAssertion', construct('DataSomeValuesFrom', p_one, allowed_values(p_kb, p_other)), to_jsonb(p_x))];

-- If p_sub can have only one value, that is the one which p_super lacks.
CREATE OR REPLACE FUNCTION lacking_value_assertion(p_kb kb, p_sub jsonb, p_super jsonb, p_x text) RETURNS jsonb[]
LANGUAGE sql STABLE
RETURN ARRAY(SELECT construct('NegativeDataPropertyAssertion', p_super, to_jsonb(p_x), literal_tree(l))
             FROM only_value(allowed_values(p_kb, p_sub)) l WHERE l.lexical IS NOT NULL);

CREATE OR REPLACE FUNCTION property_counterexamples(p_kb kb, p_axiom jsonb, p_label text) RETURNS jsonb[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_is_data boolean := keyword(p_axiom) LIKE '%Data%';
BEGIN
    RETURN ARRAY(
        SELECT to_jsonb(
            ARRAY(SELECT unnest(link_assertions(v_is_data, operand, p_label || place - 1, p_label || place))
                  FROM operands(path.chain))
            || link_assertions(v_is_data, i.super, p_label || 0, p_label || operand_count(path.chain), true)
            || CASE WHEN v_is_data THEN lacking_value_assertion(p_kb, i.sub, i.super, p_label || 0) END)
        FROM property_inclusions(p_axiom) i,
             LATERAL (SELECT CASE keyword(i.sub) WHEN 'ObjectPropertyChain' THEN i.sub
                                                 ELSE construct('ObjectPropertyChain', i.sub) END) path (chain)
        UNION ALL
        SELECT to_jsonb(link_assertions(v_is_data, d.one, p_label || 0, p_label || 1)
                        || link_assertions(v_is_data, d.other, p_label || 0, p_label || 1)
                        || CASE WHEN v_is_data THEN shared_value_assertion(p_kb, d.one, d.other, p_label || 0) END)
        FROM disjoint_properties(p_axiom) d);
END
$$;

-- Keys speak only of named individuals, so these have names.
CREATE OR REPLACE FUNCTION key_counterexamples(p_axiom jsonb, p_label text) RETURNS jsonb[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_stem text := 'urn:ontomind:supposed:' || substr(p_label, 3);
    v_pair jsonb[] := ARRAY[to_jsonb(v_stem || 'a'), to_jsonb(v_stem || 'b')];
BEGIN
    RETURN all_combinations(
        all_combinations(membership_cases(v_pair[1], p_axiom -> 1, p_label || 'a'),
                         membership_cases(v_pair[2], p_axiom -> 1, p_label || 'b')),
        one_case(VARIADIC construct('DifferentIndividuals', VARIADIC v_pair) || ARRAY(
            SELECT unnest(link_assertions(list = 3, o.operand, x #>> '{}', v_stem || o.place))
            FROM generate_series(2, 3) list, operands(p_axiom -> list) o, unnest(v_pair) x)));
END
$$;

CREATE OR REPLACE FUNCTION is_variable(p_kb kb, p_individual jsonb) RETURNS boolean LANGUAGE sql STABLE
RETURN jsonb_typeof(p_individual) = 'string' AND is_blank(p_individual #>> '{}')
    AND individual_id((p_kb).id, p_individual #>> '{}') IS NULL;

-- A blank node that no stored axiom or fact uses.
CREATE OR REPLACE FUNCTION fresh_label(p_kb kb) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_label text := '_:x';
BEGIN
    WHILE individual_id(p_kb.id, v_label) IS NOT NULL LOOP
        v_label := v_label || '_';
    END LOOP;
    RETURN v_label;
END
$$;

-- p_tag goes into the names of the new individuals.
CREATE OR REPLACE FUNCTION counterexamples(p_kb kb, p_axiom jsonb, p_tag text DEFAULT '') RETURNS jsonb[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_label text := fresh_label(p_kb) || p_tag;
    v_keyword text := keyword(p_axiom);
    v_class jsonb;
BEGIN
    -- A blank node that the knowledge base does not have means "there is something that…".
    IF v_keyword = 'ObjectPropertyAssertion' AND is_variable(p_kb, p_axiom -> 3) THEN
        RETURN counterexamples(p_kb, construct('ClassAssertion',
            CASE WHEN p_axiom -> 2 = p_axiom -> 3 THEN construct('ObjectHasSelf', p_axiom -> 1)
                 ELSE construct('ObjectSomeValuesFrom', p_axiom -> 1, thing_tree()) END, p_axiom -> 2), p_tag);
    ELSIF v_keyword LIKE '%Assertion' THEN
        v_class := (SELECT super FROM class_inclusions(p_axiom));
        RETURN CASE WHEN is_variable(p_kb, p_axiom -> 2)
            THEN one_case(construct('SubClassOf', v_class, nothing_tree()),
                          construct('ClassAssertion', thing_tree(), to_jsonb(v_label)))
            ELSE membership_cases(p_axiom -> 2, construct('ObjectComplementOf', v_class), v_label) END;
    END IF;

    RETURN CASE v_keyword
        WHEN 'SameIndividual' THEN ARRAY(
            SELECT jsonb_build_array(construct('DifferentIndividuals', p_axiom -> 1, operand))
            FROM operands(p_axiom) WHERE place > 1)
        WHEN 'DifferentIndividuals' THEN ARRAY(
            SELECT jsonb_build_array(construct('SameIndividual', a.operand, b.operand))
            FROM operands(p_axiom) a JOIN operands(p_axiom) b ON a.place < b.place)
        WHEN 'HasKey' THEN key_counterexamples(p_axiom, v_label)
        ELSE property_counterexamples(p_kb, p_axiom, v_label) || ARRAY(
            SELECT unnest(membership_cases(to_jsonb(v_label),
                construct('ObjectIntersectionOf', sub, construct('ObjectComplementOf', super)), v_label))
            FROM class_inclusions(p_axiom))
    END;
END
$$;
