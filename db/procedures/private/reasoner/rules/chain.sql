-- chain:   R(x, y)   S(y, z)   R ∘ S ⊑ T
--          ─────────────────────────────
--                    T(x, z)
--
-- A longer chain is cut into these, and a transitive role is the chain of its single steps and itself.

-- Forwards, and on deletion for what is in doubt. Each rule is stored in both directions, so this covers S too.
-- Many sub-roles can link the same two nodes, so each side is made distinct before the two are multiplied.
CREATE OR REPLACE FUNCTION chain_from_edges(p_edges edge[]) RETURNS SETOF edge LANGUAGE sql STABLE AS $$
    SELECT made.*
    FROM (SELECT DISTINCT middle.head_role, unnest(middle.xs) AS x, onward.y
          FROM (SELECT r.head_role, r.second_role, e.y, array_agg(DISTINCT e.x) AS xs
                FROM edges_by_role(p_edges) b, rules_above(b.role, 'chain') r, unnest(b.xs, b.ys) e (x, y)
                GROUP BY 1, 2, 3) middle,
               LATERAL (SELECT DISTINCT y FROM successors(middle.second_role, middle.y)) onward) pair,
         both_ways(pair.head_role, pair.x, pair.y, false) made
$$;

-- Among writers: the y to lock exclusively. Of two links that meet, it is enough that one does. So the many links to
-- a group need not, where all that they can meet there lead from it.
CREATE OR REPLACE FUNCTION chain_middles(p_edges edge[]) RETURNS SETOF bigint LANGUAGE sql STABLE AS $$
    SELECT unnest(b.ys) FROM edges_by_role(p_edges) b
    WHERE EXISTS (SELECT FROM rules_above(b.role, 'chain') r, sub_roles(r.second_role) second
                  WHERE b.role < 0 OR second.role < 0)
$$;

-- The y with first(x, y) and second(y, z), sought from the end that has fewer links.
CREATE OR REPLACE FUNCTION middles(p_first bigint, p_x bigint, p_second bigint, p_z bigint)
RETURNS TABLE (y bigint) LANGUAGE sql STABLE AS $$
    SELECT e.y
    FROM (SELECT (SELECT count(*) FROM (SELECT FROM successors(p_first, p_x) LIMIT 33) some_links) <= 32
                 OR (SELECT count(*)
                     FROM (SELECT FROM successors(-p_second, p_z) LIMIT 1001) some_links) > 1000 AS from_x
          OFFSET 0) side,
         successors(CASE WHEN side.from_x THEN p_first ELSE -p_second END,
                    CASE WHEN side.from_x THEN p_x ELSE p_z END) e
    WHERE EXISTS (SELECT FROM connections(CASE WHEN side.from_x THEN p_second ELSE -p_first END, e.y,
                                          CASE WHEN side.from_x THEN p_z ELSE p_x END))
$$;

-- On deletion: what still follows. `via` is the middle.
CREATE OR REPLACE FUNCTION chain_supports(p_role bigint, p_x bigint, p_z bigint)
RETURNS TABLE (rule_id bigint, via bigint) LANGUAGE sql STABLE AS $$
    SELECT r.id, m.y FROM rules_into_role(p_role, 'chain') r, middles(r.role, p_x, r.second_role, p_z) m
$$;

-- The single steps of a transitive role are links of that role.
CREATE OR REPLACE FUNCTION spoken_role(p_role bigint) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_meaning jsonb := CASE WHEN is_helper(p_role) THEN helper_meaning(p_role) END;
BEGIN
    RETURN CASE WHEN v_meaning ->> 0 = 'steps' THEN (v_meaning -> 1)::bigint * CASE WHEN p_role > 0 THEN 1 ELSE -1 END
                ELSE p_role END;
END
$$;

-- In a proof. p_x and p_z are the canonical ends of the goal.
CREATE OR REPLACE FUNCTION chain_inferences(p_goal goal, p_x bigint, p_z bigint, p_search search)
RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT 'chain', r.id, CASE
        -- A compiled chain never leaves the link's own ends.
        WHEN is_trusting(p_search) AND r.origin = 'axiom' THEN '{}'
        ELSE ARRAY[link_goal(spoken_role(r.role), (p_goal).x, name.id),
                   link_goal(spoken_role(r.second_role), name.id, (p_goal).y)] END
    FROM chain_supports((p_goal).p, p_x, p_z) s, rule_by_id(s.rule_id) r, names_of(s.via) name
$$;
