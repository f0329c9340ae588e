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
