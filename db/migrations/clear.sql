-- Before a change of format, drops our private routines and types, so that the rest of the installer creates them anew
-- in whatever shape they have now. Those that a view, table, index, trigger or public routine depends on stay, and
-- are replaced in place.

DO $$
DECLARE
    v_object record;
    v_gone text[] := '{}';
    v_dropped boolean := (SELECT max(format) FROM format_ledger) < current_setting('ontomind_private.format')::integer;
BEGIN
    -- In rounds, since they also depend on each other.
    WHILE v_dropped LOOP
        v_dropped := false;
        FOR v_object IN
            SELECT * FROM installed_object o
            WHERE type IN ('function', 'procedure', 'aggregate', 'type') AND starts_with(identity, 'ontomind_private.')
              AND identity <> ALL (v_gone)
              -- PostgreSQL does not know what the PL/pgSQL behind an index calls.
              AND NOT EXISTS (
                  SELECT FROM pg_depend d JOIN pg_proc p ON p.oid = d.refobjid
                  WHERE d.classid = 'pg_class'::regclass AND d.refclassid = 'pg_proc'::regclass
                    AND strpos(p.prosrc, split_part(o.identity, '(', 1) || '(') > 0)
        LOOP
            BEGIN
                EXECUTE format('DROP %s IF EXISTS %s', v_object.type, v_object.identity);
                v_gone := v_gone || v_object.identity;
                v_dropped := true;
            EXCEPTION WHEN dependent_objects_still_exist THEN
                NULL;
            END;
        END LOOP;
    END LOOP;
END
$$;
