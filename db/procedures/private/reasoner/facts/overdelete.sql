-- The first half of delete-and-rederive: takes out whatever may rest on what was deleted. Contexts, rules and
-- groups stay as they were until it is done, so every old derivation can still be followed.

-- What a node has whatever happens to others: its asserted classes, and the domains of its asserted links.
-- A group has nothing for certain, since its equalities may rest on what is being lost.
CREATE OR REPLACE FUNCTION firm_seed(p_kb kb, p_id bigint) RETURNS TABLE (seed bigint[]) LANGUAGE sql STABLE AS $$
    SELECT ARRAY(
        SELECT unnest((p_kb).id || CASE WHEN n.canonical_id IS NULL THEN n.stated END)
        UNION
        SELECT concept FROM unnest(n.given) concept
        WHERE n.canonical_id IS NULL AND EXISTS (SELECT FROM asserted_domains(p_kb, p_id, concept))
        ORDER BY 1)
    FROM node_by_id(p_id) n
$$;

-- Narrows losses to the concepts that others can rest on, and that the node does not keep for certain.
CREATE OR REPLACE FUNCTION real_doubts(p_kb kb, p_losses shift[]) RETURNS shift[] LANGUAGE plpgsql AS $$
DECLARE
    v_groups node_group[];
BEGIN
    v_groups := ARRAY(
        WITH visible AS MATERIALIZED (
            SELECT s.nodes, ARRAY(
                SELECT premise FROM all_rules_from(s.concepts) WHERE kind = ANY (kinds_that('concerns_others'))
                UNION
                SELECT filler FROM rules_with_filler(s.concepts, 'at_most_one') WHERE has_equality(p_kb)) AS concepts
            FROM unnest(p_losses) s
        )
        SELECT ROW(array_agg(node), NULL, v.concepts, f.seed, NULL, true)::node_group
        FROM (SELECT * FROM visible WHERE has_any(concepts) OFFSET 0) v, unnest(v.nodes) node, firm_seed(p_kb, node) f
        GROUP BY v.concepts, f.seed);
    IF NOT has_any(v_groups) THEN
        RETURN '{}'::shift[];
    END IF;
    PERFORM ensure_contexts(p_kb, ARRAY(SELECT ROW(seed)::concept_set FROM unnest(v_groups)));
    RETURN ARRAY(
        SELECT ROW(g.nodes, minus(g.given, firm.concepts))::shift
        FROM unnest(v_groups) g, context_by_seed(g.seed) firm
        WHERE NOT g.given <@ firm.concepts);
END
$$;

-- Takes the suspects out of their nodes' given concepts, and returns the ones that were there. A stated suspect
-- has left its node already. With p_trusting, one that has a firm support stays.
CREATE OR REPLACE FUNCTION shrink_nodes(p_kb kb, p_suspects typing[], p_trusting boolean) RETURNS typing[]
LANGUAGE plpgsql AS $$
DECLARE
    v_lost typing[];
BEGIN
    IF NOT p_kb.is_whole THEN
        p_suspects := ARRAY(
            SELECT ROW(s.*)::typing FROM (SELECT DISTINCT * FROM unnest(p_suspects)) s
            WHERE s.stated OR NOT pin_domain(p_kb, s.node, s.concept));
        PERFORM lock_nodes(p_kb, '{}', ARRAY(SELECT node FROM unnest(p_suspects)));
    END IF;
    WITH lost AS MATERIALIZED (
        SELECT s.*
        FROM (SELECT DISTINCT * FROM unnest(p_suspects)) s, node_by_id(s.node) n
        WHERE CASE WHEN s.stated THEN true
                   WHEN s.concept <> ALL (n.given) THEN false
                   ELSE NOT (p_trusting AND n.canonical_id IS NULL
                             AND EXISTS (SELECT FROM type_supports(p_kb, s.node, s.concept) WHERE firm)) END
    ), stored AS (
        INSERT INTO node AS kept (id, given)
        SELECT node, array_agg(concept) FROM lost WHERE NOT stated GROUP BY node
        ON CONFLICT (id) DO UPDATE SET given = minus(kept.given, excluded.given)
    )
    SELECT array_agg(ROW(l.*)::typing) INTO v_lost FROM lost l;
    RETURN v_lost;
END
$$;

CREATE OR REPLACE FUNCTION stored_among(p_edges edge[]) RETURNS edge[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_edges) THEN
        RETURN '{}'::edge[];
    END IF;
    RETURN ARRAY(
        SELECT stored
        FROM (SELECT DISTINCT * FROM unnest(p_edges)) e, edges_between(e.role, e.x, e.y) stored
        WHERE stored.asserted = e.asserted);
