-- The rules of forward.sql, from a conclusion to the premises that hold. Deleting uses them to find what
-- still follows, and explanations to find why.

-- The ways in which a concept comes to a canonical node from outside: a rule, the node or literal at the
-- other end, and the edge to it. A `firm` one rests on assertions alone, so for a node without equals it
-- cannot be part of a cycle.
CREATE OR REPLACE FUNCTION type_supports(p_kb kb, p_x bigint, p_concept bigint)
RETURNS TABLE (rule_id bigint, other bigint, role bigint, asserted boolean, firm boolean) LANGUAGE sql STABLE AS $$
    SELECT r.id, e.y, e.role, e.asserted, e.asserted AND (r.premise = (p_kb).id
               OR EXISTS (SELECT FROM node_by_id(e.y) n WHERE r.premise = ANY (n.stated) AND n.canonical_id IS NULL))
    FROM rules_into(p_concept, 'existential') r, successors(r.role, p_x) e
    WHERE r.premise = (p_kb).id OR EXISTS (SELECT FROM context_of(e.y) c WHERE r.premise = ANY (c.concepts))
    UNION ALL
    SELECT r.id, e.y, e.role, e.asserted, e.asserted
    FROM rules_into(p_concept, 'data_test') r, successors(r.role, p_x) e, literal_by_id(e.y) l
    WHERE 'data_test' = ANY ((p_kb).kinds) AND passes_test(l, r.detail)
    UNION ALL
    SELECT r.id, e.y, e.role, e.asserted, false
    FROM rules_into(p_concept, 'self_test') r, connections(r.role, p_x, p_x) e
    WHERE 'self_test' = ANY ((p_kb).kinds)
    UNION ALL
    SELECT r.id, name.id, NULL, false, true
    FROM names_of(p_x) name, rules_about(name.id, 'member') r
    WHERE 'member' = ANY ((p_kb).kinds) AND r.head = p_concept
    UNION ALL
    SELECT r.id, n.id, NULL, false, false
    FROM names_of(p_x) name, rules_about(name.id, 'tell') r, contexts_with(ARRAY[r.premise]) c, nodes_in(c.id) n
    WHERE 'nominal' = ANY ((p_kb).kinds) AND r.head = p_concept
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

-- The ways in which an edge is derived: a rule, and the middle of its chain or the node that has its premise.
CREATE OR REPLACE FUNCTION edge_supports(p_kb kb, p_role bigint, p_x bigint, p_y bigint)
RETURNS TABLE (rule_id bigint, via bigint) LANGUAGE sql STABLE AS $$
    SELECT r.id, m.y FROM rules_into(p_role, 'chain') r, middles(r.role, p_x, r.second_role, p_y) m
    UNION ALL
    SELECT r.id, e.x
    FROM both_ways(p_role, p_x, p_y, false) e, context_of(e.x) c, all_rules_from(c.concepts) r,
         canonical_of(r.target) target
    WHERE (p_kb).kinds && '{value,self}' AND r.kind IN ('value', 'self') AND r.role = e.role
      AND coalesce(target.id, e.x) = e.y
$$;
