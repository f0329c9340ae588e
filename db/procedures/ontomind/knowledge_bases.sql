-- Creates, lists and drops knowledge bases.

CREATE OR REPLACE PROCEDURE ontomind.create_kb(
    name text, base_iri text DEFAULT NULL, unique_names boolean DEFAULT false, table_budget integer DEFAULT 1000)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_name text := required(name, 'the name of the knowledge base');
    v_base text := coalesce(base_iri, 'urn:ontomind:' || percent_encode(v_name) || '#');
    v_kb kb;
    v_kind entity_kind;
BEGIN
    PERFORM refuse_if_emptied();
    IF v_name = '' OR octet_length(v_name) > 63 OR starts_with(v_name, 'pg_') THEN
        PERFORM fail('bad_value',
            'the name of a knowledge base is that of its schema: 1 to 63 bytes, not starting with pg_');
    ELSIF NOT is_iri(v_base) THEN
        PERFORM fail('bad_value', format('the base "%s" is not an IRI', clip(v_base)),
            p_hint => 'A base looks like https://example.org/wine#');
    ELSIF required(table_budget, 'table_budget') < 0 THEN
        PERFORM fail('bad_value', 'table_budget is negative');
    ELSIF EXISTS (SELECT FROM pg_namespace WHERE nspname = v_name::name) THEN
        PERFORM fail('name_taken', format('there is a %s "%s" already',
            CASE WHEN EXISTS (SELECT FROM knowledge_base k WHERE k.name = v_name)
                 THEN 'knowledge base' ELSE 'schema' END, v_name));
    END IF;

    EXECUTE format('CREATE SCHEMA %I', v_name);
    INSERT INTO knowledge_base (name, base_iri, unique_names, table_budget)
    VALUES (v_name, v_base, required(unique_names, 'unique_names'), table_budget)
    RETURNING id INTO v_kb.id;
    PERFORM add_slots(v_name);
    INSERT INTO rule_summary VALUES (v_kb.id, '{}', '{}');
    INSERT INTO prefix
    VALUES (v_kb.id, 'owl', owl('')), (v_kb.id, 'rdf', rdf('')), (v_kb.id, 'rdfs', rdfs('')), (v_kb.id, 'xsd', xsd(''));

    v_kb := hold_kb(v_name);
    PERFORM create_views(v_kb);
    PERFORM close_views(v_name);
    FOREACH v_kind IN ARRAY '{class,object_property,data_property}'::entity_kind[] LOOP
        PERFORM create_fact_table(v_kb, v_kind, NULL, NULL);
    END LOOP;
    PERFORM ensure_roots(v_kb, ARRAY[v_kb.id]);
END
$$;
COMMENT ON PROCEDURE ontomind.create_kb(text, text, boolean, integer) IS
    'Creates a knowledge base, with its tables and views in a schema of the same name.';

CREATE OR REPLACE PROCEDURE ontomind.alter_kb(
    unique_names boolean DEFAULT NULL, table_budget integer DEFAULT NULL, timing text DEFAULT NULL,
    kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    PERFORM require_right(v_kb.name, 'ontology');
    IF num_nonnulls(unique_names, table_budget, timing) = 0 THEN
        PERFORM fail('bad_value', 'alter_kb needs an option to change: unique_names, table_budget or timing');
    ELSIF timing IS NOT NULL THEN
        PERFORM set_timing(v_kb, timing);
    END IF;
    v_kb := lock_kb(kb);
    IF unique_names <> v_kb.unique_names THEN
        PERFORM set_unique_names(v_kb, unique_names);
    END IF;
    IF table_budget IS NOT NULL THEN
        PERFORM set_table_budget(reopen(v_kb), table_budget);
    END IF;
END
$$;
COMMENT ON PROCEDURE ontomind.alter_kb(boolean, integer, text, text) IS
    'Changes the options of a knowledge base that are given. A change that the facts contradict is refused.';

CREATE OR REPLACE PROCEDURE ontomind.drop_kb(name text) LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := lock_kb_privileges(required(name, 'the name of the knowledge base'));
BEGIN
    PERFORM refuse_while_mapped(ARRAY(SELECT m FROM mapping m WHERE kb_id = v_kb.id),
        'the knowledge base ' || v_kb.name);
    PERFORM drop_kb_schema(v_kb);
    PERFORM clear_working_state(v_kb);
    PERFORM clear_catalog(v_kb);
    PERFORM align_shared_privileges();
END
$$;
COMMENT ON PROCEDURE ontomind.drop_kb(text) IS
    'Drops a knowledge base. Refuses while it has mappings, or an object of yours is in it or depends on it.';

-- The join keeps anyone from writing through the view.
CREATE OR REPLACE VIEW ontomind.knowledge_bases WITH (security_barrier) AS
SELECT k.name, k.base_iri, k.unique_names, k.table_budget, k.timing
FROM knowledge_base k JOIN rule_summary s ON s.kb_id = k.id
WHERE is_readable(k.name);
COMMENT ON VIEW ontomind.knowledge_bases IS 'The knowledge bases that you may read, with their options.';
