-- member:   {a} ⊑ B
--           ───────
--            B(a)
--
-- For a helper B: that a named class holds of a is an assertion, not a rule.

-- Forwards: what the rules give to a canonical node.
CREATE OR REPLACE FUNCTION member_concepts(p_x bigint) RETURNS TABLE (concept bigint) LANGUAGE sql STABLE AS $$
    SELECT r.head FROM names_of(p_x) name, rules_about(name.id, 'member') r
$$;

-- On deletion: what is in doubt when these rules go.
CREATE OR REPLACE FUNCTION member_suspects(p_rules rule[]) RETURNS SETOF typing LANGUAGE sql STABLE AS $$
    SELECT c.id, r.head, false FROM unnest(p_rules) r, canonical_of(r.target) c WHERE r.kind = 'member'
$$;

-- On deletion: what still follows.
CREATE OR REPLACE FUNCTION member_supports(p_kb kb, p_x bigint, p_concept bigint) RETURNS SETOF support
LANGUAGE sql STABLE AS $$
    SELECT r.id, name.id, NULL::bigint, false, true
    FROM names_of(p_x) name, rules_about(name.id, 'member') r
    WHERE 'member' = ANY ((p_kb).kinds) AND r.head = p_concept
$$;

-- In a proof.
CREATE OR REPLACE FUNCTION member_inferences(p_kb kb, p_goal goal) RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT 'asserted', r.id, '{}'::goal[] FROM rules_about((p_goal).x, 'member') r
    WHERE 'member' = ANY ((p_kb).kinds) AND r.head = (p_goal).p
$$;
