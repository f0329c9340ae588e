-- Tells our objects from any that a user has put into our schemas, so that an upgrade, a grant or the uninstaller
-- touches only ours.

CREATE OR REPLACE FUNCTION our_schemas() RETURNS name[] LANGUAGE sql IMMUTABLE
RETURN '{ontomind,ontomind_private,tbox_add,tbox_del,tbox_qry,abox_add,abox_del,abox_qry}'::name[];

CREATE OR REPLACE FUNCTION objects_in(p_schemas name[]) RETURNS TABLE (type text, identity text)
LANGUAGE sql STABLE AS $$
    SELECT o.type, o.identity
    FROM pg_namespace n
    JOIN pg_depend d ON d.refclassid = 'pg_namespace'::regclass AND d.refobjid = n.oid AND d.deptype = 'n'
    CROSS JOIN pg_identify_object(d.classid, d.objid, 0) o
    WHERE n.nspname = ANY (p_schemas)
$$;

DO $$ BEGIN IF to_regclass('installed_object') IS NULL THEN

CREATE TABLE installed_object (type text, identity text, PRIMARY KEY (identity, type));

END IF; END $$;

-- Kept for take_inventory, which takes all else for ours.
DO $$
BEGIN
    PERFORM set_config('ontomind_private.not_ours', ARRAY(
        SELECT identity FROM objects_in(our_schemas()) WHERE EXISTS (SELECT FROM format_ledger)
        EXCEPT
        SELECT identity FROM installed_object)::text, true);
END
$$;

CREATE OR REPLACE PROCEDURE take_inventory() LANGUAGE sql AS $$
    DELETE FROM installed_object;
    INSERT INTO installed_object
    SELECT * FROM objects_in(our_schemas())
    WHERE identity <> ALL (current_setting('ontomind_private.not_ours')::text[]);
$$;

-- For where a row that should be there is missing. See migrations/recover.sql.
CREATE OR REPLACE FUNCTION refuse_if_emptied() RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM format_ledger) THEN
        RAISE 'OntoMinD has lost its rows: this database is a copy of only the schema, or its tables were truncated'
            USING ERRCODE = '55000',
                  HINT = 'Run the installer (ontomind install), and then load your ontology and map your tables again.';
    END IF;
END
$$;
