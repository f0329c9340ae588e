-- existential:   R(x, y)   A(y)   ∃R.A ⊑ B
--                ─────────────────────────
--                          B(x)
--
-- A domain is ∃R.⊤ ⊑ B, and A ⊑ ∀R.B is ∃R⁻.A ⊑ B. Either end may be named, or be the witness of the other.
-- Where chains imply R, normalise/paths.sql adds rules of this same shape for their single steps.

-- NULL for a role that is not among them. They are sorted, and width_bucket searches by halving.
CREATE OR REPLACE FUNCTION qualified_count(p_kb kb, p_role bigint) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN CASE WHEN (p_kb).qualified_roles[width_bucket(p_role, (p_kb).qualified_roles)] = p_role
            THEN (p_kb).qualified_counts[width_bucket(p_role, (p_kb).qualified_roles)] END;

-- The rules that fire for whatever has a p_role link to something with p_concepts. Between contexts, this is all of
-- the rule: it is asked once from a parent to its witness, and once along the inverse role.
-- It looks up each concept, or reads all the rules of a role, whichever is less work.
CREATE OR REPLACE FUNCTION fired_existentials(p_kb kb, p_role bigint, p_concepts bigint[]) RETURNS SETOF rule
LANGUAGE sql STABLE AS $$
    SELECT r.*
    FROM (SELECT super AS role, 3 * cardinality(p_concepts) > 20 + qualified_count(p_kb, super) AS has_few_rules
          FROM role_inclusion WHERE sub = p_role OFFSET 0) s, LATERAL (
        SELECT * FROM rule
        WHERE premise = ANY (CASE WHEN s.has_few_rules IS NULL THEN ARRAY[(p_kb).id] ELSE p_concepts END)
          AND kind = 'existential' AND role = s.role AND s.has_few_rules IS NOT TRUE
        UNION ALL
        -- Without IS TRUE, the list would be read for each rule, and not hashed.
        SELECT * FROM rule
        WHERE s.has_few_rules AND kind = 'existential' AND role + 0 = s.role
          AND (premise IN (SELECT unnest(p_concepts))) IS TRUE
        OFFSET 0) r
$$;

-- No rows if what a link of this role sets off does not depend on what it leads to.
CREATE OR REPLACE FUNCTION qualifying_roles(p_kb kb, p_role bigint) RETURNS SETOF bigint LANGUAGE sql STABLE AS $$
    SELECT role FROM super_roles(p_role) WHERE role = ANY ((p_kb).qualified_roles)
$$;

-- Forwards, from R(x, y).
CREATE OR REPLACE FUNCTION existential_from_edges(p_kb kb, p_edges edge[]) RETURNS TABLE (node bigint, concept bigint)
LANGUAGE sql STABLE AS $$
    SELECT x, fired.head
    FROM (SELECT *, EXISTS (SELECT FROM qualifying_roles(p_kb, b.role)) AS qualified
          FROM edges_by_role(p_edges) b OFFSET 0) b,
    LATERAL (SELECT CASE WHEN b.qualified THEN (SELECT context_id FROM node WHERE id = e.y) END AS context_id,
                    array_agg(DISTINCT e.x) AS xs
             FROM unnest(b.xs, b.ys) e (x, y) GROUP BY 1) alike
    LEFT JOIN LATERAL context_by_id(alike.context_id) c ON true,
    LATERAL (SELECT DISTINCT head FROM fired_existentials(p_kb, b.role, coalesce(c.concepts, ARRAY[(p_kb).id]))) fired,
    unnest(alike.xs) x
$$;

-- Forwards, from A(y).
CREATE OR REPLACE FUNCTION existential_from_shifts(p_kb kb, p_shifts shift[])
RETURNS TABLE (node bigint, concept bigint) LANGUAGE sql STABLE AS $$
    SELECT DISTINCT e.y, concept
    FROM unnest(p_shifts) s,
    LATERAL (SELECT sub.role, array_agg(DISTINCT r.head) AS heads
             FROM rules_from(array_remove(s.concepts, (p_kb).id), 'existential') r, sub_roles(-r.role) sub
             GROUP BY sub.role) towards,
    LATERAL (SELECT DISTINCT e.y FROM unnest(s.nodes) node, edges_from(towards.role, node) e) e,
    unnest(towards.heads) concept
$$;

-- On deletion, the two above find what is in doubt, and this finds what still follows.
CREATE OR REPLACE FUNCTION existential_supports(p_kb kb, p_x bigint, p_concept bigint) RETURNS SETOF support
LANGUAGE sql STABLE AS $$
    SELECT r.id, e.y, e.role, e.asserted, e.asserted AND (r.premise = (p_kb).id
               OR EXISTS (SELECT FROM node_by_id(e.y) n WHERE r.premise = ANY (n.stated) AND n.canonical_id IS NULL))
    FROM rules_into(p_concept, 'existential') r, successors(r.role, p_x) e
    WHERE r.premise = (p_kb).id OR EXISTS (SELECT FROM context_of(e.y) c WHERE r.premise = ANY (c.concepts))
$$;

-- On deletion: the domain of an asserted link is never in doubt.
CREATE OR REPLACE FUNCTION asserted_domains(p_kb kb, p_x bigint, p_concept bigint) RETURNS SETOF bigint
LANGUAGE sql STABLE AS $$
    SELECT r.id
    FROM rules_into(p_concept, 'existential') r,
         LATERAL (SELECT FROM successors(r.role, p_x) WHERE asserted AND r.premise = (p_kb).id LIMIT 1) e
$$;

-- In a proof, where both ends are named.
CREATE OR REPLACE FUNCTION existential_inferences(p_kb kb, p_goal goal, p_canonical bigint, p_search search)
RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT 'existential', r.id, ARRAY[link_goal(r.role, (p_goal).x, name.id)]
               || CASE WHEN NOT is_trusting(p_search) THEN ARRAY[type_goal(r.premise, name.id)] END
    FROM existential_supports(p_kb, p_canonical, (p_goal).p) s, rule_by_id(s.rule_id) r, names_of(s.other) name
$$;

-- In a proof, where x is the witness of y. The other way round, the step is that of any witness: see witness.sql.
CREATE OR REPLACE FUNCTION existential_inferences_from_parent(p_kb kb, p_goal goal) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT 'existential', r.id,
           ARRAY[reach_goal(-r.role, (p_goal).x, (p_goal).trail),
                 type_goal(r.premise, (p_goal).x, parent_trail(p_goal))]
    FROM context_by_id(from_end(p_goal, 4)) parent, fired_existentials(p_kb, -from_end(p_goal, 3), parent.concepts) r
    WHERE r.head = (p_goal).p
$$;
