-- Runs the rules between individuals, from premises to conclusions. Adding follows them to find what is new; deleting
-- follows the same ones to find what is in doubt. Lists of edges always hold both directions.

CREATE OR REPLACE FUNCTION both_ways(p_role bigint, p_x bigint, p_y bigint, p_asserted boolean)
RETURNS SETOF edge LANGUAGE sql IMMUTABLE AS $$
    VALUES (p_role, p_x, p_y, p_asserted), (-p_role, p_y, p_x, p_asserted)
$$;

CREATE OR REPLACE FUNCTION edges_as_named(p_facts fact[]) RETURNS edge[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT e FROM unnest(p_facts) f, both_ways(f.predicate, f.subject, f.object, true) e WHERE f.object <> 0);
END
$$;

CREATE OR REPLACE FUNCTION edges_by_role(p_edges edge[]) RETURNS TABLE (role bigint, xs bigint[], ys bigint[])
LANGUAGE sql IMMUTABLE AS $$
    SELECT role, array_agg(x), array_agg(y) FROM unnest(p_edges) GROUP BY role
$$;

CREATE OR REPLACE FUNCTION types_from_edges(p_kb kb, p_edges edge[]) RETURNS typing[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_typings typing[];
BEGIN
    IF NOT has_any(p_edges) THEN
        RETURN '{}'::typing[];
    END IF;
    v_typings := ARRAY(SELECT ROW(t.*, false)::typing FROM existential_from_edges(p_kb, p_edges) t);
    IF 'data_test' = ANY (p_kb.kinds) THEN
        v_typings := v_typings || ARRAY(SELECT ROW(t.*, false)::typing FROM data_test_from_edges(p_edges) t);
    END IF;
    IF 'self_test' = ANY (p_kb.kinds) THEN
        v_typings := v_typings || ARRAY(SELECT ROW(t.*, false)::typing FROM self_test_from_edges(p_edges) t);
    END IF;
    RETURN v_typings;
END
$$;

CREATE OR REPLACE FUNCTION types_from_shifts(p_kb kb, p_shifts shift[]) RETURNS typing[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_typings typing[] := '{}'::typing[];
BEGIN
    IF has_any(p_shifts) AND has_any(p_kb.qualified_roles) THEN
        v_typings := ARRAY(SELECT ROW(t.*, false)::typing FROM existential_from_shifts(p_kb, p_shifts) t);
    END IF;
    IF has_any(p_shifts) AND 'nominal' = ANY (p_kb.kinds) THEN
        v_typings := v_typings || ARRAY(SELECT ROW(t.*, false)::typing FROM tell_from_shifts(p_shifts) t);
    END IF;
    RETURN v_typings;
END
$$;

-- The concepts that rules give to these canonical nodes by name.
CREATE OR REPLACE FUNCTION stated_about(p_kb kb, p_nodes bigint[]) RETURNS typing[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(node, given.concept, false)::typing
        FROM unnest(p_nodes) node,
             LATERAL (SELECT * FROM member_concepts(node) UNION ALL SELECT * FROM told_concepts(p_kb, node)) given);
END
$$;

CREATE OR REPLACE FUNCTION edges_from_edges(p_kb kb, p_edges edge[]) RETURNS edge[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_edges) OR 'chain' <> ALL (p_kb.kinds) THEN
        RETURN '{}'::edge[];
    END IF;
    RETURN ARRAY(SELECT e FROM chain_from_edges(p_edges) e);
END
$$;

CREATE OR REPLACE FUNCTION edges_from_shifts(p_kb kb, p_shifts shift[]) RETURNS edge[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_shifts) OR NOT has_rules_that(p_kb, 'links_its_subject') THEN
        RETURN '{}'::edge[];
    END IF;
    RETURN ARRAY(SELECT e FROM value_from_shifts(p_shifts) e);
END
$$;

-- The constraints that these changes bear on, each with the individual x that it constrains.
CREATE OR REPLACE FUNCTION constraints_touched(p_kb kb, p_edges edge[], p_shifts shift[])
RETURNS TABLE (x bigint, constraint_rule rule) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT touched.x, r
    FROM (
        SELECT unnest(b.xs), r.id FROM edges_by_role(p_edges) b, constraints_above(b.role) r
        UNION
        -- A premise of owl:Thing is always met, so only an edge can make a difference.
        SELECT unnest(s.nodes), r.id
        FROM unnest(p_shifts) s, all_rules_from(array_remove(s.concepts, p_kb.id)) r
        WHERE r.kind = ANY (kinds_that('constrains'))
        UNION
        SELECT * FROM at_most_one_from_fillers(p_kb, p_shifts)
    ) touched (x, rule_id), rule_by_id(touched.rule_id) r
    WHERE r.premise = p_kb.id OR EXISTS (SELECT FROM context_of(touched.x) c WHERE r.premise = ANY (c.concepts));
END
$$;

CREATE OR REPLACE FUNCTION equalities_from(p_kb kb, p_edges edge[], p_shifts shift[]) RETURNS equality[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        WITH constrained AS MATERIALIZED (
            SELECT t.x, t.constraint_rule AS r FROM constraints_touched(p_kb, p_edges, p_shifts) t
            WHERE p_kb.kinds && kinds_that('constrains', 'equates')
        ), pair (x, y, rule_id, via) AS MATERIALIZED (
            SELECT e.* FROM constrained c, at_most_one_equalities(p_kb, c.r, c.x) e WHERE (c.r).kind = 'at_most_one'
            UNION ALL
            SELECT c.x, key_partner(c.r, c.x), (c.r).id, NULL
            FROM (SELECT DISTINCT ON (x, (r).axiom_id) * FROM constrained WHERE (r).kind = 'key') c
            UNION ALL
            SELECT * FROM nominal_from_shifts(p_shifts)
        )
        SELECT ROW(p.*)::equality FROM pair p WHERE p.x <> p.y);
END
$$;

-- The groups whose equalities may rest on these edges or concepts, which must still be stored.
CREATE OR REPLACE FUNCTION groups_shaken(p_kb kb, p_edges edge[], p_shifts shift[]) RETURNS bigint[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        WITH constrained AS MATERIALIZED (
            SELECT t.x, t.constraint_rule AS r FROM constraints_touched(p_kb, p_edges, p_shifts) t
        ), suspect (id) AS (
            SELECT s.node FROM constrained c, at_most_one_suspects(c.r, c.x) s WHERE (c.r).kind = 'at_most_one'
            UNION
            SELECT x FROM constrained WHERE (r).kind = 'key'
            UNION
            SELECT x FROM nominal_from_shifts(p_shifts)
        )
        SELECT n.id FROM suspect s, node_by_id(s.id) n WHERE n.canonical_id IS NOT NULL);
END
$$;

CREATE OR REPLACE FUNCTION clashes(p_kb kb, p_edges edge[], p_shifts shift[]) RETURNS typing[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_nodes bigint[] := '{}'::bigint[];
BEGIN
    IF 'disjoint_roles' = ANY (p_kb.kinds) THEN
        v_nodes := ARRAY(SELECT node FROM disjoint_roles_from_edges(p_edges));
    END IF;
    IF 'at_most_one_value' = ANY (p_kb.kinds) THEN
        v_nodes := v_nodes || ARRAY(
            SELECT t.x FROM constraints_touched(p_kb, p_edges, p_shifts) t, rival_values(t.constraint_rule, t.x)
            WHERE (t.constraint_rule).kind = 'at_most_one_value');
    END IF;
    RETURN CASE WHEN has_any(v_nodes) THEN ARRAY(SELECT ROW(unnest(v_nodes), nothing(), false)::typing) END;
END
$$;

-- Where axioms name individuals, or use the top property, facts are copied into rules so that contexts see them.
-- This adds the copies that are missing after these changes, with their consequences.
CREATE OR REPLACE FUNCTION inform_contexts(p_kb kb, p_touches touch[]) RETURNS touch[] LANGUAGE plpgsql AS $$
BEGIN
    IF NOT contexts_read_facts(p_kb) THEN
        RETURN '{}'::touch[];
    END IF;
    RETURN extend_rules(p_kb, ARRAY(SELECT r FROM finished_rules(p_kb.id, 'fact', ARRAY(
        SELECT copy FROM missing_nominal_copies(touched(p_touches, 'node')) copy
        UNION ALL
        SELECT copy FROM missing_global_copies(p_kb) copy)) r));
END
$$;
