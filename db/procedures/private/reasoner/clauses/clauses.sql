-- The normal form of a user's rule: a clause for each atom of its head. A clause does nothing by itself. Whether it may
-- run depends on the other axioms, so changes/clauses.sql decides that, and compiles it.

CREATE OR REPLACE FUNCTION max_conditions() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 50;

-- The properties whose values go into a new value of the head. NULL if it gets none.
CREATE OR REPLACE FUNCTION computed_from(p_body jsonb[], p_head jsonb) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_variables text[] := CASE WHEN p_head ->> 'is' = 'value' THEN variables_in(p_head #> '{terms,1}') END;
    v_is_computed boolean := false;
BEGIN
    FOR v_place IN REVERSE cardinality(p_body) .. 1 LOOP
        CONTINUE WHEN (p_body[v_place] ->> 'binds' = ANY (v_variables)) IS NOT TRUE;
        v_variables := v_variables || needs_of(p_body[v_place]);
        v_is_computed := v_is_computed OR p_body[v_place] ? 'of'
            OR (keyword(p_body[v_place] #> '{terms,1}') = 'Call'
                AND NOT p_body[v_place] @> '{"rearranged": true}') IS TRUE;
    END LOOP;
    RETURN CASE WHEN v_is_computed THEN set_of(ARRAY(
        SELECT (c ->> 'id')::bigint FROM unnest(p_body) c
        WHERE c ->> 'is' = 'value' AND variable_name(c #> '{terms,1}') = ANY (v_variables))) END;
END
$$;

-- A clause `reads` names, and `watches` those in a `not` or an aggregate, where it also watches for equalities.
CREATE OR REPLACE FUNCTION clause_rule(p_body jsonb[], p_head jsonb, p_is_swrl boolean) RETURNS rule LANGUAGE sql STABLE
RETURN new_rule('clause', plan => jsonb_strip_nulls(jsonb_build_object(
    'body', p_body, 'head', p_head, 'is_swrl', p_is_swrl, 'computed_from', computed_from(p_body, p_head),
    'reads', ARRAY(SELECT DISTINCT c -> 'id' FROM all_conditions(to_jsonb(p_body)) c WHERE is_atom(c) ORDER BY 1),
    'watches', (SELECT array_agg(DISTINCT coalesce((c ->> 'id')::bigint, itself()))
                FROM unnest(p_body) around, all_conditions(around -> 'body') c
                WHERE is_atom(c) OR c ->> 'is' = 'same'))));

-- An equality is drawn as two links of a helper that allows only one. A difference forbids the equality.
CREATE OR REPLACE FUNCTION head_rules(p_kb bigint, p_body jsonb[], p_atom jsonb, p_is_swrl boolean) RETURNS rule[]
LANGUAGE plpgsql AS $$
DECLARE
    v_heads jsonb[];
    v_rules rule[] := '{}'::rule[];
    v_role bigint;
    v_bound record;
BEGIN
    CASE keyword(p_atom)
    WHEN 'SameIndividualAtom' THEN
        v_role := helper_role(p_kb, jsonb_build_array('same', hashtextextended(p_body::text COLLATE "C", 0)));
        v_rules := ARRAY[restriction('at_most_one', p_kb, v_role, p_kb)];
        v_heads := ARRAY(SELECT jsonb_build_object('is', 'link', 'id', v_role, 'terms', ARRAY[p_atom -> 1, operand])
                         FROM operands(p_atom));
    WHEN 'DifferentIndividualsAtom' THEN
        p_body := p_body || flat_conditions(p_kb, ARRAY[construct('SameIndividualAtom', p_atom -> 1, p_atom -> 2)]);
        v_heads := ARRAY[atom_condition(p_kb, construct('ClassAtom', nothing_tree(), p_atom -> 1), 'then')];
    WHEN 'BuiltInAtom', 'DataRangeAtom' THEN
        PERFORM fail('not_supported', 'a built-in or a data range can stand only in the body');
    ELSE
        v_heads := ARRAY[atom_condition(p_kb, p_atom, 'then')];
    END CASE;
    v_bound := bound_conditions(p_body, '{}', variables_in(p_atom));
    RETURN v_rules || ARRAY(
        SELECT clause_rule(v_bound.conditions, head, p_is_swrl) FROM unnest(v_heads) head
        WHERE with_sorts(v_bound.sorts, head) IS NOT NULL AND (head ->> 'id')::bigint <> p_kb);
END
$$;

CREATE OR REPLACE FUNCTION clause_rules(p_kb bigint, p_rule jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_is_swrl boolean := keyword(p_rule) = 'DLSafeRule';
    v_body jsonb := CASE WHEN v_is_swrl THEN with_every_individual(p_rule -> 1) ELSE p_rule -> 1 END;
    v_head jsonb[] := operand_list(p_rule -> 2);
    v_rules rule[] := '{}'::rule[];
    v_class record;
    v_conditions jsonb[];
    v_atom jsonb;
BEGIN
    IF (SELECT count(*) FROM parts_called(v_body, 'Atom$')) > max_conditions() THEN
        PERFORM fail('limit', format('the rule has more than %s atoms', max_conditions()));
    END IF;
    PERFORM fail('not_supported', format('there is no %s "%s"', kind_in_words(ARRAY[kind]),
                                         clip(local_name((SELECT base_iri FROM knowledge_base WHERE id = p_kb), iri))))
    FROM parts(p_rule, 'axiom'), sort_kind(sort) kind, LATERAL (SELECT part #>> '{}') named (iri)
    WHERE jsonb_typeof(part) = 'string' AND kind <> 'datatype' AND NOT is_built_in(iri)
      AND entity_id(p_kb, iri, kind) IS NULL;
    FOR v_class IN
        SELECT side.place, simplified(atom -> 1) AS tree
        FROM operands(p_rule) side, parts_called(side.operand, '^ClassAtom$') atom
    LOOP
        v_rules := v_rules || CASE v_class.place WHEN 1 THEN define_when(p_kb, v_class.tree)
                                                 ELSE define_then(p_kb, v_class.tree) END;
        PERFORM concept_for(p_kb, CASE v_class.place WHEN 1 THEN 'when' ELSE 'then' END, v_class.tree);
    END LOOP;
    -- An empty head is false.
    IF NOT has_any(v_head) THEN
        v_head := ARRAY(SELECT construct('ClassAtom', nothing_tree(), atom -> 2)
                        FROM parts_called(v_body, '(Class|Property)Atom$') atom LIMIT 1);
    END IF;
    IF NOT has_any(v_head) THEN
        PERFORM fail('not_supported', 'it has no head, and is about no individual');
    END IF;
    v_conditions := flat_conditions(p_kb, operand_list(v_body));
    FOREACH v_atom IN ARRAY v_head LOOP
        v_rules := v_rules || head_rules(p_kb, v_conditions, v_atom, v_is_swrl);
    END LOOP;
    RETURN v_rules;
EXCEPTION WHEN syntax_error OR feature_not_supported OR program_limit_exceeded THEN
    IF NOT v_is_swrl THEN
        RAISE;
    END IF;
    RETURN ARRAY[unused(SQLERRM)];
END
$$;
