-- Refuses a server or a database that this release cannot be installed into, and creates the schemas.

SET LOCAL client_min_messages = warning;
SET LOCAL search_path = pg_catalog, pg_temp;
SET LOCAL standard_conforming_strings = on;
SET LOCAL quote_all_identifiers = off;
SET LOCAL jit = off;
-- Routines refer to each other in both directions, so no order of creation could satisfy the check.
SET LOCAL check_function_bodies = off;
-- The storage format of this release. Each after the first has its steps in db/migrations.
SET LOCAL ontomind_private.format = 2;

DO $$
DECLARE
    c_format CONSTANT integer := current_setting('ontomind_private.format');
    c_release CONSTANT text := '0.2.0';
    c_schemas CONSTANT text[] := '{ontomind,ontomind_private,ontomind_mapping,ontomind_gate,
                                   tbox_add,tbox_del,tbox_qry,abox_add,abox_del,abox_qry}'::text[];
    v_schema text;
    v_found record;
BEGIN
    IF current_setting('server_version_num')::integer < 150000 THEN
        RAISE 'OntoMinD needs PostgreSQL 15 or later, and this is %', current_setting('server_version')
            USING ERRCODE = '0A000';
    END IF;
    IF current_setting('server_encoding') <> 'UTF8' THEN
        RAISE 'OntoMinD needs a database in UTF8, and this one is in %', current_setting('server_encoding')
            USING ERRCODE = '0A000', HINT = 'CREATE DATABASE ... ENCODING ''UTF8'' TEMPLATE template0';
    END IF;

    -- Two installers take turns.
    PERFORM pg_advisory_xact_lock(hashtextextended('ontomind install', 0));

    IF EXISTS (SELECT FROM pg_tables WHERE schemaname = 'ontomind_private' AND tablename = 'format_ledger') THEN
        -- Whoever upgrades, what is new must have the same owner as the rest.
        PERFORM set_config('role', pg_get_userbyid(nspowner), true) FROM pg_namespace
        WHERE nspname = 'ontomind_private' AND pg_get_userbyid(nspowner) <> current_user;
        IF NOT EXISTS (SELECT FROM ontomind_private.format_ledger) THEN
            IF to_regproc('ontomind_private.recover') IS NULL THEN
                RAISE 'this is a copy of only the schema of OntoMinD %, which cannot be repaired', ontomind.version()
                    USING ERRCODE = '55000', HINT = 'Upgrade the original database, and dump it again.';
            END IF;
            PERFORM ontomind_private.recover();
        END IF;
        SELECT * INTO v_found FROM ontomind_private.format_ledger ORDER BY format DESC LIMIT 1;
        IF v_found.format > c_format THEN
            RAISE 'this database holds OntoMinD format %, and this installer knows only format %',
                  v_found.format, c_format
                USING ERRCODE = '0A000', HINT = 'Use a newer release.';
        ELSIF string_to_array(v_found.release, '.')::integer[] > string_to_array(c_release, '.')::integer[] THEN
            RAISE 'this database holds OntoMinD %, and this installer is the older %', v_found.release, c_release
                USING ERRCODE = '0A000', HINT = 'Use a newer release.';
        END IF;
        -- A migration may make their triggers anew. Writers lock these first too, so this cannot deadlock with them.
        EXECUTE (SELECT concat('LOCK ' || string_agg(DISTINCT c.oid::regclass::text, ', '))
                 FROM ontomind_private.mapping m JOIN pg_class c ON c.oid = m.relation
                 WHERE v_found.format < c_format AND has_table_privilege(c.oid, 'UPDATE, DELETE, TRUNCATE')
                   AND has_schema_privilege(c.relnamespace, 'USAGE') AND c.relkind IN ('r', 'p'));
        -- No writer may run half on the old routines and half on the new.
        LOCK ontomind_private.writer_lock IN EXCLUSIVE MODE;
        RETURN;
    END IF;

    FOREACH v_schema IN ARRAY c_schemas LOOP
        IF EXISTS (SELECT FROM pg_namespace WHERE nspname = v_schema) THEN
            RAISE 'OntoMinD needs the schema name %, which is taken', v_schema
                USING ERRCODE = '42P06', HINT = 'Rename that schema, or install into another database.';
        END IF;
        EXECUTE format('CREATE SCHEMA %I', v_schema);
    END LOOP;
    COMMENT ON SCHEMA ontomind_private IS 'Internal to OntoMinD: anything here may change in any release.';
    COMMENT ON SCHEMA ontomind_mapping IS 'Internal to OntoMinD: what map_class and map_property generate.';

    CREATE TABLE ontomind_private.format_ledger (
        format integer PRIMARY KEY,
        release text,  -- the latest that was installed with this format
        installed_at timestamptz NOT NULL DEFAULT now()
    );
END
$$;

SET LOCAL search_path = ontomind_private, pg_temp;
