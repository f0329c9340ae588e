-- From changed counts of rows to changes of facts.

-- Starts to count values that no row gave before.
CREATE OR REPLACE FUNCTION count_new_cells(
    p_kb kb, p_mapping mapping, p_cells row_tally[], OUT assertions assertion[], OUT newcomers bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_predicate entity := entity_by_id(p_mapping.predicate);
    v_subjects text[] := ARRAY(SELECT subject FROM unnest(p_cells));
    v_objects text[] := ARRAY(SELECT object FROM unnest(p_cells));
    v_literals literal[];
BEGIN
    IF needs_lookup(p_mapping) THEN
        WITH named AS (
            SELECT unnest(p_cells) AS cell, unnest(looked_up(p_kb, p_mapping.subject_row, v_subjects)) AS subject,
                   unnest(looked_up(p_kb, p_mapping.object_row, v_objects)) AS object
        ), waiting AS (
            INSERT INTO mapped_fact
            SELECT p_mapping.id, (cell).digest, 0, 0, (cell).change, (cell).subject, (cell).object FROM named
            WHERE subject IS NULL OR object IS NULL
        )
        SELECT array_agg(cell), array_agg(subject), array_agg(object) INTO p_cells, v_subjects, v_objects FROM named
        WHERE subject IS NOT NULL AND object IS NOT NULL;
    END IF;
    v_subjects := cell_iris(p_kb, p_mapping, p_mapping.subject_row, v_subjects);
    v_objects := CASE v_predicate.kind
        WHEN 'object_property' THEN cell_iris(p_kb, p_mapping, p_mapping.object_row, v_objects) END;
    IF v_predicate.kind = 'data_property' THEN
        v_literals := cell_literals(p_kb, p_mapping, p_cells);
        PERFORM store_literals(p_kb.id, v_literals);
    END IF;
    newcomers := create_individuals(p_kb, v_subjects || v_objects, p_transient => true);

    WITH counted AS (
        INSERT INTO mapped_fact
        SELECT p_mapping.id, (cell).digest, (fact).subject, (fact).object, (cell).change, (cell).subject,
               CASE WHEN needs_lookup(p_mapping) THEN (cell).object END
        FROM (SELECT unnest(p_cells),
                     unnest(identify_facts(p_kb, v_predicate, v_subjects, v_objects, v_literals))) pair (cell, fact)
        RETURNING subject, object
    )
    SELECT array_agg(ROW(p_mapping.predicate, subject, object, mapping_source(p_mapping.id))::assertion)
    INTO assertions FROM counted;
END
$$;

-- Changes the counts that exist, and returns the assertions that no row gives any more.
CREATE OR REPLACE FUNCTION recount_cells(p_tallies row_tally[]) RETURNS assertion[] LANGUAGE plpgsql AS $$
DECLARE
    v_gone mapped_fact[];
BEGIN
    WITH known AS MATERIALIZED (
        SELECT f.*, t.change FROM unnest(p_tallies) t,
        LATERAL (SELECT ctid AS place, * FROM mapped_fact
                 WHERE mapping_id = t.mapping_id AND digest = t.digest OFFSET 0) f
    ), kept AS (
        INSERT INTO mapped_fact
        SELECT mapping_id, digest, subject, object, row_count + change, subject_text
        FROM known WHERE row_count + change > 0
        ON CONFLICT (digest, mapping_id) DO UPDATE SET row_count = excluded.row_count
    ), gone AS (
        DELETE FROM mapped_fact WHERE ctid = ANY (ARRAY(SELECT place FROM known WHERE row_count + change <= 0))
        RETURNING mapped_fact
    )
    SELECT array_agg(mapped_fact) INTO v_gone FROM gone;
    RETURN ARRAY(
        SELECT DISTINCT ROW(m.predicate, g.subject, g.object, mapping_source(m.id))::assertion
        FROM unnest(v_gone) g, mapping_by_id(g.mapping_id) m
        WHERE g.subject > 0
          AND NOT EXISTS (SELECT FROM counts_of(g.subject, g.object) WHERE mapping_id = g.mapping_id));
END
$$;

-- Stops counting these, and returns the assertions that no row gives any more.
CREATE OR REPLACE FUNCTION drop_counts(p_counts mapped_fact[]) RETURNS assertion[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN recount_cells(
        ARRAY(SELECT ROW(mapping_id, digest, NULL, NULL, -row_count)::row_tally FROM unnest(p_counts)));
END
$$;

-- Each pair of values may come once. Returns how many facts were asserted, and how many withdrawn.
CREATE OR REPLACE FUNCTION apply_tallies(
    p_kb kb, p_tallies row_tally[], p_retracted assertion[] DEFAULT NULL, OUT added integer, OUT deleted integer)
LANGUAGE plpgsql AS $$
DECLARE
    v_lookups bigint[] := ARRAY(SELECT id FROM mapping m WHERE kb_id = p_kb.id AND is_lookup(m));
    v_stale mapped_fact[];
    v_fresh row_tally[];
    v_new record;
    v_added assertion[];
    v_newcomers bigint[];
BEGIN
    IF has_any(v_lookups) AND EXISTS (SELECT FROM unnest(p_tallies) WHERE mapping_id = ANY (v_lookups)) THEN
        v_stale := recount_lookups(p_kb, ARRAY(SELECT t FROM unnest(p_tallies) t WHERE mapping_id = ANY (v_lookups)));
        p_retracted := p_retracted || drop_counts(v_stale);
        p_tallies := ARRAY(
            SELECT ROW(mapping_id, digest, min(subject), min(object), sum(change))::row_tally
            FROM (SELECT * FROM unnest(p_tallies) WHERE mapping_id <> ALL (v_lookups)
                  UNION ALL
                  SELECT mapping_id, digest, subject_text, object_text, row_count FROM unnest(v_stale)) t
            GROUP BY mapping_id, digest);
    END IF;

    v_fresh := ARRAY(
        SELECT t FROM unnest(p_tallies) t
        WHERE t.change > 0 AND NOT EXISTS (SELECT FROM count_by_digest(t.mapping_id, t.digest)));
    IF cardinality(v_fresh) < cardinality(p_tallies) THEN
        p_retracted := p_retracted || recount_cells(p_tallies);
    END IF;
    FOR v_new IN
        SELECT c.* FROM (SELECT mapping_id, array_agg(t) AS cells FROM unnest(v_fresh) t GROUP BY mapping_id) g,
                        mapping_by_id(g.mapping_id) m, count_new_cells(p_kb, m, g.cells) c
    LOOP
        v_added := v_added || v_new.assertions;
        v_newcomers := v_newcomers || v_new.newcomers;
    END LOOP;
    SELECT c.added, c.deleted INTO added, deleted FROM change_facts(p_kb, '{}', v_added, v_newcomers, p_retracted) c;
    IF has_any(p_retracted) THEN
        PERFORM drop_transient_individuals(reopen(p_kb),
            set_of(ARRAY(SELECT unnest(ARRAY[subject, object]) FROM unnest(p_retracted))));
    END IF;
END
$$;

-- The name in a deleted business row must not linger in the knowledge base. p_ids are sorted.
CREATE OR REPLACE FUNCTION drop_transient_individuals(p_kb kb, p_ids bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_unused bigint[] := ARRAY(
        SELECT i.id FROM unnest(p_ids) candidate, individual_by_id(candidate) i, node_by_id(i.id) n
        WHERE CASE WHEN i.transient AND n.stated = '{}' AND n.canonical_id IS NULL
                   THEN NOT EXISTS (SELECT FROM axioms_mentioning(i.id)) END);
BEGIN
    IF has_any(v_unused) THEN
        PERFORM drop_individuals(p_kb, minus(v_unused, ARRAY(
            SELECT id
            FROM (SELECT a_role FROM unnest(roles_of(p_kb.id)) a_role
                  WHERE EXISTS (SELECT FROM edge
                                WHERE role = a_role
                                  AND x BETWEEN v_unused[1] AND v_unused[cardinality(v_unused)] OFFSET 0)
                  OFFSET 0) used, unnest(v_unused) id
            WHERE EXISTS (SELECT FROM edges_from(used.a_role, id) WHERE asserted))));
    END IF;
END
$$;

-- Brings the facts into line with the tables as they are now. What was pending is in the tables, so it is dropped.
-- p_retracted are those of counts that were dropped, for the scan to make anew.
CREATE OR REPLACE FUNCTION rescan(
    p_kb kb, p_mappings bigint[], p_retracted assertion[] DEFAULT NULL, OUT added integer, OUT deleted integer)
LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM pending_row
    WHERE transaction = pg_current_xact_id() AND kb_id = p_kb.id AND mapping_id = ANY (p_mappings)
      AND batch = (SELECT number FROM current_batch(p_kb.id, 'rows'));
    UPDATE mapping SET relation_name = relation::text, partitions = partitions_of(relation) WHERE id = ANY (p_mappings);
    SELECT * INTO added, deleted
    FROM apply_tallies(p_kb,
        ARRAY(SELECT t FROM unnest(p_mappings) wanted, mapping_by_id(wanted) m, uncounted_rows(m) t), p_retracted);
    -- With no statistics, a key view would read every individual.
    PERFORM analyse_tables(p_kb) WHERE added >= 1000;
END
$$;

CREATE OR REPLACE FUNCTION followed_mappings(p_kb kb) RETURNS bigint[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT id FROM mapping WHERE kb_id = (p_kb).id AND mapping_view(id) IS NOT NULL ORDER BY id);
