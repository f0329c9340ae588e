-- self_test:   R(x, x)   ∃R.Self ⊑ B
--              ─────────────────────
--                      B(x)

-- Forwards, and on deletion for what is in doubt.
CREATE OR REPLACE FUNCTION self_test_from_edges(p_edges edge[]) RETURNS TABLE (node bigint, concept bigint)
LANGUAGE sql STABLE AS $$
    SELECT e.x, r.head FROM unnest(p_edges) e, rules_above(e.role, 'self_test') r WHERE e.x = e.y
$$;

-- On deletion: what still follows.
CREATE OR REPLACE FUNCTION self_test_supports(p_kb kb, p_x bigint, p_concept bigint) RETURNS SETOF support
LANGUAGE sql STABLE AS $$
    SELECT r.id, e.y, e.role, e.asserted, false
    FROM rules_into(p_concept, 'self_test') r, connections(r.role, p_x, p_x) e
    WHERE 'self_test' = ANY ((p_kb).kinds)
$$;

-- In a proof.
CREATE OR REPLACE FUNCTION self_test_inferences(p_kb kb, p_goal goal, p_canonical bigint) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT 'self', r.id, ARRAY[link_goal(r.role, (p_goal).x, (p_goal).x)]
    FROM self_test_supports(p_kb, p_canonical, (p_goal).p) s, rule_by_id(s.rule_id) r
$$;
