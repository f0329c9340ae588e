-- The inference rules between individuals, from premises to conclusions. Adding follows them to find what is
-- new; deleting follows the same ones to find what is in doubt. Lists of edges always hold both directions.

CREATE OR REPLACE FUNCTION both_ways(p_role bigint, p_x bigint, p_y bigint, p_asserted boolean)
RETURNS SETOF edge LANGUAGE sql IMMUTABLE AS $$
    VALUES (p_role, p_x, p_y, p_asserted), (-p_role, p_y, p_x, p_asserted)
$$;

CREATE OR REPLACE FUNCTION edges_by_role(p_edges edge[]) RETURNS TABLE (role bigint, xs bigint[], ys bigint[])
LANGUAGE sql IMMUTABLE AS $$
    SELECT role, array_agg(x), array_agg(y) FROM unnest(p_edges) GROUP BY role
$$;

-- The plain case, a value of the very datatype that a range asks for, is settled without a call.
CREATE OR REPLACE FUNCTION passes_test(p_literal literal, p_range jsonb) RETURNS boolean LANGUAGE sql STABLE
RETURN CASE WHEN p_range ->> 1 = (p_literal).datatype AND p_range ->> 0 = 'DataComplementOf'
            THEN (p_literal).space = 'invalid'
            ELSE in_data_range(p_literal, p_range) END;

