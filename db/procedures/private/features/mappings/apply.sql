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
    v_stored record;
BEGIN
    IF needs_lookup(p_mapping) THEN
        IF NOT p_kb.is_whole AND array_position(looked_up(p_kb, p_mapping.subject_row, v_subjects)
                                                || looked_up(p_kb, p_mapping.object_row, v_objects), NULL) > 0 THEN
            p_kb := hold_kb(p_kb.name);
        END IF;
        WITH named AS (
            SELECT unnest(p_cells) AS cell, unnest(looked_up(p_kb, p_mapping.subject_row, v_subjects)) AS subject,
                   unnest(looked_up(p_kb, p_mapping.object_row, v_objects)) AS object
        ), waiting AS (
            INSERT INTO mapped_fact
            SELECT p_mapping.id, (cell).digest, 0, 0, (cell).change, (cell).subject, (cell).object, own_share()
            FROM named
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
    END IF;
    v_stored := store_terms(p_kb, v_predicate.id, mapping_source(p_mapping.id), v_subjects, v_objects, v_literals);
    assertions := v_stored.assertions;
    newcomers := v_stored.newcomers;
    INSERT INTO mapped_fact
    SELECT p_mapping.id, (cell).digest, (fact).subject, (fact).object, (cell).change, (cell).subject,
           CASE WHEN needs_lookup(p_mapping) THEN (cell).object END, own_share()
    FROM (SELECT unnest(p_cells), unnest(assertions)) pair (cell, fact);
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
        IF EXISTS (SELECT FROM unnest(p_tallies) WHERE mapping_id = ANY (v_lookups) AND change < 0)
           OR EXISTS (SELECT FROM counts_of(0, 0) f, mapping_by_id(f.mapping_id) m WHERE m.kb_id = p_kb.id) THEN
            p_kb := hold_kb(p_kb.name);
        END IF;
        v_stale := recount_lookups(p_kb, ARRAY(SELECT t FROM unnest(p_tallies) t WHERE mapping_id = ANY (v_lookups)));
        p_retracted := p_retracted || drop_counts(v_stale);
        p_tallies := ARRAY(
            SELECT ROW(mapping_id, digest, min(subject), min(object), sum(change))::row_tally
            FROM (SELECT * FROM unnest(p_tallies) WHERE mapping_id <> ALL (v_lookups)
                  UNION ALL
                  SELECT mapping_id, digest, subject_text, object_text, row_count FROM unnest(v_stale)) t
            GROUP BY mapping_id, digest);
    END IF;

    v_fresh := count_more(p_tallies);
    IF coalesce(cardinality(v_fresh), 0) < cardinality(p_tallies) THEN
        p_retracted := p_retracted || count_fewer(p_tallies);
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
            ARRAY(SELECT unnest(ARRAY[subject, object]) FROM unnest(p_retracted)));
    END IF;
END
$$;

-- Those that only mapped rows have named, and that nothing is asserted of. p_ids are sorted.
CREATE OR REPLACE FUNCTION unused_individuals(p_kb kb, p_ids bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_unused bigint[] := ARRAY(
        SELECT i.id FROM unnest(p_ids) candidate, individual_by_id(candidate) i, node_by_id(i.id) n
        WHERE CASE WHEN i.transient AND n.stated = '{}' AND n.canonical_id IS NULL
                   THEN NOT EXISTS (SELECT FROM axioms_mentioning(i.id)) END);
BEGIN
    IF NOT has_any(v_unused) THEN
        RETURN v_unused;
    END IF;
    RETURN minus(v_unused, ARRAY(
        SELECT id
        FROM (SELECT a_role FROM unnest(roles_of(p_kb.id)) a_role
              WHERE EXISTS (SELECT FROM edge
                            WHERE role = a_role AND x BETWEEN v_unused[1] AND v_unused[cardinality(v_unused)] OFFSET 0)
              OFFSET 0) used, unnest(v_unused) id
        WHERE EXISTS (SELECT FROM edges_from(used.a_role, id) WHERE asserted)));
END
$$;

-- The name in a deleted business row must not linger in the knowledge base.
CREATE OR REPLACE FUNCTION drop_transient_individuals(p_kb kb, p_ids bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_unused bigint[] := unused_individuals(p_kb, set_of(p_ids || take_loose_ends(p_kb, p_is_literal => false)));
    v_free bigint[];
BEGIN
    IF has_any(v_unused) AND NOT p_kb.is_whole THEN
        v_free := ARRAY(SELECT id FROM individual WHERE id = ANY (v_unused) ORDER BY id FOR UPDATE SKIP LOCKED);
        INSERT INTO loose_end SELECT p_kb.id, false, unnest(minus(v_unused, v_free));
        PERFORM lock_nodes(p_kb, '{}', v_free);
        v_unused := unused_individuals(p_kb, v_free);
    END IF;
    PERFORM drop_individuals(p_kb, v_unused);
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
