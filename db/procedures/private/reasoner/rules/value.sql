-- value:   A(x)   A ⊑ ∃R.{a}         self:   A(x)   A ⊑ ∃R.Self
--          ─────────────────                 ──────────────────
--               R(x, a)                           R(x, x)
--
-- For an unnamed x, both are read as witness.sql reads its rule.

-- Forwards, and on deletion for what is in doubt.
CREATE OR REPLACE FUNCTION value_from_shifts(p_shifts shift[]) RETURNS SETOF edge LANGUAGE sql STABLE AS $$
    SELECT made.*
    FROM unnest(p_shifts) s, all_rules_from(s.concepts) r, canonical_of(r.target) c, unnest(s.nodes) node,
         both_ways(r.role, node, coalesce(c.id, node), false) made
    WHERE r.kind = ANY (kinds_that('links_its_subject'))
$$;

-- On deletion: what still follows. `via` is the end that has the premise.
CREATE OR REPLACE FUNCTION value_supports(p_kb kb, p_role bigint, p_x bigint, p_y bigint)
RETURNS TABLE (rule_id bigint, via bigint) LANGUAGE sql STABLE AS $$
    SELECT r.id, e.x
    FROM both_ways(p_role, p_x, p_y, false) e, context_of(e.x) c, all_rules_from(c.concepts) r,
         canonical_of(r.target) target
    WHERE has_rules_that(p_kb, 'links_its_subject') AND r.kind = ANY (kinds_that('links_its_subject'))
      AND r.role = e.role AND coalesce(target.id, e.x) = e.y
$$;

-- In a proof. p_x and p_y are the canonical ends of the goal.
CREATE OR REPLACE FUNCTION value_inferences(p_kb kb, p_goal goal, p_x bigint, p_y bigint) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT r.kind::text, r.id, ARRAY[type_goal(r.premise, ends.own), same_goal(coalesce(r.target, ends.own), ends.far)]
    FROM value_supports(p_kb, (p_goal).p, p_x, p_y) s, rule_by_id(s.rule_id) r, names_of(s.via) name,
         LATERAL (SELECT CASE WHEN r.role > 0 THEN (p_goal).x ELSE (p_goal).y END,
                         CASE WHEN r.role > 0 THEN (p_goal).y ELSE (p_goal).x END) ends (own, far)
    WHERE name.id = ends.own
$$;