END
$$;

-- p_groups are canonical nodes whose equalities are in doubt. p_trusting is false when rules are going too,
-- since a firm support might be one of them.
CREATE OR REPLACE FUNCTION overdelete(
    p_kb kb, p_edges edge[], p_suspects typing[], p_doubts shift[], p_groups bigint[], p_trusting boolean)
RETURNS SETOF touch LANGUAGE plpgsql AS $$
DECLARE
    v_dissolved bigint[] := '{}'::bigint[];
    v_next_edges edge[];
    v_lost typing[];
    v_losses shift[];
    v_matched fact[];
BEGIN
    WHILE has_any(p_edges) OR has_any(p_suspects) OR has_any(p_doubts) OR has_any(p_groups) LOOP
        IF has_any(p_groups) THEN
            PERFORM lock_nodes(p_kb, '{}', p_groups);
            p_groups := canonical_ids(p_kb, p_groups);
            v_dissolved := v_dissolved || p_groups;
            RETURN QUERY
            SELECT a_kind, NULL::bigint, canonical, NULL::bigint, NULL::bigint[]
            FROM unnest(p_groups) canonical, unnest('{dissolved,node}'::touch_kind[]) a_kind
            UNION ALL
            SELECT 'doubted', NULL, canonical, NULL, c.concepts FROM unnest(p_groups) canonical, context_of(canonical) c
            UNION ALL
            SELECT 'parted', NULL, e.x, e.y, NULL
            FROM unnest(p_groups) canonical, group_members(canonical) m,
                 LATERAL (SELECT * FROM equality WHERE x = m.id OFFSET 0) e;
            UPDATE node SET given = '{}' WHERE id = ANY (p_groups);
            p_edges := p_edges || edges_of_nodes(p_kb, p_groups);
            p_doubts := p_doubts || whole_shifts(p_groups, '{}');
        END IF;

        -- Conclusions are drawn before the edges go, since two of them may be premises together.
        PERFORM lock_edges(p_kb, p_edges);
        p_edges := stored_among(p_edges);
        PERFORM lock_equalities(p_kb, p_edges, p_doubts);
        v_matched := CASE WHEN has_clauses(p_kb) THEN matched_facts(p_kb, 'doubt', p_edges, p_doubts) END;
        p_suspects := p_suspects || types_from_edges(p_kb, p_edges) || types_from_shifts(p_kb, p_doubts)
                   || given_typings(v_matched);
        v_next_edges := edges_from_edges(p_kb, p_edges) || edges_from_shifts(p_kb, p_doubts)
            || derived_edges(v_matched);
        p_groups := CASE WHEN has_equality(p_kb) THEN minus(groups_shaken(p_kb, p_edges, p_doubts), v_dissolved) END;
        IF has_any(p_edges) THEN
            PERFORM delete_edges(p_edges);
            RETURN QUERY
            SELECT * FROM facts_touched(p_kb, p_edges)
            UNION ALL
            SELECT CASE WHEN asserted THEN 'unasserted'::touch_kind ELSE 'underived' END, role, x, y, NULL
            FROM unnest(p_edges) WHERE role > 0;
        END IF;

        p_edges := v_next_edges;
        p_doubts := '{}';
        CONTINUE WHEN NOT has_any(p_suspects);
        IF has_echoes(p_kb) THEN
            RETURN QUERY
                SELECT 'echo'::touch_kind, NULL::bigint, node, NULL::bigint, NULL::bigint[] FROM unnest(p_suspects);
        END IF;
        v_lost := shrink_nodes(p_kb, p_suspects, p_trusting);
        p_suspects := '{}';
        CONTINUE WHEN NOT has_any(v_lost);

        v_losses := ARRAY(
            SELECT ROW(alike.nodes, dependents(p_kb, c, alike.concepts))::shift
            FROM (SELECT n.context_id, l.concepts, array_agg(l.node) AS nodes
                  FROM (SELECT node, array_agg(DISTINCT concept) AS concepts FROM unnest(v_lost) GROUP BY node) l,
                       node_by_id(l.node) n
                  GROUP BY 1, 2) alike,
                 context_by_id(alike.context_id) c);
        RETURN QUERY
        SELECT 'ungiven'::touch_kind, concept, node, NULL::bigint, NULL::bigint[] FROM unnest(v_lost) WHERE NOT stated
        UNION ALL
        SELECT a_kind, NULL, unnest(nodes), NULL, CASE a_kind WHEN 'doubted' THEN concepts END
        FROM unnest(v_losses), unnest('{doubted,node}'::touch_kind[]) a_kind;
        p_doubts := real_doubts(p_kb, v_losses);
    END LOOP;
END
$$;
