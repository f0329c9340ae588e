"""`ontomind follow`. Its loop is tested on a stand-in for the queue, which can be made to fail or to hang."""

import signal
from contextlib import contextmanager
from threading import Event

import psycopg
import pytest

from ontomind.client.following import follow
from ontomind.client.installation import install
from ontomind_cli.embedded.process import wait_until
from tests.support.command_line import CommandLine
from tests.support.postgres import temporary_server

STAND_IN = """
    DROP PROCEDURE IF EXISTS ontomind.catch_up;
    DROP VIEW IF EXISTS ontomind.backlog;
    CREATE TABLE public.queue (kb text DEFAULT 'onto', noted timestamptz DEFAULT now(), taken_by xid8);
    CREATE SEQUENCE public.calls;
    CREATE VIEW ontomind.backlog AS
        SELECT kb, count(*) AS changes, min(noted) AS oldest FROM public.queue WHERE taken_by IS NULL GROUP BY kb;
    CREATE PROCEDURE ontomind.catch_up(kb text, batch integer) LANGUAGE plpgsql AS $$
    DECLARE
        v_call bigint := nextval('public.calls');
    BEGIN
        UPDATE public.queue SET taken_by = pg_current_xact_id() WHERE ctid = ANY (ARRAY(
            SELECT ctid FROM public.queue q WHERE q.kb = coalesce(catch_up.kb, 'onto') AND taken_by IS NULL
            ORDER BY noted LIMIT batch FOR UPDATE SKIP LOCKED));
        {};
    END $$"""


def stand_in(db, changes, then="NULL"):
    db.execute(STAND_IN.format(then))
    enqueue(db, changes)


def enqueue(db, changes, kb="onto"):
    db.execute("INSERT INTO public.queue (kb) SELECT %s FROM generate_series(1, %s::integer)", [kb, changes])


def waiting(db):
    return dict(db.execute("SELECT kb, changes FROM ontomind.backlog WHERE changes > 0").fetchall())


def calls(db):
    return db.execute("SELECT last_value * is_called::integer FROM public.calls").fetchone()[0]


@contextmanager
def follower(ontomind, ending=signal.SIGTERM):
    """Afterwards, the list that it yields holds the lines of standard error."""
    said = []
    with ontomind.spawn("follow", "--interval", "0.05") as process:
        try:
            yield said
            process.send_signal(ending)
            output, messages = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, output) == (0, ""), messages
    said += messages.splitlines()


def test_mapped_rows_are_reasoned_over(wine, ontomind):
    wine.run("CREATE TABLE bottle (name text); CALL map_class('Bordeaux', 'bottle', subject => 'name')")
    wine.run("CALL alter_kb(timing => 'background')")
    wine.run("INSERT INTO bottle VALUES ('Petrus')")
    assert wine.table("Wine") == {}
    ontomind.succeeds("follow", "--once")
    assert wine.table("Wine") == {"Petrus": "i"}
    with follower(ontomind), follower(ontomind):
        for name in ("Margaux", "Latour"):
            wine.run("UPDATE bottle SET name = %s", name)
            assert wait_until(lambda name=name: wine.table("Wine") == {name: "i"})
        others = (
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND query ~ '^SELECT changes'"
        )
        assert wait_until(lambda: wine.value(others) == 2)
    assert "no knowledge base" in ontomind.fails("follow", "--kb", "missing")


def test_each_batch_has_a_transaction_and_no_sleep(db, ontomind):
    stand_in(db, 25_000)
    enqueue(db, 1, "other")
    ontomind.succeeds("follow", "--once", "--interval", "3600")
    batches = db.execute("SELECT count(*) FROM queue WHERE kb = 'onto' GROUP BY taken_by ORDER BY 1").fetchall()
    assert (batches, waiting(db)) == ([(5000,), (10_000,), (10_000,)], {"other": 1})
    for arguments in (["follow", "--kb", "other"], ["--kb", "other", "follow"]):
        enqueue(db, 10_001, "other")
        ontomind.succeeds(*arguments, "--once")
        assert waiting(db) == {}


def test_once_ends_although_changes_keep_coming(db, ontomind):
    stand_in(db, 15_000, "INSERT INTO public.queue DEFAULT VALUES")
    ontomind.succeeds("follow", "--once")
    assert waiting(db) == {"onto": 1}


@pytest.mark.parametrize("code", ["40001", "40P01"])
def test_a_conflict_is_tried_again(db, ontomind, code):
    stand_in(db, 3, f"IF v_call < 3 THEN RAISE SQLSTATE '{code}'; END IF")
    ontomind.succeeds("follow", "--once")
    assert (calls(db), waiting(db)) == (3, {})


def test_other_failures_end_it(db, ontomind, tmp_path):
    stand_in(db, 3, "RAISE SQLSTATE '53100'")
    assert "53100" in ontomind.fails("follow")
    assert "cannot connect" in ontomind.fails("--db", f"host={tmp_path}", "follow")
    for interval in ("0", "-1", "nan", "inf"):
        assert "--interval" in ontomind.fails("follow", "--interval", interval)


@pytest.mark.parametrize("changes", [0, 3], ids=["nothing waits", "another follower has them"])
def test_it_sleeps_when_there_is_nothing_to_do(db, db_url, changes):
    class StopsAtSleep(Event):
        def wait(self, timeout):
            assert timeout == 7
            self.set()

    stand_in(db, changes)
    with db.transaction():
        db.execute("SELECT FROM queue FOR UPDATE")
        follow(lambda: psycopg.connect(db_url), None, interval=7, stop=StopsAtSleep())
    assert calls(db) <= 2


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_batch_back(db, ontomind, ending):
    stand_in(db, 3, "PERFORM pg_sleep(600)")
    with follower(ontomind, ending) as said:
        assert wait_until(lambda: calls(db) == 1)
    assert (said, waiting(db)) == ([], {"onto": 3})
    db.execute("SET lock_timeout = '20s'; SELECT FROM queue FOR UPDATE")


def test_it_outlives_its_connection_and_the_server(pg_bin):
    with temporary_server(pg_bin) as server, server.database("shop") as database:

        def is_followed():
            with psycopg.connect(database.url, autocommit=True) as db:
                enqueue(db, 1)
                return wait_until(lambda: not waiting(db))

        with psycopg.connect(database.url, autocommit=True) as db:
            install(db)
            stand_in(db, 1, "IF v_call = 1 THEN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(9); END IF")
        with follower(CommandLine({"ONTOMIND_DB": database.url})) as said:
            assert is_followed()
            server.cluster.stop()
            Event().wait(1.5)  # Long enough for an attempt to fail.
            server.cluster.start(pg_bin, {"fsync": "off"})
            assert is_followed()
    assert said == ["The connection is lost; trying again every second.", "Connected again."] * 2