-- existential (see contexts/rules.sql), from a link.
--
-- data_test:   P(x, v)   v in D   ∃P.D ⊑ B         self_test:   R(x, x)   ∃R.Self ⊑ B
--              ───────────────────────────                      ─────────────────────
--                         B(x)                                          B(x)
CREATE OR REPLACE FUNCTION types_from_edges(p_kb kb, p_edges edge[]) RETURNS typing[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_typings typing[];
BEGIN
    IF NOT has_any(p_edges) THEN
        RETURN '{}'::typing[];
    END IF;
    v_typings := ARRAY(
        SELECT ROW(x, o.head, false)::typing
        FROM (SELECT *, EXISTS (SELECT FROM qualifying_roles(p_kb, b.role)) AS qualified
              FROM edges_by_role(p_edges) b OFFSET 0) b,
        LATERAL (SELECT CASE WHEN b.qualified THEN (SELECT context_id FROM node WHERE id = e.y) END AS context_id,
                        array_agg(DISTINCT e.x) AS xs
                 FROM unnest(b.xs, b.ys) e (x, y) GROUP BY 1) alike
        LEFT JOIN LATERAL context_by_id(alike.context_id) c ON true,
        LATERAL (SELECT DISTINCT head FROM offers(p_kb, b.role, coalesce(c.concepts, ARRAY[p_kb.id]))) o,
        unnest(alike.xs) x);
    IF 'data_test' = ANY (p_kb.kinds) THEN
        v_typings := v_typings || ARRAY(
            SELECT ROW(e.x, r.head, false)::typing
            FROM edges_by_role(p_edges) b, rules_above(b.role, 'data_test') r,
                 LATERAL (SELECT e.x FROM unnest(b.xs, b.ys) e (x, y), literal_by_id(e.y) l
                          WHERE passes_test(l, r.detail) OFFSET 0) e);
    END IF;
    IF 'self_test' = ANY (p_kb.kinds) THEN
        v_typings := v_typings || ARRAY(
            SELECT ROW(e.x, r.head, false)::typing
            FROM unnest(p_edges) e, rules_above(e.role, 'self_test') r WHERE e.x = e.y);
    END IF;
    RETURN v_typings;
END
$$;

-- existential, from a concept at the far end of a link; and tell (see contexts/rules.sql).
CREATE OR REPLACE FUNCTION types_from_shifts(p_kb kb, p_shifts shift[]) RETURNS typing[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_typings typing[] := '{}'::typing[];
BEGIN
    IF has_any(p_shifts) AND has_any(p_kb.qualified_roles) THEN
        v_typings := ARRAY(
            SELECT DISTINCT ROW(e.y, concept, false)::typing
            FROM unnest(p_shifts) s,
            LATERAL (SELECT sub.role, array_agg(DISTINCT r.head) AS heads
                     FROM rules_from(array_remove(s.concepts, p_kb.id), 'existential') r, sub_roles(-r.role) sub
                     GROUP BY sub.role) towards,
            LATERAL (SELECT DISTINCT e.y FROM unnest(s.nodes) node, edges_from(towards.role, node) e) e,
            unnest(towards.heads) concept);
    END IF;
    IF has_any(p_shifts) AND 'nominal' = ANY (p_kb.kinds) THEN
        v_typings := v_typings || ARRAY(
            SELECT ROW(c.id, r.head, false)::typing
            FROM unnest(p_shifts) s, rules_from(s.concepts, 'tell') r, canonical_of(r.target) c);
    END IF;
    RETURN v_typings;
END
$$;

-- chain:   R(x, y)   S(y, z)   R ∘ S ⊑ T
--          ─────────────────────────────
--                    T(x, z)
CREATE OR REPLACE FUNCTION edges_from_edges(p_kb kb, p_edges edge[]) RETURNS edge[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_edges) OR 'chain' <> ALL (p_kb.kinds) THEN
        RETURN '{}'::edge[];
    END IF;
    RETURN ARRAY(
        SELECT made
        FROM edges_by_role(p_edges) b, rules_above(b.role, 'chain') r, sub_roles(r.second_role) second,
             LATERAL (SELECT DISTINCT e.x, onward.y
                      FROM unnest(b.xs, b.ys) e (x, y), edges_from(second.role, e.y) onward) pair,
             both_ways(r.head, pair.x, pair.y, false) made);
END
$$;

-- value:   A(x)   A ⊑ ∃R.{a}         self:   A(x)   A ⊑ ∃R.Self
--          ─────────────────                 ──────────────────
--               R(x, a)                           R(x, x)
CREATE OR REPLACE FUNCTION edges_from_shifts(p_kb kb, p_shifts shift[]) RETURNS edge[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_shifts) OR NOT p_kb.kinds && '{value,self}' THEN
        RETURN '{}'::edge[];
    END IF;
    RETURN ARRAY(
        SELECT made
        FROM unnest(p_shifts) s, all_rules_from(s.concepts) r, canonical_of(r.target) c, unnest(s.nodes) node,
             both_ways(r.role, node, coalesce(c.id, node), false) made
        WHERE r.kind IN ('value', 'self'));
END
$$;

-- The at-most and key rules that these changes bear on, each with the individual x that it constrains.
CREATE OR REPLACE FUNCTION constraints_touched(p_kb kb, p_edges edge[], p_shifts shift[])
RETURNS TABLE (x bigint, constraint_rule rule) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT touched.x, r
    FROM (
        SELECT unnest(b.xs), r.id
        FROM edges_by_role(p_edges) b, super_roles(b.role) s,
             LATERAL (SELECT id FROM rule
                      WHERE role = s.role AND kind IN ('at_most_one', 'at_most_one_value', 'key') OFFSET 0) r
        UNION
        -- A premise of owl:Thing is always met, so only an edge can make a difference.
        SELECT unnest(s.nodes), r.id
        FROM unnest(p_shifts) s, all_rules_from(array_remove(s.concepts, p_kb.id)) r
        WHERE r.kind IN ('at_most_one', 'at_most_one_value', 'key')
        UNION
        SELECT e.y, r.id
        FROM unnest(p_shifts) s, unnest(array_remove(s.concepts, p_kb.id)) concept,
             rules_into(concept, 'at_most_one') r,
             LATERAL (SELECT e.y FROM unnest(s.nodes) node, successors(-r.role, node) e OFFSET 0) e
    ) touched (x, rule_id), rule_by_id(touched.rule_id) r
    WHERE r.premise = p_kb.id OR EXISTS (SELECT FROM context_of(touched.x) c WHERE r.premise = ANY (c.concepts));
END
$$;

-- A node, or a literal and the others with its value.
CREATE OR REPLACE FUNCTION equal_terms(p_id bigint) RETURNS TABLE (id bigint) LANGUAGE sql STABLE AS $$
    SELECT p_id
    UNION ALL
    SELECT other.id FROM literal_by_id(p_id) l, literals_by_value(l.kb_id, l.value_digest) other WHERE other.id <> p_id
$$;

-- at_most_one_value:   A(x)   P(x, v)   P(x, w)   v ≠ w   A ⊑ ≤1 P
--                      ───────────────────────────────────────────
--                                          ⊥
CREATE OR REPLACE FUNCTION rival_values(p_rule rule, p_x bigint) RETURNS TABLE (ids bigint[]) LANGUAGE sql STABLE AS $$
    SELECT (array_agg(id))[:2]
    FROM (SELECT DISTINCT ON (l.value_digest) l.id
          FROM successors((p_rule).role, p_x) e, literal_by_id(e.y) l
          WHERE has_known_value(l.space) AND in_data_range(l, (p_rule).detail)) value
    HAVING count(*) > 1
$$;

-- disjoint_roles:   R(x, y)   S(x, y)   R ⊓ S ⊑ ⊥
--                   ─────────────────────────────
--                                 ⊥
CREATE OR REPLACE FUNCTION clashes(p_kb kb, p_edges edge[], p_shifts shift[]) RETURNS typing[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_nodes bigint[] := '{}'::bigint[];
BEGIN
    IF 'disjoint_roles' = ANY (p_kb.kinds) THEN
        v_nodes := ARRAY(
            SELECT e.x
            FROM edges_by_role(p_edges) b, rules_above(b.role, 'disjoint_roles') r, unnest(b.xs, b.ys) e (x, y)
            WHERE EXISTS (SELECT FROM equal_terms(e.y) t, connections(r.second_role, e.x, t.id)));
    END IF;
    IF 'at_most_one_value' = ANY (p_kb.kinds) THEN
        v_nodes := v_nodes || ARRAY(
            SELECT t.x FROM constraints_touched(p_kb, p_edges, p_shifts) t, rival_values(t.constraint_rule, t.x)
            WHERE (t.constraint_rule).kind = 'at_most_one_value');
    END IF;
    RETURN CASE WHEN has_any(v_nodes) THEN ARRAY(SELECT ROW(unnest(v_nodes), nothing(), false)::typing) END;
END
$$;
