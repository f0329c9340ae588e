-- Says goals in words, with no id and no helper in sight.

CREATE OR REPLACE FUNCTION role_text(p_kb kb, p_role bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_meaning jsonb := CASE WHEN is_helper(p_role) THEN helper_meaning(p_role) END;
BEGIN
    RETURN CASE WHEN v_meaning IS NULL THEN entity_text(p_kb, abs(p_role))
                WHEN v_meaning ->> 0 = 'built_in' THEN short_datatype(v_meaning ->> 1) ELSE 'chain of links' END;
END
$$;

CREATE OR REPLACE FUNCTION role_words(p_kb kb, p_role bigint, p_forward text, p_inverse text, p_other text DEFAULT NULL)
RETURNS text LANGUAGE sql STABLE
RETURN format(CASE WHEN p_role > 0 THEN p_forward ELSE p_inverse END, property_noun(role_text(p_kb, p_role)), p_other);

CREATE OR REPLACE FUNCTION role_atom(p_kb kb, p_role bigint, p_x text, p_y text) RETURNS text LANGUAGE sql STABLE
RETURN format(CASE WHEN p_role > 0 THEN '%s(%s, %s)' ELSE '%s(%3$s, %2$s)' END, role_text(p_kb, p_role), p_x, p_y);

CREATE OR REPLACE FUNCTION concept_words(p_kb kb, p_concept bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_entity entity;
BEGIN
    IF p_concept = nothing() THEN
        RETURN 'cannot exist';
    ELSIF is_helper(p_concept) THEN
        RETURN CASE WHEN helper_meaning(p_concept) ->> 0 IN ('when', 'then')
                    THEN class_words(p_kb, helper_meaning(p_concept) -> 1)
                    ELSE 'meets part of a condition' END;
    END IF;
    SELECT * INTO v_entity FROM entity_by_id(abs(p_concept));
    RETURN CASE WHEN v_entity.kind <> 'class' THEN role_words(p_kb, p_concept, 'has some %s', 'is the %s of something')
                ELSE 'is ' || with_article(entity_text(p_kb, p_concept)) END;
END
$$;

-- "Petrus", "every Wine", "the maker of Petrus".
CREATE OR REPLACE FUNCTION subject_words(p_kb kb, p_x bigint, p_trail bigint[]) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_root bigint;
    v_words text;
BEGIN
    IF p_x <> 0 THEN
        v_words := term_text(p_x);
    ELSE
        v_root := (SELECT root FROM context_by_id(p_trail[1]));
        v_words := CASE WHEN v_root = p_kb.id THEN 'everything'
                        ELSE regexp_replace('whatever ' || concept_words(p_kb, v_root),
                                            '^whatever is an? (?!.* (and|or) )', 'every ') END;
    END IF;
    FOR v_place IN 2 .. cardinality(p_trail) BY 3 LOOP
        CONTINUE WHEN p_trail[v_place + 1] = itself();
        v_words := role_words(p_kb, p_trail[v_place], 'that %s of %s', 'the thing whose %s is %s', v_words);
    END LOOP;
    RETURN v_words;
END
$$;

CREATE OR REPLACE FUNCTION reach_words(p_kb kb, p_goal goal) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_filler bigint := from_end(p_goal, 2);
    v_range jsonb := CASE WHEN from_end(p_goal, 1) = 0 THEN (SELECT data_range FROM rule_by_id(v_filler)) END;
BEGIN
    RETURN subject_words(p_kb, p_goal.x, parent_trail(p_goal)) || ' ' || CASE
        WHEN v_range IS NULL AND v_filler = itself() THEN role_words(p_kb, p_goal.p, 'is its own %s', 'is its own %s')
        ELSE role_words(p_kb, p_goal.p, 'has some %s', 'is the %s of something') || CASE
            WHEN v_range IS NOT NULL THEN coalesce(' that is ' || noun(p_kb, nullif(v_range, any_literal_tree())), '')
            WHEN v_filler = p_kb.id THEN ''
            ELSE ' that ' || concept_words(p_kb, v_filler) END END;
END
$$;

CREATE OR REPLACE FUNCTION goal_text(p_kb kb, p_goal goal) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN CASE
        WHEN p_goal.kind = 'condition' THEN p_goal.words
        WHEN p_goal.kind = 'link' AND NOT is_helper(p_goal.p) THEN fact_text(p_kb, p_goal.p, p_goal.x, p_goal.y)
        WHEN p_goal.kind = 'link' THEN role_atom(p_kb, p_goal.p, term_text(p_goal.x), term_text(p_goal.y))
        WHEN p_goal.kind = 'same' THEN format('%s is the same as %s', term_text(p_goal.x), term_text(p_goal.y))
        WHEN p_goal.kind = 'shared' THEN format('%s and %s have the same %s', term_text(p_goal.x), term_text(p_goal.y),
            role_words(p_kb, p_goal.p, '%s', 'inverse %s'))
        WHEN p_goal.kind = 'reach' THEN reach_words(p_kb, p_goal)
        WHEN p_goal.kind = 'subrole'
            THEN role_atom(p_kb, p_goal.x, 'x', 'y') || ' implies ' || role_atom(p_kb, p_goal.p, 'x', 'y')
        WHEN p_goal.p = nothing() AND NOT has_any(p_goal.trail) THEN 'a contradiction about ' || term_text(p_goal.x)
        WHEN p_goal.p = nothing() AND cardinality(p_goal.trail) = 1
            THEN 'nothing ' || replace(concept_words(p_kb, (SELECT root FROM context_by_id(p_goal.trail[1]))),
                                       'is an owl:Thing', 'can exist')
        WHEN NOT is_helper(p_goal.p) AND NOT has_any(p_goal.trail) THEN fact_text(p_kb, p_goal.p, p_goal.x, 0)
        ELSE subject_words(p_kb, p_goal.x, p_goal.trail) || ' ' || concept_words(p_kb, p_goal.p)
    END;
END
$$;

-- A step that only serves the normal form. Its premises are shown in its place.
CREATE OR REPLACE FUNCTION is_scaffolding(p_node proof_node) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_goal goal := p_node.goal;
    v_meaning jsonb;
BEGIN
    IF v_goal.kind = 'shared' OR p_node.name IN ('filler', 'binding')
       OR (p_node.name = 'assumption' AND v_goal.x = 0) THEN
        RETURN true;
    ELSIF NOT is_helper(v_goal.p) THEN
        -- That whatever has some P has some P.
        RETURN p_node.name = 'must have' AND (SELECT origin FROM rule_by_id(p_node.rule_id)) = 'property';
    END IF;
    v_meaning := helper_meaning(v_goal.p);
    RETURN v_meaning ->> 0 NOT IN ('then', 'built_in')
       AND NOT (v_meaning ->> 0 = 'when' AND keyword(v_meaning -> 1) ~ 'ComplementOf|AllValuesFrom|Cardinality');
END
$$;
