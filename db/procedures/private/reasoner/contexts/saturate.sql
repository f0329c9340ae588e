-- Creates contexts and brings them to their fixed point, all at once.

CREATE OR REPLACE FUNCTION root_of(p_kb bigint, p_seed bigint[]) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN CASE WHEN unnamed() = ANY (p_seed) AND cardinality(p_seed) <= 3
            THEN nullif(coalesce((array_remove(array_remove(p_seed, unnamed()), p_kb))[1], p_kb), nothing()) END;

CREATE OR REPLACE FUNCTION root_seed(p_kb bigint, p_concept bigint) RETURNS bigint[] LANGUAGE sql IMMUTABLE
RETURN CASE WHEN p_concept = p_kb THEN ARRAY[unnamed(), p_kb]
            WHEN p_concept < p_kb THEN ARRAY[p_concept, unnamed(), p_kb]
            ELSE ARRAY[unnamed(), p_kb, p_concept] END;

-- A call, for the reason given at stored_axiom_id.
CREATE OR REPLACE FUNCTION stored_context_id(p_seed bigint[]) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT id FROM context_by_seed(p_seed));
END
$$;

-- Points each context in p_changed at the witnesses that its new concepts call for, creating those.
-- The nodes of a shift are contexts here.
CREATE OR REPLACE FUNCTION link_witnesses(p_kb kb, p_changed shift[], OUT links context_link[], OUT created shift[])
LANGUAGE plpgsql AS $$
DECLARE
    -- The roles along which a witness can get concepts that depend on its parent.
    v_pushing bigint[] := ARRAY(
        SELECT DISTINCT -s.role FROM unnest(p_kb.qualified_roles) qualified, sub_roles(qualified) s);
    v_any_pushing boolean := has_any(v_pushing);
BEGIN
    WITH by_role AS MATERIALIZED (
        -- Along most roles a witness gets the same from every parent, which is then worked out once.
        SELECT link.role, CASE WHEN link.role = ANY (v_pushing) THEN c.id END AS parent_id,
               array_agg(c.id) AS ids, array_agg(link.filler) AS fillers
        FROM unnest(p_changed) s, context_by_id(s.nodes[1]) c,
        LATERAL (
            SELECT unnest(CASE d.kind WHEN 'self' THEN ARRAY[d.role, -d.role] ELSE ARRAY[d.role] END), d.filler
            FROM fired_witnesses(s.concepts, unnamed() = ANY (c.seed)) d
            UNION ALL
            -- An old link needs another witness only if the new concepts pass something down along it.
            SELECT l.role, unnest(l.fillers)
            FROM (SELECT role, array_agg(filler) AS fillers FROM links_from(c.id)
                  WHERE v_any_pushing AND role = ANY (v_pushing) AND filler <> itself() GROUP BY role) l,
                 LATERAL (SELECT FROM fired_existentials(p_kb, -l.role, s.concepts)
                          WHERE premise <> p_kb.id OR p_kb.id = ANY (s.concepts) LIMIT 1) passed
        ) link (role, filler)
        GROUP BY 1, 2
    ), wanted AS MATERIALIZED (
        SELECT b.role, link.filler, passed.heads, array_agg(DISTINCT link.id) AS ids
        FROM by_role b,
             LATERAL (SELECT (SELECT concepts FROM context_by_id(b.parent_id)) || p_kb.id OFFSET 0) parent (concepts),
             passed_down(p_kb, b.role, parent.concepts) passed, unnest(b.ids, b.fillers) link (id, filler)
        GROUP BY 1, 2, 3
    ), by_seed AS MATERIALIZED (
        SELECT g.*, CASE WHEN g.seed IS NOT NULL THEN coalesce(known.id, nextval('working_id')) END AS witness_id,
               known.id IS NULL AND g.seed IS NOT NULL AS is_new
        FROM (SELECT w.seed, array_agg(id) AS ids, array_agg(role) AS roles, array_agg(filler) AS fillers
              FROM wanted
              LEFT JOIN LATERAL (SELECT seed FROM witness_seed(p_kb, filler, heads) WHERE filler <> itself()) w ON true,
              unnest(wanted.ids) id
              GROUP BY w.seed) g
        CROSS JOIN LATERAL (SELECT stored_context_id(g.seed) OFFSET 0) known (id)
    ), new_context AS (
        INSERT INTO context (id, kb_id, root, seed, concepts)
        SELECT witness_id, p_kb.id, root_of(p_kb.id, seed), seed, close_locally('{}', seed) FROM by_seed WHERE is_new
        RETURNING id, concepts
    ), new_link AS MATERIALIZED (
        SELECT l.id, l.role, l.filler, coalesce(b.witness_id, l.id) AS witness_id, b.is_new
        FROM by_seed b, unnest(b.ids, b.roles, b.fillers) l (id, role, filler)
    ), stored AS (
        INSERT INTO context_link AS kept SELECT id, role, filler, witness_id FROM new_link ORDER BY 1
        ON CONFLICT (context_id, role, filler) DO UPDATE SET witness_id = excluded.witness_id
        WHERE kept.witness_id <> excluded.witness_id
    )
    -- A new witness passes its concepts up in the next round.
    SELECT ARRAY(SELECT ROW(id, role, filler, witness_id)::context_link FROM new_link WHERE NOT is_new),
           ARRAY(SELECT ROW(ARRAY[id], concepts)::shift FROM new_context)
    INTO links, created;
