-- same:   SameIndividual(a b)         different:   a = b   DifferentIndividuals(… a … b …)
--         ───────────────────                      ───────────────────────────────────────
--                a = b                                               ⊥
--
-- Each is its own proof. facts/merge.sql merges equals, whichever rule found them.

-- Forwards: the stated equalities of these canonical nodes.
CREATE OR REPLACE FUNCTION stated_equalities(p_nodes bigint[]) RETURNS equality[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(r.target, r.other_target, r.id, NULL)::equality
        FROM unnest(p_nodes) node, names_of(node) name, rules_about(name.id, 'same') r);
END
$$;

-- Forwards: two members of a group that one axiom says are different.
CREATE OR REPLACE FUNCTION different_members(p_kb kb, p_canonical bigint) RETURNS TABLE (pair bigint[], axiom_id bigint)
LANGUAGE sql STABLE AS $$
    SELECT (array_agg(m.id ORDER BY m.id))[:2], r.axiom_id
    FROM group_members(p_canonical) m, rules_about(m.id, 'different') r
    WHERE 'different' = ANY ((p_kb).kinds)
    GROUP BY r.axiom_id
    HAVING count(*) > 1
$$;

-- On deletion: the groups that are in doubt when these rules go.
CREATE OR REPLACE FUNCTION same_suspects(p_rules rule[]) RETURNS TABLE (canonical bigint) LANGUAGE sql STABLE AS $$
    SELECT DISTINCT n.canonical_id FROM unnest(p_rules) r, node_by_id(r.target) n
    WHERE r.kind = 'same' AND n.canonical_id IS NOT NULL
$$;
