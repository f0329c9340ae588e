-- From changed counts of rows to changes of facts.

CREATE OR REPLACE FUNCTION cell_iri(p_kb kb, p_mapping mapping, p_text text) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_text = '' THEN
        PERFORM fail('bad_value', format('%s gives an empty name', mapping_text(p_mapping)),
            p_hint => $hint$NULL makes no fact: map nullif(name, '') to pass over such rows.$hint$);
    ELSIF NOT p_mapping.iri THEN
        RETURN individual_iri(p_kb, wrapped('word', p_text));
    END IF;
    RETURN CASE WHEN is_iri(p_text) AND (read_name(p_kb, p_text, 'individual')).word IS NOT NULL THEN p_text
                ELSE individual_iri(p_kb, p_text) END;
END
$$;

-- Plain words that no other namespace has need no closer look, which would be most of the work of a large INSERT.
CREATE OR REPLACE FUNCTION cell_iris(p_kb kb, p_mapping mapping, p_texts text[]) RETURNS text[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_homes text[] := ARRAY(SELECT iri FROM namespace WHERE kb_id = p_kb.id);
BEGIN
    RETURN ARRAY(
        SELECT CASE WHEN p_mapping.iri OR word COLLATE "C" !~ '^[A-Za-z0-9 ._~-]+$'
                      OR EXISTS (SELECT FROM unnest(v_homes) home,
                                             individual_by_iri(p_kb.id, home || replace(word, ' ', '%20')))
                    THEN cell_iri(p_kb, p_mapping, word) ELSE p_kb.base_iri || replace(word, ' ', '%20') END
        FROM unnest(p_texts) word);
END
$$;

CREATE OR REPLACE FUNCTION cell_literals(p_kb kb, p_mapping mapping, p_cells row_tally[]) RETURNS literal[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_natural text := p_mapping.natural_datatype;
    v_datatype text := chosen_datatype(p_kb, p_mapping.predicate, '<' || p_mapping.datatype || '>',
        p_mapping.lang, v_natural);
    v_literals literal[] := ARRAY(
        SELECT read_literal(fitted_number(xsd_spelling(object, v_natural), v_natural, v_datatype),
                            v_datatype, p_mapping.lang)
        FROM unnest(p_cells));
    v_place integer := array_position(ARRAY(SELECT space FROM unnest(v_literals)), 'invalid');
BEGIN
    IF v_place IS NOT NULL THEN
        PERFORM fail('bad_value',
            format('"%s" is not a valid %s', clip(v_literals[v_place].lexical), short_datatype(v_datatype)),
            format('%s gives it for the row with %s = %L.', overlay(mapping_text(p_mapping) PLACING 'T' FROM 1),
                   clip(p_mapping.subject), clip(p_cells[v_place].subject)));
    END IF;
    RETURN v_literals;
END
$$;

-- Starts to count values that no row gave before.
CREATE OR REPLACE FUNCTION count_new_cells(
    p_kb kb, p_mapping mapping, p_cells row_tally[], OUT assertions assertion[], OUT newcomers bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_predicate entity := entity_by_id(p_mapping.predicate);
    v_subjects text[] := cell_iris(p_kb, p_mapping, ARRAY(SELECT subject FROM unnest(p_cells)));
    v_objects text[];
    v_literals literal[];
BEGIN
    IF v_predicate.kind = 'object_property' THEN
        v_objects := cell_iris(p_kb, p_mapping, ARRAY(SELECT object FROM unnest(p_cells)));
    ELSIF v_predicate.kind = 'data_property' THEN
        v_literals := cell_literals(p_kb, p_mapping, p_cells);
        PERFORM store_literals(p_kb.id, v_literals);
    END IF;
    newcomers := create_individuals(p_kb, v_subjects || v_objects, p_transient => true);

    WITH counted AS (
        INSERT INTO mapped_fact (mapping_id, digest, subject, object, row_count, subject_text)
        SELECT p_mapping.id, (cell).digest, (fact).subject, (fact).object, (cell).change, (cell).subject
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
        WHERE NOT EXISTS (SELECT FROM counts_of(g.subject, g.object) WHERE mapping_id = g.mapping_id));
END
$$;

-- Each pair of values may come once. Returns how many facts were asserted, and how many withdrawn.
CREATE OR REPLACE FUNCTION apply_tallies(p_kb kb, p_tallies row_tally[], OUT added integer, OUT deleted integer)
LANGUAGE plpgsql AS $$
DECLARE
    v_fresh row_tally[] := ARRAY(
        SELECT t FROM unnest(p_tallies) t
        WHERE t.change > 0
          AND NOT EXISTS (SELECT FROM mapped_fact WHERE mapping_id = t.mapping_id AND digest = t.digest OFFSET 0));
    v_retracted assertion[] :=
        CASE WHEN cardinality(v_fresh) < cardinality(p_tallies) THEN recount_cells(p_tallies) END;
    v_new record;
    v_added assertion[];
    v_newcomers bigint[];
BEGIN
    FOR v_new IN
        SELECT c.* FROM (SELECT mapping_id, array_agg(t) AS cells FROM unnest(v_fresh) t GROUP BY mapping_id) g,
                        mapping_by_id(g.mapping_id) m, count_new_cells(p_kb, m, g.cells) c
    LOOP
        v_added := v_added || v_new.assertions;
        v_newcomers := v_newcomers || v_new.newcomers;
    END LOOP;
    SELECT c.added, c.deleted INTO added, deleted FROM change_facts(p_kb, '{}', v_added, v_newcomers, v_retracted) c;
    IF has_any(v_retracted) THEN
        PERFORM drop_transient_individuals(reopen(p_kb),
            set_of(ARRAY(SELECT unnest(ARRAY[subject, object]) FROM unnest(v_retracted))));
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
CREATE OR REPLACE FUNCTION rescan(p_kb kb, p_mappings bigint[], OUT added integer, OUT deleted integer)
LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM pending_row
    WHERE kb_id = p_kb.id AND command_start IN (statement_timestamp(), '-infinity') AND mapping_id = ANY (p_mappings);
    UPDATE mapping SET relation_name = relation::text, partitions = partitions_of(relation) WHERE id = ANY (p_mappings);
    SELECT * INTO added, deleted
    FROM apply_tallies(p_kb, ARRAY(
        SELECT t FROM unnest(p_mappings) wanted, mapping_by_id(wanted) m, uncounted_rows(m) t));
END
$$;

CREATE OR REPLACE FUNCTION followed_mappings(p_kb kb) RETURNS bigint[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT id FROM mapping WHERE kb_id = (p_kb).id AND mapping_view(id) IS NOT NULL ORDER BY id);
