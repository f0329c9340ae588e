"""plpgsql_check over every PL/pgSQL routine. `make lint-sql` runs it; `make test` does not collect it."""

import psycopg
import pytest

# A trigger function is checked against each table that it is attached to, so there is one of each kind.
SAMPLE_TABLES = """
    CALL tbox_add.add_class('Wine');
    CALL tbox_add.add_object_property('sugar');
    CALL tbox_add.add_data_property('price');
    CREATE TABLE item (name text);
    CALL ontomind.map_class('Wine', 'item', subject => 'name');
    CREATE TRIGGER edited AFTER DELETE ON wine REFERENCING OLD TABLE AS edited
        EXECUTE FUNCTION ontomind_private.note_edited_facts();
"""

ROUTINES = """
    SELECT DISTINCT p.oid, p.oid::regprocedure::text, p.prorettype = 'trigger'::regtype,
           coalesce(t.tgrelid, 0), t.tgoldtable, t.tgnewtable
    FROM pg_proc p
    JOIN pg_language l ON l.oid = p.prolang AND l.lanname = 'plpgsql'
    LEFT JOIN pg_trigger t ON t.tgfoid = p.oid
        -- A mapping's function has row triggers too, for which it never reads the transition table.
        AND (t.tgnewtable IS NOT NULL OR p.proname !~ '^note_[0-9]')
    -- key_value is there to convert text by the type's input function, which the linter warns of.
    WHERE p.proowner = current_user::regrole AND p.proname <> 'key_value'
    ORDER BY 2
"""

FINDINGS = """
    SELECT format('line %%s: %%s: %%s', lineno, level, concat_ws(' / ', message, detail, hint))
    FROM linter.plpgsql_check_function_tb(
        %s::oid::regprocedure, relid => %s::oid::regclass, oldtable => %s, newtable => %s,
        fatal_errors => false, extra_warnings => true, anyelememttype => 'row_tally')
    -- On a hot path, an assignment to this stands for PERFORM, which is several times slower.
    WHERE message <> 'never read variable "v_done"'
"""


@pytest.fixture
def linter(db, admin_url):
    """A function from the connection's database to its findings, a line for each."""
    with psycopg.connect(admin_url, autocommit=True) as admin:
        admin.execute("CREATE SCHEMA linter; GRANT USAGE ON SCHEMA linter TO PUBLIC")
        admin.execute("CREATE EXTENSION plpgsql_check SCHEMA linter")
    db.execute(SAMPLE_TABLES)

    def findings():
        found = []
        with db.transaction(force_rollback=True):
            # The loading routines read the temporary tables that this one makes.
            db.execute("SELECT ontomind_private.begin_load(NULL)")
            # Private routines run with the path that the public ones pin.
            db.execute("SET LOCAL search_path = ontomind_private, pg_temp")
            for oid, name, is_trigger, table, old_table, new_table in db.execute(ROUTINES).fetchall():
                if is_trigger and not table:
                    found.append(f"{name}: attached to no table, so it cannot be checked; extend SAMPLE_TABLES")
                else:
                    found += [f"{name} {text}" for (text,) in db.execute(FINDINGS, [oid, table, old_table, new_table])]
        return list(dict.fromkeys(found))

    return findings


def test_every_routine_is_clean(linter):
    findings = linter()
    assert not findings, "\n".join(findings)


def test_faults_in_procedures_and_triggers_are_found(db, linter):
    db.execute(
        """
        CREATE PROCEDURE faulty_procedure() LANGUAGE plpgsql AS 'BEGIN DELETE FROM no_such_table; END';
        CREATE FUNCTION faulty_trigger() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN NEW.no_such_column := 1; RETURN NEW; END';
        CREATE TABLE watched (id int);
        CREATE TRIGGER watch BEFORE INSERT ON watched FOR EACH ROW EXECUTE FUNCTION faulty_trigger();
        """
    )
    report = "\n".join(linter())
    assert "no_such_table" in report
    assert "no_such_column" in report
