-- From changed counts of rows to changes of facts.

-- The cells whose rows can be named, with those names. The others are counted as waiting: see lookups.sql.
CREATE OR REPLACE FUNCTION look_up_cells(
    p_kb kb, p_mapping mapping, INOUT cells row_tally[], INOUT subjects text[], INOUT objects text[])
LANGUAGE plpgsql AS $$
BEGIN
    IF NOT p_kb.is_whole AND array_position(looked_up(p_kb, p_mapping.subject_row, subjects)
                                            || looked_up(p_kb, p_mapping.object_row, objects), NULL) > 0 THEN
        p_kb := hold_kb(p_kb.name);
    END IF;
    WITH named AS (
        SELECT unnest(cells) AS cell, unnest(looked_up(p_kb, p_mapping.subject_row, subjects)) AS subject,
               unnest(looked_up(p_kb, p_mapping.object_row, objects)) AS object
    ), waiting AS (
        INSERT INTO mapped_fact
        SELECT p_mapping.id, (cell).digest, 0, 0, (cell).change, (cell).subject, (cell).object, own_share()
        FROM named
        WHERE subject IS NULL OR object IS NULL
    )
    SELECT array_agg(cell), array_agg(subject), array_agg(object) INTO cells, subjects, objects FROM named
    WHERE subject IS NOT NULL AND object IS NOT NULL;
END
$$;

-- Starts to count values that no row gave before.
CREATE OR REPLACE FUNCTION count_new_cells(
    p_kb kb, p_cells row_tally[], OUT assertions assertion[], OUT newcomers bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_homes text[] := ARRAY(SELECT iri FROM namespace WHERE kb_id = p_kb.id);
    v_group record;
    v_mapping mapping;
    v_cells row_tally[];
    v_predicates bigint[];
    v_looked_up bigint[] := '{}'::bigint[];
    v_subjects text[];
    v_objects text[];
    v_literals literal[];
    v_stored record;
BEGIN
    FOR v_group IN
        SELECT m AS mapping, e.kind, g.cells, g.subjects, g.objects
        FROM (SELECT mapping_id, array_agg(t) AS cells, array_agg(subject) AS subjects, array_agg(object) AS objects
              FROM unnest(p_cells) t GROUP BY mapping_id) g, mapping_by_id(g.mapping_id) m, entity_by_id(m.predicate) e
        ORDER BY e.kind = 'class', e.kind
    LOOP
        v_mapping := v_group.mapping;
        IF needs_lookup(v_mapping) THEN
            v_looked_up := v_looked_up || v_mapping.id;
            SELECT * INTO v_group.cells, v_group.subjects, v_group.objects
            FROM look_up_cells(p_kb, v_mapping, v_group.cells, v_group.subjects, v_group.objects);
            CONTINUE WHEN v_group.cells IS NULL;
        END IF;
        v_cells := v_cells || v_group.cells;
        v_predicates := v_predicates || array_fill(v_mapping.predicate, ARRAY[cardinality(v_group.cells)]);
        v_subjects := v_subjects || cell_iris(p_kb, v_homes, v_mapping, v_mapping.subject_row, v_group.subjects);
        IF v_group.kind = 'object_property' THEN
            v_objects := v_objects || cell_iris(p_kb, v_homes, v_mapping, v_mapping.object_row, v_group.objects);
        ELSIF v_group.kind = 'data_property' THEN
            v_literals := v_literals || cell_literals(p_kb, v_mapping, v_group.cells);
        END IF;
    END LOOP;
    IF v_cells IS NULL THEN
        RETURN;
    END IF;
    v_stored := store_terms(p_kb, v_subjects, v_objects, v_literals, p_transient => true);
    newcomers := v_stored.newcomers;
    WITH given AS (
        SELECT unnest(v_cells) AS cell, unnest(v_predicates) AS predicate, unnest(v_stored.subjects) AS subject,
               unnest(v_stored.objects) AS object
    ), counted AS (
        INSERT INTO mapped_fact
        SELECT (cell).mapping_id, (cell).digest, subject, object, (cell).change, (cell).subject,
               CASE WHEN (cell).mapping_id = ANY (v_looked_up) THEN (cell).object END, own_share()
        FROM given
    )
    SELECT array_agg(ROW(predicate, subject, object, mapping_source((cell).mapping_id))::assertion) INTO assertions
    FROM given;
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
    v_outcome record;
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
    IF has_any(v_fresh) THEN
        v_new := count_new_cells(p_kb, v_fresh);
        v_added := v_new.assertions;
        v_newcomers := v_new.newcomers;
    END IF;
    v_outcome := change_facts(p_kb, '{}', v_added, v_newcomers, p_retracted);
    added := v_outcome.added;
    deleted := v_outcome.deleted;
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
