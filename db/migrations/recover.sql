-- Makes an installation usable again that has its objects but not its rows, as after pg_dump --schema-only.
--
-- The installer and the uninstaller first call the copy of recover() that the database has, which knows that database's
-- format. Views and triggers have ids in them, so whatever stays must get its old id back.

-- The format and the inventory, where a dump of the schema keeps them. schema/first_use.sql fills it in.
CREATE OR REPLACE FUNCTION last_installation() RETURNS jsonb LANGUAGE sql RETURN NULL::jsonb;

-- `entity` is NULL for an overflow table. `name` is that of the class or property, as far as the comment tells it.
CREATE OR REPLACE FUNCTION leftover_tables(p_schema name)
RETURNS TABLE (relation regclass, table_name text, entity bigint, kind entity_kind, name text) LANGUAGE sql STABLE AS $$
    SELECT c.oid, c.relname, substring(k.conname FROM '^Key_(\d+)$')::bigint,
           (SELECT CASE WHEN bool_or(attname = 'indiv_id') THEN 'class'
                        WHEN bool_or(attname = 'value_id') THEN 'data_property' ELSE 'object_property' END
            FROM pg_attribute WHERE attrelid = c.oid)::entity_kind,
           coalesce(substring(obj_description(c.oid, 'pg_class') FROM
               '^The \w+ of the (?:class|\w+ property) (.*)\. (?:indiv_id|domain) '), c.relname)
    FROM pg_class c JOIN pg_constraint k ON k.conrelid = c.oid AND k.contype = 'p'
    WHERE c.relnamespace = quote_ident(p_schema)::regnamespace
      AND EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgname LIKE '~ontomind\_%')
$$;

-- Drops the tables that nothing of the user's needs, and returns how many.
CREATE OR REPLACE FUNCTION drop_leftover_tables(p_schema name, OUT dropped integer) LANGUAGE plpgsql AS $$
DECLARE
    v_tables regclass[] := ARRAY(SELECT relation FROM leftover_tables(p_schema) WHERE entity IS NOT NULL);
    v_table regclass;
BEGIN
    dropped := 0;
    FOREACH v_table IN ARRAY v_tables LOOP
        CONTINUE WHEN has_any(users_attachments(ARRAY[v_table]));
        BEGIN
            EXECUTE format('DROP TABLE %s', v_table);
            dropped := dropped + 1;
        EXCEPTION WHEN dependent_objects_still_exist THEN
            NULL;
        END;
    END LOOP;
EXCEPTION WHEN out_of_memory THEN
    PERFORM fail_for_locks(format('clear out the knowledge base %s', p_schema), cardinality(v_tables),
        'First drop some of its tables, which hold nothing of use.');
END
$$;

-- Makes the knowledge base and its names in the usual way, in a new schema, and then puts the old schema in its place.
CREATE OR REPLACE FUNCTION adopt_schema(p_schema name, p_id bigint) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    c_aside CONSTANT name := 'ontomind_' || md5(p_schema);
    v_kb kb;
    v_table record;
    v_has_rows boolean;
BEGIN
    EXECUTE format('ALTER SCHEMA %I RENAME TO %I', p_schema, c_aside);
    PERFORM setval('resource_id', p_id, false);
    CALL ontomind.create_kb(p_schema);
    v_kb := hold_kb(p_schema);
    FOR v_table IN SELECT * FROM leftover_tables(c_aside) WHERE entity IS NOT NULL LOOP
        PERFORM setval('resource_id', v_table.entity, false);
        PERFORM declare_entity(v_kb, v_table.kind,
            CASE WHEN is_iri(v_table.name) THEN '<' || v_table.name || '>' ELSE wrapped('word', v_table.name) END,
            '{}');
    END LOOP;
    PERFORM drop_kb_schema(v_kb);
    EXECUTE format('ALTER SCHEMA %I RENAME TO %I', c_aside, p_schema);

    UPDATE entity SET table_name = NULL WHERE kb_id = p_id;
    FOR v_table IN SELECT * FROM leftover_tables(p_schema) LOOP
        UPDATE entity SET table_name = v_table.table_name WHERE id = v_table.entity;
        -- Rows are left if only the private tables were emptied.
        EXECUTE format('SELECT EXISTS (TABLE %s)', writable_table(v_kb, NULL, v_table.table_name)) INTO v_has_rows;
        CONTINUE WHEN NOT v_has_rows;
        IF has_users_triggers(v_table.relation::text) THEN
            PERFORM fail('in_use',
                format('%s has rows about lost individuals, and a foreign key or trigger of yours would see them go',
                       v_table.relation),
                p_hint => 'Drop that first, and make it again afterwards.');
        END IF;
        PERFORM run_as_engine(v_kb, format('DELETE FROM %s', v_table.relation));
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION recover(p_quietly boolean DEFAULT false) RETURNS void LANGUAGE plpgsql
SET search_path = ontomind_private, pg_temp SET client_min_messages = warning AS $$
DECLARE
    v_last_id bigint := (SELECT last_value FROM resource_id);
    v_mappings bigint[] := ARRAY(
        SELECT DISTINCT substring(identity FROM '^ontomind_mapping\.[a-z]+_(\d{1,18})\M')::bigint
        FROM objects_in('{ontomind_mapping}') EXCEPT SELECT NULL);
    v_old record;
    v_dropped integer;
    v_kept text[];
    v_views text[];
    v_done text[] := '{}'::text[];
