-- disjoint_roles:   R(x, y)   S(x, y)   R ⊓ S ⊑ ⊥
--                   ─────────────────────────────
--                                 ⊥
--
-- A clash is refused, so a deletion has nothing to undo.

-- Forwards, between named individuals.
CREATE OR REPLACE FUNCTION disjoint_roles_from_edges(p_edges edge[]) RETURNS TABLE (node bigint)
LANGUAGE sql STABLE AS $$
    SELECT e.x
    FROM edges_by_role(p_edges) b, rules_above(b.role, 'disjoint_roles') r, unnest(b.xs, b.ys) e (x, y)
    WHERE EXISTS (SELECT FROM equal_terms(e.y) t, connections(r.second_role, e.x, t.id))
$$;

-- Among writers: what to claim, since two literals may be one value.
CREATE OR REPLACE FUNCTION disjoint_values(p_kb kb, p_edges edge[]) RETURNS SETOF text LANGUAGE sql STABLE AS $$
    SELECT x.id || ' ' || l.value_digest FROM unnest(p_edges) e, literal_by_id(e.y) l, canonical_of(e.x) x
    WHERE 'disjoint_roles' = ANY ((p_kb).kinds)
$$;

-- Forwards, for a witness: the rules that no link of this role can satisfy, because it lies below both of theirs.
CREATE OR REPLACE FUNCTION self_disjointness(p_role bigint) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT r.* FROM rules_above(p_role, 'disjoint_roles') r
    WHERE EXISTS (SELECT FROM super_roles(p_role) s WHERE s.role = r.second_role)
$$;

-- In a proof, between named individuals.
CREATE OR REPLACE FUNCTION disjoint_roles_inferences(p_kb kb, p_goal goal, p_canonical bigint)
RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT 'disjoint properties', r.id,
           ARRAY[link_goal(r.role, (p_goal).x, name.id),
                 link_goal(r.second_role, (p_goal).x, CASE WHEN t.id = e.y THEN name.id ELSE t.id END)]
    FROM rules_of_kind((p_kb).id, 'disjoint_roles') r, successors(r.role, p_canonical) e, equal_terms(e.y) t,
         names_of(e.y) name
    WHERE EXISTS (SELECT FROM connections(r.second_role, p_canonical, t.id))
$$;

-- In a proof: the links that a rule needs the last step of the trail to be. This rule needs two.
CREATE OR REPLACE FUNCTION reach_goals(p_role bigint, p_rule bigint, p_x bigint, p_trail bigint[]) RETURNS goal[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN reach_goal(p_role, p_x, p_trail)
        || ARRAY(SELECT reach_goal(second_role, p_x, p_trail) FROM rule_by_id(p_rule) WHERE kind = 'disjoint_roles');
END
$$;
