-- data_test:   P(x, v)   v in D   ∃P.D ⊑ B
--              ───────────────────────────
--                         B(x)
--
-- The range D of P is ∃P.¬D ⊑ ⊥.

-- The plain case, a value of the very datatype that a range asks for, is settled without a call.
CREATE OR REPLACE FUNCTION passes_test(p_literal literal, p_range jsonb) RETURNS boolean LANGUAGE sql STABLE
RETURN CASE WHEN p_range ->> 1 = (p_literal).datatype AND p_range ->> 0 = 'DataComplementOf'
            THEN (p_literal).space = 'invalid'
            ELSE in_data_range(p_literal, p_range) END;

-- Forwards, and on deletion for what is in doubt.
CREATE OR REPLACE FUNCTION data_test_from_edges(p_edges edge[]) RETURNS TABLE (node bigint, concept bigint)
LANGUAGE sql STABLE AS $$
    SELECT e.x, r.head
    FROM edges_by_role(p_edges) b, rules_above(b.role, 'data_test') r,
         LATERAL (SELECT e.x FROM unnest(b.xs, b.ys) e (x, y), literal_by_id(e.y) l
                  WHERE passes_test(l, r.data_range) OFFSET 0) e
$$;

-- The same for one link.
CREATE OR REPLACE FUNCTION fired_data_tests(p_role bigint, p_literal bigint) RETURNS SETOF rule
LANGUAGE sql STABLE AS $$
    SELECT r.* FROM rules_above(p_role, 'data_test') r, literal_by_id(p_literal) l WHERE passes_test(l, r.data_range)
$$;

-- On deletion: what still follows.
CREATE OR REPLACE FUNCTION data_test_supports(p_kb kb, p_x bigint, p_concept bigint) RETURNS SETOF support
LANGUAGE sql STABLE AS $$
    SELECT r.id, e.y, e.role, e.asserted, e.asserted
    FROM rules_into(p_concept, 'data_test') r, successors(r.role, p_x) e, literal_by_id(e.y) l
    WHERE 'data_test' = ANY ((p_kb).kinds) AND passes_test(l, r.data_range)
$$;

-- In a proof.
CREATE OR REPLACE FUNCTION data_test_inferences(p_kb kb, p_goal goal, p_canonical bigint) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT 'data value', r.id, ARRAY[link_goal(r.role, (p_goal).x, s.other)]
    FROM data_test_supports(p_kb, p_canonical, (p_goal).p) s, rule_by_id(s.rule_id) r
$$;