BEGIN
    INSERT INTO format_ledger (format, release)
    VALUES ((last_installation() ->> 'format')::integer, ontomind.version());
    INSERT INTO installed_object
    SELECT * FROM jsonb_populate_recordset(NULL::installed_object, last_installation() -> 'objects')
    ON CONFLICT DO NOTHING;
    IF EXISTS (SELECT FROM knowledge_base) THEN
        RETURN;
    END IF;

    PERFORM drop_generated(id) FROM unnest(v_mappings) id;
    IF has_any(v_mappings) THEN
        v_done := v_done || format('Removed the triggers of %s.', counted(cardinality(v_mappings), 'mapping'));
    END IF;
    FOR v_old IN
        SELECT n.nspname AS name, substring(pg_get_viewdef(c.oid) FROM $re$kb_id = '?(\d+)$re$)::bigint AS id
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace JOIN pg_rewrite r ON r.ev_class = c.oid
        WHERE c.relname = 'a_resource' AND EXISTS (
            SELECT FROM pg_depend WHERE classid = 'pg_rewrite'::regclass AND objid = r.oid
                                    AND refobjid = 'individual'::regclass)
        ORDER BY 1
    LOOP
        v_last_id := greatest(v_last_id, v_old.id, (SELECT max(entity) FROM leftover_tables(v_old.name)));
        v_dropped := drop_leftover_tables(v_old.name);
        v_kept := ARRAY(SELECT relation::text FROM leftover_tables(v_old.name) WHERE entity IS NOT NULL ORDER BY 1);
        PERFORM adopt_schema(v_old.name, v_old.id);
        IF v_old.name <> 'onto' AND NOT has_any(v_kept) THEN
            BEGIN
                CALL ontomind.drop_kb(v_old.name);
                v_done := v_done || format('Dropped the knowledge base %s.', v_old.name);
                CONTINUE;
            EXCEPTION WHEN dependent_objects_still_exist THEN
                NULL;
            END;
        END IF;
        v_done := v_done || concat(
            format('Kept the knowledge base %s, empty and with the default options, and dropped %s.',
                   v_old.name, counted(v_dropped, 'fact table')),
            ' Objects of yours need ' || listing(v_kept) || ', whose classes and properties stay declared.');
    END LOOP;
    -- A user's view may hold any old id, which must not come to mean something else.
    PERFORM setval('resource_id', greatest(v_last_id, (SELECT max(id) FROM unnest(v_mappings) id)) + 100000000);
    IF p_quietly THEN
        RETURN;
    END IF;

    -- So that create_key_view will replace them.
    INSERT INTO key_view (view, predicate, tables)
    SELECT DISTINCT r.ev_class, 0, '{}'::bigint[]
    FROM pg_depend d JOIN pg_rewrite r ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid
    WHERE d.refclassid = 'pg_proc'::regclass AND d.refobjid = 'key_value'::regproc;
    v_views := ARRAY(
        SELECT oid::regclass::text FROM pg_class
        WHERE relkind = 'v' AND (oid IN (SELECT view FROM key_view)
                                 OR starts_with(obj_description(oid, 'pg_class'), 'Made by abox_qry.create_view'))
        ORDER BY 1);
    RAISE WARNING 'OntoMinD had lost its rows, as in a copy of only the schema, and starts with no axioms or facts'
        USING DETAIL = escaped(array_to_string(v_done, E'\n'), true),
              HINT = escaped(concat('Load your ontology and map your tables again.',
                                    ' Then make these views again: ' || listing(v_views) || '.'));
END
$$;
