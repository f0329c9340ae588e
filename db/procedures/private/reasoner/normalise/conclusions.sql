-- The rules that impose a class where it is the conclusion of an inclusion.

-- The rules that give the "then" helper of a simplified class its meaning.
CREATE OR REPLACE FUNCTION define_then(p_kb bigint, p_class jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_concept bigint;
BEGIN
    IF keyword(p_class) IS NULL THEN
        RETURN '{}'::rule[];
    END IF;
    v_concept := concept_for(p_kb, 'then', p_class);
    IF keyword(p_class) = 'ObjectOneOf' AND operand_count(p_class) = 1 THEN
        RETURN ARRAY[new_rule('nominal', v_concept, target => individual_id(p_kb, p_class ->> 1))];
    END IF;
    RETURN impose(p_kb, v_concept, p_class);
END
$$;

-- premise ⊑ class
CREATE OR REPLACE FUNCTION impose(p_kb bigint, p_premise bigint, p_class jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_class jsonb := simplified(p_class);
    v_keyword text := keyword(v_class);
    v_rules rule[] := '{}'::rule[];
    v_part jsonb;
BEGIN
    IF v_keyword IS NULL OR (v_keyword = 'ObjectOneOf' AND operand_count(v_class) = 1) THEN
        RETURN define_then(p_kb, v_class) || new_rule('subclass', p_premise, concept_for(p_kb, 'then', v_class));
    END IF;

    CASE v_keyword
    WHEN 'ObjectIntersectionOf' THEN
        FOREACH v_part IN ARRAY conjuncts(v_class) LOOP
            v_rules := v_rules || impose(p_kb, p_premise, v_part);
        END LOOP;
        RETURN v_rules;
    WHEN 'ObjectSomeValuesFrom' THEN
        v_part := simplified(v_class -> 2);
        RETURN define_then(p_kb, v_part) || CASE
            WHEN keyword(v_part) = 'ObjectOneOf' AND operand_count(v_part) = 1
            THEN new_rule('value', p_premise, role => role_for(p_kb, v_class -> 1),
                          filler => concept_for(p_kb, 'then', v_part), target => individual_id(p_kb, v_part ->> 1))
            ELSE restriction('witness', p_premise, role_for(p_kb, v_class -> 1), concept_for(p_kb, 'then', v_part)) END;
    WHEN 'DataSomeValuesFrom' THEN
        RETURN impose_value(p_kb, p_premise, role_for(p_kb, v_class -> 1, 'data_property'),
                            expanded_range(p_kb, v_class -> 2));
    WHEN 'ObjectHasSelf' THEN
        RETURN ARRAY[restriction('self', p_premise, role_for(p_kb, v_class -> 1), itself())];
    WHEN 'ObjectComplementOf' THEN
        IF p_premise = p_kb THEN
            RETURN recognise(p_kb, v_class -> 1, nothing());
        END IF;
        RETURN define_when(p_kb, v_class -> 1)
            || local_rule(p_kb, ARRAY[p_premise, concept_for(p_kb, 'when', v_class -> 1)], nothing());
    WHEN 'ObjectAllValuesFrom' THEN
        v_part := simplified(v_class -> 2);
        v_rules := define_then(p_kb, v_part)
                || existential_rules(p_kb, inverse_tree(v_class -> 1), p_premise, concept_for(p_kb, 'then', v_part))
                || restriction('case', concept_for(p_kb, 'when', v_class), role_for(p_kb, v_class -> 1),
                               concept_for(p_kb, 'then', v_part));
    WHEN 'ObjectUnionOf' THEN
        v_rules := impose_union(p_kb, p_premise, v_class);
    WHEN 'ObjectOneOf' THEN
        v_rules := ARRAY[unused('a choice among individuals as a conclusion needs reasoning by cases')];
    ELSE
        v_rules := impose_cardinality(p_kb, p_premise, v_class);
    END CASE;
    RETURN v_rules || new_rule('subclass', p_premise, concept_for(p_kb, 'when', v_class));
END
$$;

CREATE OR REPLACE FUNCTION impose_value(p_kb bigint, p_premise bigint, p_role bigint, p_range jsonb) RETURNS rule[]
LANGUAGE plpgsql AS $$
DECLARE
    v_rules rule[] := ARRAY[new_rule('data_witness', p_premise, role => p_role, data_range => p_range)];
BEGIN
    IF keyword(p_range) = 'DataOneOf' AND operand_count(p_range) = 1 THEN
        RETURN v_rules || new_rule('value', p_premise, role => p_role,
                                   target => literal_id(p_kb, literal_in_tree(p_range -> 1)));
    END IF;
    RETURN v_rules;
END
$$;

-- Each member follows once all the others are ruled out, and so does what all the members imply.
CREATE OR REPLACE FUNCTION impose_union(p_kb bigint, p_premise bigint, p_union jsonb) RETURNS rule[]
LANGUAGE plpgsql AS $$
DECLARE
    v_members jsonb[] := ARRAY(SELECT simplified(operand) FROM operands(p_union));
    v_negations bigint[] := ARRAY(
        SELECT concept_for(p_kb, 'when', construct('ObjectComplementOf', m)) FROM unnest(v_members) m);
    v_rules rule[] := ARRAY[unused('a union as a conclusion yields a member only when the others are ruled out')];
BEGIN
    FOR v_place IN 1 .. cardinality(v_members) LOOP
        v_rules := v_rules || define_negation(p_kb, v_members[v_place]) || define_then(p_kb, v_members[v_place])
            || local_rule(p_kb, p_premise || v_negations[:v_place - 1] || v_negations[v_place + 1:],
                          concept_for(p_kb, 'then', v_members[v_place]))
            || restriction('case', concept_for(p_kb, 'when', p_union), NULL,
                           concept_for(p_kb, 'then', v_members[v_place]));
    END LOOP;
    RETURN v_rules;
END
$$;

-- At most one or more, or at least two or more: simplified() has rewritten the rest.
CREATE OR REPLACE FUNCTION impose_cardinality(p_kb bigint, p_premise bigint, p_class jsonb) RETURNS rule[]
LANGUAGE plpgsql AS $$
DECLARE
    v_filler jsonb := simplified(p_class -> 3);
BEGIN
    IF keyword(p_class) LIKE '%MinCardinality' THEN
        RETURN impose(p_kb, p_premise, jsonb_set(p_class, '{1}', '1'))
            || unused('a minimum above 1 is used as "at least one", and against a maximum of 1')
            || CASE keyword(p_class)
               WHEN 'DataMinCardinality'
               THEN new_rule('at_least_two', p_premise, role => role_for(p_kb, p_class -> 2, 'data_property'),
                             data_range => expanded_range(p_kb, p_class -> 3))
               ELSE restriction('at_least_two', p_premise, role_for(p_kb, p_class -> 2),
                                concept_for(p_kb, 'when', v_filler)) END;
    ELSIF p_class -> 1 <> '1' THEN
        RETURN ARRAY[unused('a maximum above 1 needs reasoning by cases')];
    ELSIF keyword(p_class) = 'DataMaxCardinality' THEN
        RETURN ARRAY[new_rule('at_most_one_value', p_premise, role => role_for(p_kb, p_class -> 2, 'data_property'),
                              data_range => expanded_range(p_kb, p_class -> 3))];
    END IF;
    RETURN define_when(p_kb, v_filler)
        || restriction('at_most_one', p_premise, role_for(p_kb, p_class -> 2), concept_for(p_kb, 'when', v_filler));
END
$$;
