-- The state of the installation and of a knowledge base.

CREATE OR REPLACE FUNCTION ontomind.version() RETURNS text LANGUAGE sql IMMUTABLE RETURN '0.2.0';
COMMENT ON FUNCTION ontomind.version() IS 'The installed release of OntoMinD.';

CREATE OR REPLACE FUNCTION ontomind.stats(kb text DEFAULT NULL) RETURNS TABLE (name text, value bigint, note text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY
    WITH entities AS (
        SELECT count(*) FILTER (WHERE kind = 'class') AS classes,
               count(*) FILTER (WHERE kind = 'object_property') AS object_properties,
               count(*) FILTER (WHERE kind = 'data_property') AS data_properties, count(table_name) AS tables
        FROM entity WHERE kb_id = v_kb.id
    ), facts AS (
        SELECT count(*) AS total, count(*) FILTER (WHERE asserted) AS asserted,
               count(*) FILTER (WHERE inferred) AS inferred
        FROM stored_rows(v_kb)
    )
    SELECT figure.*
    FROM entities e, facts f, LATERAL (VALUES
        ('classes', e.classes, NULL),
        ('object properties', e.object_properties, NULL),
        ('data properties', e.data_properties, NULL),
        ('individuals', (SELECT count(*) FROM individual WHERE kb_id = v_kb.id), NULL),
        ('axioms', (SELECT count(*) FROM axiom WHERE kb_id = v_kb.id AND is_logical(kind))
                   - (SELECT count(*) FROM derived_axioms(v_kb.id)),
         'without declarations and annotations'),
        ('facts', f.total, NULL),
        ('asserted facts', f.asserted, NULL),
        ('inferred facts', f.inferred, 'some may be asserted too'),
        ('unsatisfiable classes', cardinality(classes_below(v_kb, nothing())), NULL),
        ('unused axioms', (SELECT count(DISTINCT axiom_id) FROM rules_of_kind(v_kb.id, 'unused')), NULL),
        ('tables', e.tables, (SELECT 'of a budget of ' || table_budget FROM knowledge_base WHERE id = v_kb.id))) figure
    UNION ALL
    SELECT 'rules', count(*), 'among the axioms' FROM stated_rules(v_kb.id) HAVING count(*) > 0
    UNION ALL
    SELECT 'derived axioms', * FROM classification_state(v_kb)
    UNION ALL
    SELECT 'may be incomplete', NULL, caveats(v_kb)
    UNION ALL
    SELECT 'may be stale', NULL, mapping_text(m) || ': ' || state_in_words(m) FROM mapping m
    WHERE m.kb_id = v_kb.id AND mapping_state(m) <> 'live';
END
$$;
COMMENT ON FUNCTION ontomind.stats(text) IS
    'Counts the names, axioms and facts of a knowledge base, and says where its answers may be incomplete.';

CREATE OR REPLACE FUNCTION ontomind.verify(kb text DEFAULT NULL) RETURNS TABLE (fact text, problem text)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb;
    v_mapped pg_catalog.record;
    v_found pg_catalog.record;
    v_detail pg_catalog.text;
BEGIN
    BEGIN
        v_kb := lock_kb(kb, 'read');
        PERFORM hold_mapped_tables(followed_mappings(v_kb));
        SELECT array_agg(m.fact) AS facts, array_agg(m.problem) AS problems INTO v_mapped FROM mapping_problems(v_kb) m;
        v_found := differences(v_kb);
        RAISE SQLSTATE 'OMRB0';
    EXCEPTION
    WHEN SQLSTATE 'OMRB0' THEN
        RETURN QUERY
        SELECT * FROM unnest(v_found.facts, v_found.problems)
        UNION ALL SELECT * FROM unnest(v_mapped.facts, v_mapped.problems);
    WHEN SQLSTATE '23K01' THEN
        GET STACKED DIAGNOSTICS v_detail = PG_EXCEPTION_DETAIL;
        RETURN QUERY SELECT v_detail, 'the assertions are inconsistent';
    END;
END
$$;
COMMENT ON FUNCTION ontomind.verify(text) IS
    'Each difference between what is stored and a recomputation. No rows means healthy. Writers wait meanwhile.';

CREATE OR REPLACE PROCEDURE ontomind.rebuild(kb text DEFAULT NULL) LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
    v_table pg_catalog.record;
    v_states ontomind_private.class_state[];
    v_count bigint;
    v_rescanned pg_catalog.record;
BEGIN
    FOR v_table IN SELECT * FROM fact_tables(v_kb) WHERE to_regclass(relation) IS NULL LOOP
        PERFORM create_fact_table(v_kb, v_table.kind, v_table.table_name, v_table.entity);
        PERFORM note_ontology_edits(v_kb.id, NULL) WHERE enforces_shapes(v_kb.id);
    END LOOP;
    DELETE FROM helper WHERE kb_id = v_kb.id;
    v_kb := recompute(v_kb);
    v_states := class_states(v_kb, ARRAY(SELECT id FROM individual WHERE kb_id = v_kb.id));
    PERFORM class_rows(v_kb, states_without_echoes(v_kb, v_states));
    v_count := cardinality(
        write_rows(v_kb, rows_without_echoes(v_kb, ARRAY(SELECT expected FROM row_differences(v_kb)))));
    v_rescanned := rescan(reopen(v_kb), followed_mappings(v_kb));
    v_count := v_count + v_rescanned.added + v_rescanned.deleted;
    PERFORM say(format('rebuilt the knowledge base %s; %s had to be corrected', v_kb.name, counted(v_count, 'row')));
END
$$;
COMMENT ON PROCEDURE ontomind.rebuild(text) IS
    'Recomputes everything from the assertions and the mapped tables, and corrects just the rows that differ.';
