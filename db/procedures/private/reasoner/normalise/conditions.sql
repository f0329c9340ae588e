-- The rules that recognise a class where it is the condition of an inclusion.

-- The rules that derive the "when" helper of a simplified class.
CREATE OR REPLACE FUNCTION define_when(p_kb bigint, p_class jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN CASE WHEN keyword(p_class) IS NULL THEN '{}'
                ELSE recognise(p_kb, p_class, concept_for(p_kb, 'when', p_class)) END;
END
$$;

-- "Known not to be": what the disjointness axioms exclude from the class. See compiled.sql.
CREATE OR REPLACE FUNCTION define_negation(p_kb bigint, p_class jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN define_when(p_kb, p_class) || new_rule('complement', concept_for(p_kb, 'when', p_class),
        concept_for(p_kb, 'when', construct('ObjectComplementOf', p_class)));
END
$$;

-- ∃property.filler ⊑ head
CREATE OR REPLACE FUNCTION existential_rules(p_kb bigint, p_property jsonb, p_filler bigint, p_head bigint)
RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_somewhere bigint;
BEGIN
    IF NOT is_top_property(p_property) THEN
        RETURN ARRAY[new_rule('existential', p_filler, p_head, role_for(p_kb, p_property))];
    END IF;
    v_somewhere := helper_for(p_kb, jsonb_build_array('somewhere', p_filler));
    RETURN ARRAY[new_rule('subclass', p_filler, v_somewhere), new_rule('subclass', v_somewhere, p_head),
                 new_rule('global', v_somewhere, p_head)];
END
$$;

-- class ⊑ head
CREATE OR REPLACE FUNCTION recognise(p_kb bigint, p_class jsonb, p_head bigint) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_class jsonb := simplified(p_class);
    v_keyword text := keyword(v_class);
    v_rules rule[] := '{}'::rule[];
    v_members jsonb[];
    v_body bigint[] := '{}'::bigint[];
    v_part jsonb;
    v_concept bigint;
BEGIN
    IF v_keyword IS NULL THEN
        RETURN ARRAY[new_rule('subclass', class_id(p_kb, v_class), p_head)];
    END IF;

    -- A ⊓ ¬B ⊑ ⊥ is A ⊑ B, which needs no reasoning by cases.
    v_members := conjuncts(v_class);
    FOR v_place IN 1 .. CASE WHEN p_head = nothing() THEN cardinality(v_members) ELSE 0 END LOOP
        IF keyword(v_members[v_place]) ~ 'ComplementOf|AllValuesFrom|MaxCardinality' THEN
            v_part := simplified(construct('ObjectIntersectionOf',
                VARIADIC v_members[:v_place - 1] || v_members[v_place + 1:]));
            RETURN define_when(p_kb, v_part)
                || impose(p_kb, concept_for(p_kb, 'when', v_part), construct('ObjectComplementOf', v_members[v_place]));
        END IF;
    END LOOP;

    CASE v_keyword
    WHEN 'ObjectIntersectionOf' THEN
        FOREACH v_part IN ARRAY v_members LOOP
            v_body := v_body || concept_for(p_kb, 'when', v_part);
            v_rules := v_rules || define_when(p_kb, v_part);
        END LOOP;
        RETURN v_rules || local_rule(p_kb, v_body, p_head);
    WHEN 'ObjectUnionOf' THEN
        FOR v_place IN 1 .. operand_count(v_class) LOOP
            v_rules := v_rules || recognise(p_kb, v_class -> v_place, p_head);
        END LOOP;
    WHEN 'ObjectOneOf' THEN
        FOR v_place IN 1 .. operand_count(v_class) LOOP
            v_concept := concept_for(p_kb, 'when', construct('ObjectOneOf', v_class -> v_place));
            v_rules := v_rules || new_rule('member', head => v_concept,
                                           target => individual_id(p_kb, v_class ->> v_place))
                               || new_rule('subclass', v_concept, p_head);
        END LOOP;
    WHEN 'ObjectSomeValuesFrom' THEN
        v_part := simplified(v_class -> 2);
        RETURN define_when(p_kb, v_part)
            || existential_rules(p_kb, v_class -> 1, concept_for(p_kb, 'when', v_part), p_head);
    WHEN 'ObjectHasSelf' THEN
        IF is_top_property(v_class -> 1) THEN
            RETURN ARRAY[new_rule('subclass', p_kb, p_head)];
        END IF;
        RETURN ARRAY[new_rule('self_test', head => p_head, role => role_for(p_kb, v_class -> 1)),
                     new_rule('self_test', head => p_head, role => -role_for(p_kb, v_class -> 1))];
    WHEN 'DataSomeValuesFrom' THEN
        RETURN recognise_value(p_kb, v_class -> 1, expanded_range(p_kb, v_class -> 2), p_head);
    WHEN 'ObjectComplementOf' THEN
        v_rules := define_negation(p_kb, v_class -> 1)
                || unused('a complement as a condition is met only by what a disjointness rules out');
        v_part := simplified(v_class -> 1);
        IF keyword(v_part) = 'ObjectSomeValuesFrom' THEN
            v_rules := v_rules || recognise_only(p_kb, v_class, v_part -> 1,
                                                 simplified(construct('ObjectComplementOf', v_part -> 2)));
        END IF;
    WHEN 'ObjectAllValuesFrom' THEN
        v_rules := recognise_only(p_kb, v_class, v_class -> 1, simplified(v_class -> 2))
                || unused('"only" as a condition is met only where a range or one stated "only" implies it');
    ELSE
        v_rules := ARRAY[unused('a cardinality as a condition is met only where the same restriction is stated')];
    END CASE;

    -- Whatever is stated to be this very class is one, even where its parts cannot be told.
    RETURN v_rules || new_rule('subclass', concept_for(p_kb, 'when', v_class), p_head);
END
$$;

-- For a class that means ∀property.filler.
CREATE OR REPLACE FUNCTION recognise_only(p_kb bigint, p_class jsonb, p_property jsonb, p_filler jsonb) RETURNS rule[]
LANGUAGE plpgsql AS $$
BEGIN
    RETURN define_when(p_kb, p_filler) || new_rule('only_test', head => concept_for(p_kb, 'when', p_class),
        role => role_for(p_kb, p_property), filler => concept_for(p_kb, 'when', p_filler));
END
$$;

-- ∃property.range ⊑ head
CREATE OR REPLACE FUNCTION recognise_value(p_kb bigint, p_property jsonb, p_range jsonb, p_head bigint) RETURNS rule[]
LANGUAGE plpgsql AS $$
DECLARE
    v_role bigint := role_for(p_kb, p_property, 'data_property');
BEGIN
    IF is_top_property(p_property) THEN
        RETURN CASE WHEN EXISTS (SELECT FROM range_samples(p_range) sample WHERE in_data_range(sample, p_range))
                    THEN ARRAY[new_rule('subclass', p_kb, p_head)] ELSE '{}' END;
    ELSIF p_range = any_literal_tree() THEN
        RETURN ARRAY[new_rule('existential', p_kb, p_head, v_role)];
    END IF;
    RETURN new_rule('data_test', head => p_head, role => v_role, data_range => p_range) || ARRAY(
        SELECT unused('a pattern uses a feature that regular expressions in PostgreSQL do not share')
        FROM parts(p_range, 'data_range')
        WHERE keyword(part) = 'Facet' AND part ->> 1 = xsd('pattern')
          AND matches_pattern('', part -> 2 ->> 'lexical') IS NULL);
END
$$;
