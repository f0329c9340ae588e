-- at_most_one_value:   A(x)   P(x, v)   P(x, w)   v, w in D   v ≠ w   A ⊑ ≤1 P.D
--                      ─────────────────────────────────────────────────────────
--                                                 ⊥
--
-- A clash is refused, so a deletion has nothing to undo.

-- Forwards: two values that break the rule, if there are any.
CREATE OR REPLACE FUNCTION rival_values(p_rule rule, p_x bigint) RETURNS TABLE (ids bigint[]) LANGUAGE sql STABLE AS $$
    SELECT (array_agg(id))[:2]
    FROM (SELECT DISTINCT ON (l.value_digest) l.id
          FROM successors((p_rule).role, p_x) e, literal_by_id(e.y) l
          WHERE has_known_value(l.space) AND in_data_range(l, (p_rule).data_range)) value
    HAVING count(*) > 1
$$;

-- In a proof.
CREATE OR REPLACE FUNCTION at_most_one_value_inferences(p_goal goal, p_canonical bigint) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT 'at most one', r.id,
           ARRAY[type_goal(r.premise, (p_goal).x), link_goal(r.role, (p_goal).x, v.ids[1]),
                 link_goal(r.role, (p_goal).x, v.ids[2])]
    FROM context_of(p_canonical) c, rules_from(c.concepts, 'at_most_one_value') r, rival_values(r, p_canonical) v
$$;
