-- data_witness:   A(x)   A ⊑ ∃P.D   ∃P.E ⊑ B   every D within the range of P is an E
--                 ───────────────────────────────────────────────────────────────────
--                                              B(x)

-- Forwards: what follows from having some value in p_range.
CREATE OR REPLACE FUNCTION from_data_witness(p_kb kb, p_role bigint, p_range jsonb)
RETURNS TABLE (head bigint, role bigint, rule_id bigint) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tests rule[] := ARRAY(SELECT r FROM rules_above(p_role, 'data_test') r);
    v_possible jsonb;
BEGIN
    RETURN QUERY SELECT g.head, g.role, g.rule_id FROM from_witness(p_kb, p_role, p_kb.id, ARRAY[p_kb.id]) g;

    v_possible := (SELECT allowed FROM within_ranges(p_role, p_range));
    IF v_possible <> construct('DataIntersectionOf', any_literal_tree()) AND is_empty_range(v_possible) THEN
        RETURN QUERY
        SELECT nothing(), coalesce(t.role, p_role), t.id
        FROM (SELECT) one LEFT JOIN unnest(v_tests) t ON t.head = nothing()
        ORDER BY is_empty_range(construct(
            'DataIntersectionOf', p_range, construct('DataComplementOf', coalesce(t.data_range, p_range)))) DESC
        LIMIT 1;
        RETURN;
    END IF;
    RETURN QUERY
    SELECT t.head, t.role, t.id
    FROM unnest(v_tests) t
    WHERE t.head <> nothing()
      AND (t.data_range = p_range
           OR is_empty_range(v_possible || jsonb_build_array(construct('DataComplementOf', t.data_range))));
END
$$;

-- On deletion: whatever a value of that property could give may rest on the rule.
CREATE OR REPLACE FUNCTION data_witness_derivations(p_kb kb, p_context context, p_fired rule[])
RETURNS TABLE (premises bigint[], head bigint) LANGUAGE sql STABLE AS $$
    SELECT ARRAY[f.premise], given.head
    FROM unnest(p_fired) f, LATERAL (
        SELECT head FROM fired_existentials(p_kb, f.role, ARRAY[(p_kb).id])
        UNION
        SELECT head FROM rules_above(f.role, 'data_test')) given
    WHERE f.kind = 'data_witness' AND given.head = ANY ((p_context).concepts)
$$;

-- In a proof. p_trail leads to the subject's context.
CREATE OR REPLACE FUNCTION data_witness_inferences(p_kb kb, p_goal goal, p_context context, p_trail bigint[])
RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT 'data value', g.rule_id, reach_goals(g.role, g.rule_id, (p_goal).x, p_trail || ARRAY[r.role, r.id, 0])
    FROM rules_from((p_context).concepts, 'data_witness') r, from_data_witness(p_kb, r.role, r.data_range) g
    WHERE g.head = (p_goal).p
$$;
