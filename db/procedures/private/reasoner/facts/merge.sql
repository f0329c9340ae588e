-- Merges equal individuals. A group reasons once, at its canonical node.

-- Union-find over the canonical ends of the equalities. Returns those that join two groups, and where each
-- canonical node that loses its place goes.
CREATE OR REPLACE FUNCTION unite(
    p_equalities equality[], OUT links equality[], OUT losers bigint[], OUT winners bigint[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_ids bigint[] := set_of(ARRAY(
        SELECT c.id FROM unnest(p_equalities) e, unnest(ARRAY[e.x, e.y]) an_end, canonical_of(an_end) c));
    v_parent integer[] := ARRAY(SELECT generate_series(1, cardinality(v_ids)));
    v_pair record;
    v_roots integer[];
    v_root integer;
BEGIN
    FOR v_pair IN
        SELECT e AS link, ARRAY[width_bucket(x.id, v_ids), width_bucket(y.id, v_ids)] AS ends
        FROM unnest(p_equalities) e, canonical_of(e.x) x, canonical_of(e.y) y
    LOOP
        FOR v_side IN 1 .. 2 LOOP
            v_root := v_pair.ends[v_side];
            WHILE v_parent[v_root] <> v_root LOOP
                v_parent[v_root] := v_parent[v_parent[v_root]];
                v_root := v_parent[v_root];
            END LOOP;
            v_roots[v_side] := v_root;
        END LOOP;
        CONTINUE WHEN v_roots[1] = v_roots[2];
        v_parent[greatest(v_roots[1], v_roots[2])] := least(v_roots[1], v_roots[2]);
        links := links || v_pair.link;
    END LOOP;

    -- A parent always comes before its child, so one pass finds every root.
    FOR v_place IN 1 .. cardinality(v_ids) LOOP
        v_parent[v_place] := v_parent[v_parent[v_place]];
        CONTINUE WHEN v_parent[v_place] = v_place;
        losers := losers || v_ids[v_place];
        winners := winners || v_ids[v_parent[v_place]];
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION edges_of_nodes(p_kb kb, p_nodes bigint[]) RETURNS edge[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_nodes) THEN
        RETURN '{}'::edge[];
    END IF;
    RETURN ARRAY(
        SELECT DISTINCT either
        FROM (SELECT a_role FROM unnest(roles_of(p_kb.id)) a_role
              WHERE EXISTS (SELECT FROM edges_with(a_role)) OFFSET 0) used,
             LATERAL (SELECT e.* FROM unnest(p_nodes) node, edges_from(used.a_role, node) e OFFSET 0) e,
             both_ways(e.role, e.x, e.y, e.asserted) either);
END
$$;

CREATE OR REPLACE FUNCTION delete_edges(p_edges edge[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM edge WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM edge WHERE role = e.role AND x = e.x AND y = e.y AND asserted = e.asserted)
        FROM unnest(p_edges) e));
END
$$;

-- Returns the equalities that were needed; the edges of the merged nodes, stored already; and what those nodes
-- take over from their new aliases.
CREATE OR REPLACE FUNCTION merge_nodes(
    p_kb kb, p_equalities equality[], OUT links equality[], OUT edges edge[], OUT typings typing[])
LANGUAGE plpgsql AS $$
DECLARE
    v_united record;
    v_winners bigint[];
    v_moved edge[];
BEGIN
    PERFORM lock_nodes(p_kb, '{}', ARRAY(SELECT unnest(ARRAY[x, y]) FROM unnest(p_equalities)));
    v_united := unite(p_equalities);
    v_winners := set_of(v_united.winners);
    v_moved := edges_of_nodes(p_kb, v_united.losers);
    IF NOT p_kb.is_whole THEN
        PERFORM lock_edges(p_kb, v_moved || edges_of_nodes(p_kb, v_winners), '{}', v_united.losers || v_winners);
    END IF;
    typings := reseeding(v_winners) || ARRAY(
        SELECT ROW(move.winner, unnest(n.given), false)::typing
        FROM unnest(v_united.losers, v_united.winners) move (loser, winner), node_by_id(move.loser) n);

    links := v_united.links;
    INSERT INTO equality SELECT * FROM unnest(links);
    INSERT INTO node AS kept (id, canonical_id)
    SELECT name.id, move.winner
    FROM unnest(v_united.losers, v_united.winners) move (loser, winner), names_of(move.loser) name
    UNION ALL
    SELECT winner, winner FROM unnest(v_winners) winner
    ON CONFLICT (id) DO UPDATE SET canonical_id = excluded.canonical_id;

    PERFORM delete_edges(v_moved);
    PERFORM store_edges(ARRAY(
        SELECT ROW(e.role, x.id, y.id, e.asserted)::edge
        FROM unnest(v_moved) e, canonical_of(e.x) x, canonical_of(e.y) y));
    UPDATE node SET context_id = NULL, given = '{}' WHERE id = ANY (v_united.losers);
    edges := edges_of_nodes(p_kb, v_winners);
    PERFORM check_groups(p_kb, v_winners, typings);
END
$$;

-- The asserted facts that have the individual as their subject or object.
CREATE OR REPLACE FUNCTION facts_asserted_of(p_kb kb, p_id bigint) RETURNS fact[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(unnest(stated), p_id, 0)::fact FROM node_by_id(p_id)
        UNION
        SELECT ROW(a.predicate, a.subject, a.object)::fact
        FROM canonical_of(p_id) c, unnest(edges_of_nodes(p_kb, ARRAY[c.id])) e, names_of(e.y) other,
             assertions_of(abs(e.role), CASE WHEN e.role > 0 THEN p_id ELSE other.id END,
                           CASE WHEN e.role > 0 THEN other.id ELSE p_id END) a
        WHERE e.asserted AND e.x = c.id);
END
$$;
