-- Changes what nodes start from, and so their contexts.

-- The classes asserted of a canonical node under any of its names; a class may come more than once.
CREATE OR REPLACE FUNCTION pooled_classes(p_node node) RETURNS TABLE (classes bigint[]) LANGUAGE sql STABLE AS $$
    SELECT CASE WHEN (p_node).canonical_id IS NULL THEN coalesce((p_node).stated, '{}')
                ELSE ARRAY(SELECT unnest(m.stated) FROM group_members((p_node).canonical_id) m) END
    OFFSET 0
$$;

-- A class asserted of a node that has equals is noted at that name, and counts for the canonical node.
CREATE OR REPLACE FUNCTION state_at_aliases(p_typings typing[]) RETURNS typing[] LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO node AS kept (id, stated)
    SELECT n.id, array_agg(t.concept) FROM unnest(p_typings) t, node_by_id(t.node) n
    WHERE t.stated AND n.canonical_id IS NOT NULL
    GROUP BY n.id
    ON CONFLICT (id) DO UPDATE SET stated = set_of(kept.stated || excluded.stated);

    RETURN ARRAY(
        SELECT CASE WHEN n.canonical_id IS NULL THEN t
                    ELSE ROW(n.canonical_id, CASE WHEN NOT t.stated THEN t.concept END, false)::typing END
        FROM unnest(p_typings) t LEFT JOIN LATERAL node_by_id(t.node) n ON true);
END
$$;

-- Adds to the nodes' seeds, creating the nodes if need be. Returns one shift, perhaps of no concepts, for each
-- set of nodes that changed alike.
CREATE OR REPLACE FUNCTION grow_nodes(p_kb kb, p_typings typing[]) RETURNS shift[] LANGUAGE plpgsql AS $$
DECLARE
    v_groups node_group[];
    v_group node_group;
    v_context bigint;
    v_gained bigint[];
    v_shifts shift[];
BEGIN
    IF NOT has_any(p_typings) THEN
        RETURN '{}'::shift[];
    END IF;
    PERFORM lock_typings(p_kb, p_typings);
    IF has_equality(p_kb) THEN
        p_typings := state_at_aliases(p_typings);
    END IF;

    v_groups := ARRAY(
        WITH addition AS (
            SELECT node, bool_or(concept IS NULL) AS forced,
                   array_agg(DISTINCT concept) FILTER (WHERE stated) AS stated,
                   array_agg(DISTINCT concept) FILTER (WHERE NOT stated AND concept IS NOT NULL) AS given
            FROM unnest(p_typings) GROUP BY node
        ), alike AS (
            SELECT array_agg(a.node) AS nodes, n.stated || a.stated AS stated, n.given || a.given AS given,
                   pool.classes, n.context_id, n.id IS NOT NULL AS is_stored
            FROM addition a LEFT JOIN LATERAL node_by_id(a.node) n ON true, pooled_classes(n) pool
            WHERE a.forced OR n.id IS NULL OR NOT a.stated <@ n.stated OR NOT a.given <@ n.given
            GROUP BY 2, 3, 4, 5, 6
        )
        SELECT ROW(nodes, set_of(stated), set_of(given), set_of(p_kb.id || classes || stated || given),
                   context_id, is_stored)::node_group
        FROM alike);
    IF NOT has_any(v_groups) THEN
        RETURN '{}'::shift[];
    END IF;
    PERFORM ensure_contexts(p_kb, ARRAY(SELECT ROW(seed)::concept_set FROM unnest(v_groups)));

    FOREACH v_group IN ARRAY v_groups LOOP
        SELECT after.id,
               CASE WHEN after.id = v_group.context_id THEN '{}' ELSE minus(after.concepts, before.concepts) END
        INTO v_context, v_gained
        FROM context_by_seed(v_group.seed) after LEFT JOIN LATERAL context_by_id(v_group.context_id) before ON true;
        IF v_group.is_stored THEN
            UPDATE node SET context_id = v_context, stated = v_group.stated, given = v_group.given
            WHERE id = ANY (v_group.nodes);
        ELSE
            INSERT INTO node (id, context_id, stated, given)
            SELECT unnest(v_group.nodes), v_context, v_group.stated, v_group.given;
        END IF;
        v_shifts := v_shifts || ROW(v_group.nodes, v_gained)::shift;
    END LOOP;
    RETURN v_shifts;
END
$$;

CREATE OR REPLACE FUNCTION reseeding(p_nodes bigint[]) RETURNS typing[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT ROW(node, NULL, false)::typing FROM unnest(p_nodes) node);
END
$$;

-- All the concepts of these nodes, and of all nodes in these contexts, as if they had just come or gone.
CREATE OR REPLACE FUNCTION whole_shifts(p_nodes bigint[], p_contexts bigint[]) RETURNS shift[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_nodes) AND NOT has_any(p_contexts) THEN
        RETURN '{}'::shift[];
    END IF;
    RETURN ARRAY(
        SELECT ROW(alike.nodes, c.concepts)::shift
        FROM (SELECT context_id, array_agg(id) AS nodes
              FROM (SELECT n.id, n.context_id FROM unnest(p_nodes) wanted, node_by_id(wanted) n
                    UNION
                    SELECT n.id, n.context_id FROM unnest(p_contexts) wanted, nodes_in(wanted) n) n
              GROUP BY context_id) alike,
             context_by_id(alike.context_id) c);
END
$$;