END
$$;

-- What the contexts get along p_links, from the witnesses in p_changed, and from the data values of p_changed.
CREATE OR REPLACE FUNCTION gather_from_witnesses(p_kb kb, p_links context_link[], p_changed shift[])
RETURNS shift[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        -- Along an old link, only what the witness has just gained is news.
        WITH by_witness AS (
            SELECT role, witness_id, filler = itself() AS is_loop, array_agg(context_id) AS ids, NULL::bigint[] AS news
            FROM unnest(p_links) GROUP BY 1, 2, 3
            UNION ALL
            SELECT l.*, s.concepts
            FROM unnest(p_changed) s, LATERAL (
                SELECT role, witness_id, filler = itself(), array_agg(context_id) FROM links_to(s.nodes[1])
                GROUP BY 1, 2, 3) l
        ), by_value AS (
            SELECT r.role, r.data_range, array_agg(s.nodes[1]) AS ids
            FROM unnest(p_changed) s, rules_from(s.concepts, 'data_witness') r
            WHERE 'data_witness' = ANY (p_kb.kinds)
            GROUP BY 1, 2
        ), gain (id, concepts) AS (
            SELECT unnest(b.ids), g.heads
            FROM by_witness b, context_by_id(b.witness_id) w,
            -- The concatenation unpacks a long array, once.
            LATERAL (SELECT coalesce(b.news, w.concepts || '{}'::bigint[]) OFFSET 0) passing (concepts), LATERAL (
                SELECT ROW(array_agg(DISTINCT head))::concept_set
                FROM (SELECT head
                      FROM from_witness(p_kb, b.role, CASE WHEN b.is_loop THEN itself() ELSE p_kb.id END,
                                        passing.concepts)
                      UNION ALL
                      SELECT tell_helpers(p_kb, w) WHERE 'nominal' = ANY (p_kb.kinds) AND NOT b.is_loop) one
                HAVING count(*) > 0) g (heads)
            UNION ALL
            SELECT unnest(b.ids), ROW(ARRAY[g.head])::concept_set
            FROM by_value b, from_data_witness(p_kb, b.role, b.data_range) g
        )
        -- A concept may come more than once: closing the set sorts that out more cheaply.
        SELECT ROW(ARRAY[id], ARRAY(SELECT unnest(s.concepts) FROM unnest(sets) s))::shift
        FROM (SELECT id, array_agg(concepts) AS sets FROM gain GROUP BY id) by_context);
END
$$;

