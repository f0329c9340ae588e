-- What a change of facts locks, so that it sees every other change that bears on it, or is seen by it.
--
-- The premises of a rule meet at one individual. A writer has a shared lock on the node of each individual whose
-- classes or links it builds on. It has an exclusive one where it changes the classes or puts them in doubt, and
-- where a link of its own may be joined with another's. Updating a node locks it so too. A link's flags and clashes
-- depend on all links between its ends, so the writer also claims that pair.
--
-- A group of equals is locked at its canonical node.

CREATE OR REPLACE FUNCTION canonical_ids(p_kb kb, p_ids bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_equality(p_kb) THEN
        RETURN p_ids;
    END IF;
    RETURN ARRAY(SELECT c.id FROM unnest(p_ids) wanted, canonical_of(wanted) c);
END
$$;

-- In the order of their ids. Ids that have no node are passed over.
CREATE OR REPLACE FUNCTION lock_nodes(p_kb kb, p_shared bigint[], p_exclusive bigint[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_ids bigint[] := p_exclusive || p_shared;
    v_locked bigint[];
    v_wanted bigint[];
BEGIN
    IF p_kb.is_whole OR NOT has_any(v_ids) THEN
        RETURN;
    END IF;
    -- Again if a group has changed while we waited.
    LOOP
        v_wanted := canonical_ids(p_kb, v_ids);
        EXIT WHEN v_wanted = v_locked;
        PERFORM CASE WHEN w.place <= cardinality(p_exclusive) THEN (SELECT 1 FROM node WHERE id = w.id FOR UPDATE)
                     ELSE (SELECT 1 FROM node WHERE id = w.id FOR SHARE) END
        FROM (SELECT DISTINCT ON (id) * FROM unnest(v_wanted) WITH ORDINALITY w (id, place) ORDER BY id, place) w;
        v_locked := v_wanted;
    END LOOP;
    IF has_fixed_snapshot() THEN
        PERFORM check_snapshot(p_kb);
    END IF;
END
$$;

-- The nodes to which these typings would be new.
CREATE OR REPLACE FUNCTION changing_nodes(p_typings typing[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT n.id FROM unnest(p_typings) t, node_by_id(t.node) n
        WHERE (t.concept = ANY (CASE WHEN t.stated THEN n.stated ELSE n.given END)) IS NOT TRUE);
END
$$;

CREATE OR REPLACE FUNCTION lock_typings(p_kb kb, p_typings typing[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF NOT p_kb.is_whole THEN
        PERFORM lock_nodes(p_kb, ARRAY(SELECT node FROM unnest(p_typings)), changing_nodes(p_typings));
    END IF;
END
$$;

-- The nodes at which a rule joins these edges with others.
CREATE OR REPLACE FUNCTION joining_nodes(p_kb kb, p_edges edge[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_rules_that(p_kb, 'joins_edges') THEN
        RETURN '{}'::bigint[];
    END IF;
    RETURN ARRAY(
        SELECT * FROM chain_middles(p_edges)
        UNION ALL
        SELECT unnest(b.xs) FROM edges_by_role(p_edges) b WHERE EXISTS (SELECT FROM constraints_above(b.role)));
END
$$;

CREATE OR REPLACE FUNCTION pair_key(p_x bigint, p_y bigint) RETURNS text LANGUAGE sql IMMUTABLE
RETURN least(p_x, p_y)::text || ' ' || greatest(p_x, p_y)::text;

-- For edges that come or go. Nodes that the caller needs too are locked in the same order.
CREATE OR REPLACE FUNCTION lock_edges(
    p_kb kb, p_edges edge[], p_shared bigint[] DEFAULT '{}', p_exclusive bigint[] DEFAULT '{}')
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF p_kb.is_whole THEN
        RETURN;
    ELSIF NOT has_any(p_edges) THEN
        PERFORM lock_nodes(p_kb, p_shared, p_exclusive);
        RETURN;
    END IF;
    p_exclusive := p_exclusive || joining_nodes(p_kb, p_edges);
    PERFORM lock_nodes(p_kb, p_shared || ARRAY(SELECT x FROM unnest(p_edges)), p_exclusive);
    -- No other writer can be at a pair that has an exclusive end.
    PERFORM claim(p_kb, ARRAY(
        SELECT pair_key(x.id, y.id)
        FROM unnest(p_edges) e, canonical_of(e.x) x, canonical_of(e.y) y
        WHERE e.role > 0 AND e.x NOT IN (SELECT unnest(p_exclusive)) AND e.y NOT IN (SELECT unnest(p_exclusive))
        UNION ALL
        SELECT * FROM disjoint_values(p_kb, p_edges)));
END
$$;

-- For the rules that join these stored edges and concepts somewhere else than at their own nodes.
CREATE OR REPLACE FUNCTION lock_equalities(p_kb kb, p_edges edge[], p_shifts shift[]) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    IF p_kb.is_whole OR NOT has_equality(p_kb) THEN
        RETURN;
    END IF;
    PERFORM lock_nodes(p_kb, ARRAY(SELECT r.target FROM unnest(p_shifts) s, rules_from(s.concepts, 'value') r),
                       ARRAY(SELECT z FROM at_most_one_from_fillers(p_kb, p_shifts)));
    IF 'key' = ANY (p_kb.kinds) THEN
        PERFORM claim(p_kb, ARRAY(
            SELECT tuple FROM constraints_touched(p_kb, p_edges, p_shifts) t, key_tuples(t.constraint_rule, t.x)
            WHERE (t.constraint_rule).kind = 'key'));
    END IF;
END
$$;

-- Takes the locks that these facts are likely to need, all at once: two writers who each go from a shared lock to an
-- exclusive one deadlock. p_newcomers are no one else's to see.
CREATE OR REPLACE FUNCTION lock_facts(p_kb kb, p_going fact[], p_coming fact[], p_newcomers bigint[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_going edge[];
    v_coming edge[];
BEGIN
    IF p_kb.is_whole THEN
        RETURN;
    END IF;
    v_going := edges_as_named(p_going);
    v_coming := edges_as_named(p_coming);
    PERFORM lock_edges(p_kb, v_going || v_coming, ARRAY(SELECT subject FROM unnest(p_coming)),
        p_newcomers || changing_nodes(stated_typings(p_coming) || types_from_edges(p_kb, v_coming)) || ARRAY(
            SELECT subject FROM unnest(p_going) WHERE object = 0
            UNION ALL
            SELECT n.id FROM unnest(v_going) e, node_by_id(e.x) n
            WHERE NOT EXISTS (SELECT FROM edges_from(e.role, e.x) other WHERE other.asserted AND other.y <> e.y)));
END
$$;

-- Whether the concept is the domain of an asserted link that now cannot go before we end. Then a node that loses
-- another such link, as a popular one does all the time, needs no exclusive lock.
CREATE OR REPLACE FUNCTION pin_domain(p_kb kb, p_node bigint, p_concept bigint, p_going edge DEFAULT NULL)
RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM node_by_id(p_node) n, rules_into(p_concept, 'existential') r, sub_roles(r.role) s, LATERAL (
            SELECT FROM edge
            WHERE role = s.role AND x = p_node AND asserted AND r.premise = p_kb.id AND edge IS DISTINCT FROM p_going
            LIMIT 1 FOR KEY SHARE SKIP LOCKED) e
        WHERE n.canonical_id IS NULL);
END
$$;
