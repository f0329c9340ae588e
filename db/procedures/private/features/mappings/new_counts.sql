-- Starts to count values that no row gave before, and stores the individuals and literals that they name.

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
        SELECT m AS mapping, g.cells, g.subjects, g.objects
        FROM (SELECT mapping_id, array_agg(t) AS cells, array_agg(subject) AS subjects, array_agg(object) AS objects
              FROM unnest(p_cells) t GROUP BY mapping_id) g, mapping_by_id(g.mapping_id) m
        ORDER BY m.kind = 'class', m.kind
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
        IF v_mapping.kind = 'object_property' THEN
            v_objects := v_objects || cell_iris(p_kb, v_homes, v_mapping, v_mapping.object_row, v_group.objects);
        ELSIF v_mapping.kind = 'data_property' THEN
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

-- The same for a few, one by one, as for the usual new row. It changes nothing, and returns no assertions, unless all
-- of them are new values that need no lookup.
CREATE OR REPLACE FUNCTION count_few_cells(
    p_kb kb, p_cells row_tally[], OUT assertions assertion[], OUT newcomers bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_homes text[] := ARRAY(SELECT iri FROM namespace WHERE kb_id = p_kb.id);
    v_cell row_tally;
    v_mapping mapping;
    v_drafts assertion[];
    v_draft assertion;
    v_iris text[];
    v_literals literal[];
    v_stored record;
BEGIN
    -- A draft has places among the IRIs, and negated ones among the literals.
    FOREACH v_cell IN ARRAY p_cells LOOP
        SELECT * INTO v_mapping FROM mapping
        WHERE id = v_cell.mapping_id AND NOT EXISTS (SELECT FROM counts_by_digest(v_cell.mapping_id, v_cell.digest));
        IF NOT FOUND OR v_cell.change < 0 OR is_lookup(v_mapping) OR needs_lookup(v_mapping) THEN
            RETURN;
        END IF;
        v_iris := v_iris || cell_iris(p_kb, v_homes, v_mapping, v_mapping.subject_row, ARRAY[v_cell.subject]);
        v_draft := ROW(v_mapping.predicate, cardinality(v_iris), 0, mapping_source(v_mapping.id));
        IF v_mapping.kind = 'object_property' THEN
            v_iris := v_iris || cell_iris(p_kb, v_homes, v_mapping, v_mapping.object_row, ARRAY[v_cell.object]);
            v_draft.object := cardinality(v_iris);
        ELSIF v_mapping.kind = 'data_property' THEN
            v_literals := v_literals || cell_literals(p_kb, v_mapping, ARRAY[v_cell]);
            v_draft.object := -cardinality(v_literals);
        END IF;
        v_drafts := v_drafts || v_draft;
    END LOOP;

    v_stored := store_individuals(p_kb, v_iris, p_transient => true);
    newcomers := v_stored.created;
    FOR v_place IN 1 .. cardinality(p_cells) LOOP
        v_cell := p_cells[v_place];
        v_draft := v_drafts[v_place];
        v_draft.subject := v_stored.ids[v_draft.subject];
        IF v_draft.object > 0 THEN
            v_draft.object := v_stored.ids[v_draft.object];
        ELSIF v_draft.object < 0 THEN
            v_draft.object := pin_literal(p_kb, v_literals[-v_draft.object]);
        END IF;
        INSERT INTO mapped_fact
        VALUES (v_cell.mapping_id, v_cell.digest, v_draft.subject, v_draft.object, v_cell.change, v_cell.subject, NULL,
                own_share());
        assertions := assertions || v_draft;
    END LOOP;
END
$$;