-- Adds concepts to contexts, with what follows locally. With p_reclose, old ones count as gained too.
CREATE OR REPLACE FUNCTION grow_contexts(p_gains shift[], p_reclose boolean)
RETURNS TABLE (id bigint, before bigint[], gained bigint[]) LANGUAGE plpgsql AS $$
#variable_conflict use_column
BEGIN
    RETURN QUERY
    WITH grown AS MATERIALIZED (
        SELECT c.*, s.concepts AS given, close_locally(c.concepts, s.concepts) AS after
        FROM unnest(p_gains) s, context_by_id(s.nodes[1]) c
        WHERE p_reclose OR NOT s.concepts <@ c.concepts
    ), stored AS (
        -- An upsert is the one way to update many rows that can only be planned as index lookups.
        INSERT INTO context (id, kb_id, seed, concepts)
        SELECT id, kb_id, seed, after FROM grown WHERE after <> concepts
        ON CONFLICT (id) DO UPDATE SET concepts = excluded.concepts
    )
    SELECT id, concepts,
           ARRAY(SELECT unnest(after) EXCEPT SELECT unnest(concepts)) || CASE WHEN p_reclose THEN given END
    FROM grown;
END
$$;

-- p_changed holds locally closed contexts, each with the concepts that are new to it. Returns what each
-- context that grew held before, once for each time that it grew.
CREATE OR REPLACE FUNCTION saturate_contexts(p_kb kb, p_changed shift[]) RETURNS SETOF touch LANGUAGE plpgsql AS $$
DECLARE
    v_linked record;
    v_gains shift[];
    v_grown touch[];
BEGIN
    WHILE has_any(p_changed) LOOP
        v_linked := link_witnesses(p_kb, p_changed);
        v_gains := gather_from_witnesses(p_kb, v_linked.links, p_changed);
        SELECT array_agg(ROW(ARRAY[id], gained)::shift), array_agg(ROW('context', NULL, id, NULL, before)::touch)
        INTO p_changed, v_grown
        FROM grow_contexts(v_gains, false);
        RETURN QUERY SELECT * FROM unnest(v_grown);
        p_changed := p_changed || v_linked.created;
    END LOOP;
END
$$;

-- Seeds must be sorted, and hold owl:Thing.
CREATE OR REPLACE FUNCTION ensure_contexts(p_kb kb, p_seeds concept_set[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_missing concept_set[] := ARRAY(
        SELECT ROW(s.*)::concept_set FROM (SELECT DISTINCT * FROM unnest(p_seeds)) s
        WHERE NOT EXISTS (SELECT FROM context_by_seed(s.concepts)));
    v_in_bulk boolean := begin_bulk(cardinality(v_missing));
    v_created shift[];
BEGIN
    IF NOT has_any(v_missing) THEN
        RETURN;
    END IF;
    WITH created AS (
        INSERT INTO context (kb_id, root, seed, concepts)
        SELECT p_kb.id, root_of(p_kb.id, s.concepts), s.concepts, close_locally('{}', s.concepts)
        FROM unnest(v_missing) s
        RETURNING id, concepts
    )
    SELECT array_agg(ROW(ARRAY[id], concepts)::shift) INTO v_created FROM created;
    PERFORM count(*) FROM saturate_contexts(p_kb, v_created);
    PERFORM end_bulk(v_in_bulk);
    PERFORM owe_sweep(p_kb, cardinality(v_missing));
END
$$;

CREATE OR REPLACE FUNCTION context_for(p_kb kb, p_seed bigint[]) RETURNS context LANGUAGE plpgsql AS $$
DECLARE
    v_context context;
BEGIN
    SELECT * INTO v_context FROM context WHERE seed = p_seed;
    IF NOT FOUND THEN
        PERFORM ensure_contexts(p_kb, ARRAY[ROW(p_seed)::concept_set]);
        SELECT * INTO v_context FROM context WHERE seed = p_seed;
    END IF;
    RETURN v_context;
END
$$;
