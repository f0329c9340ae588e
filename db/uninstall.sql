-- Removes OntoMinD and all its knowledge bases, in one transaction. Run it as the role that installed:
--
--     psql -d DATABASE -f db/uninstall.sql
--
-- It never drops an object of yours. If one is in the way, it says which, and changes nothing.

\set ON_ERROR_STOP on
\set QUIET on

BEGIN;
SET LOCAL search_path = ontomind_private, pg_temp;
SET LOCAL quote_all_identifiers = off;

DO $$
DECLARE
    v_python name[];
    v_schemas name[];
    v_statement text;
    v_in_the_way text;
BEGIN
    IF to_regclass('ontomind_private.installed_object') IS NULL THEN
        RAISE NOTICE 'OntoMinD is not installed in this database; nothing changed';
        RETURN;
    END IF;
    IF NOT EXISTS (SELECT FROM format_ledger) THEN
        IF to_regproc('recover') IS NULL THEN
            RAISE 'this is a copy of only the schema of OntoMinD %, whose objects cannot be told from yours',
                  ontomind.version()
                USING ERRCODE = '55000', HINT = 'Upgrade the original database, and dump it again.';
        END IF;
        PERFORM recover(p_quietly => true);
    END IF;
    v_python := ARRAY(
        SELECT nspname FROM pg_namespace WHERE nspname = 'ontomind_python' AND pg_has_role(nspowner, 'USAGE'));
    IF to_regnamespace('ontomind_python') IS NOT NULL AND v_python = '{}' THEN
        RAISE WARNING 'the PL/Python layer stays, since only a superuser can remove it'
            USING HINT = 'As one, run: ontomind install-python --remove';
    END IF;
    v_schemas := our_schemas() || v_python
        || ARRAY(SELECT nspname FROM pg_namespace WHERE nspname IN ('ontomind_mapping', 'ontomind_gate'));
    -- A table whose trigger waits for the commit cannot be dropped.
    IF to_regclass('pending_batch') IS NOT NULL THEN
        SET CONSTRAINTS last_batch IMMEDIATE;
    END IF;
    PERFORM drop_generated(id) FROM mapping;
    DELETE FROM mapping;  -- or hold_kb would warn that they are broken
    PERFORM drop_kb_schema(hold_kb(name)) FROM knowledge_base;

    -- In an order that needs no CASCADE.
    SELECT string_agg(statement, '; ' ORDER BY step) INTO v_statement
    FROM (
        SELECT 1, format('DROP TRIGGER %I ON %s', t.tgname, o.identity)
        FROM installed_object o
        JOIN pg_trigger t ON t.tgrelid = CASE o.type WHEN 'table' THEN to_regclass(o.identity) END
        WHERE NOT t.tgisinternal
        UNION ALL
        SELECT 1, format('DROP INDEX %s', i.indexrelid::regclass)
        FROM installed_object o
        JOIN pg_index i ON i.indrelid = CASE o.type WHEN 'table' THEN to_regclass(o.identity) END
        WHERE NOT i.indisprimary AND NOT i.indisunique
        UNION ALL
        SELECT 1 + array_position('{VIEW,ROUTINE,TABLE,SEQUENCE,TYPE}', kind),
               format('DROP %s IF EXISTS %s', kind, string_agg(identity, ', '))
        FROM (SELECT * FROM installed_object UNION ALL SELECT * FROM objects_in(v_python)) ours,
             upper(CASE WHEN type IN ('function', 'procedure', 'aggregate') THEN 'routine' ELSE type END
                   COLLATE "C") kind
        GROUP BY kind
        UNION ALL
        SELECT 3.5, 'DROP TYPE IF EXISTS small_change, draft_fact, direct_change'  -- They hold rows of a table.
        UNION ALL
        SELECT 7, 'DROP SCHEMA ' || array_to_string(v_schemas, ', ')
    ) plan (step, statement);

    BEGIN
        EXECUTE v_statement;
    EXCEPTION WHEN dependent_objects_still_exist THEN
        GET STACKED DIAGNOSTICS v_in_the_way = PG_EXCEPTION_DETAIL;
        RAISE 'OntoMinD cannot be removed: objects of your own are in its schemas or depend on it'
            USING ERRCODE = '2BP01', DETAIL = v_in_the_way, HINT = 'Drop or move those first.';
    END;
    RAISE NOTICE 'OntoMinD is removed';
EXCEPTION WHEN out_of_memory THEN
    -- An older release has no such message.
    IF to_regproc('fail_for_locks') IS NULL THEN
        RAISE;
    END IF;
    PERFORM fail_for_locks('remove OntoMinD in one transaction', (SELECT count(table_name) FROM entity),
        'First unmap any tables, and drop the knowledge bases one at a time, each in a transaction of its own: '
        || (SELECT string_agg(format('CALL ontomind.drop_kb(%L);', name), ' ' ORDER BY name) FROM knowledge_base));
END
$$;

COMMIT;
