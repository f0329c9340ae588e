"""`ontomind follow`. A trigger on a fact table makes a batch fail or hang."""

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

CELLAR = """
    CALL tbox_add.add_class('Wine');
    CREATE TABLE public.bottle (id serial);
    CALL ontomind.map_class('Wine', 'public.bottle', subject => 'id');
    CALL ontomind.alter_kb(timing => 'background');
    CREATE SEQUENCE public.batches;
    CREATE FUNCTION public.meddle() RETURNS trigger LANGUAGE plpgsql
        AS $$DECLARE v_batch bigint := nextval('public.batches'); BEGIN {}; RETURN NULL; END$$;
    CREATE TRIGGER meddle AFTER INSERT ON onto.wine EXECUTE FUNCTION public.meddle();
"""


def cellar(db, bottles, then="NULL"):
    db.execute(CELLAR.format(then))
    deliver(db, bottles)


def deliver(db, bottles):
    db.execute("INSERT INTO public.bottle SELECT FROM generate_series(1, %s::integer)", [bottles])


def waiting(db):
    return db.execute("SELECT changes FROM ontomind.backlog").fetchone()[0]


def wines(db):
    return db.execute("SELECT count(*) FROM onto.wine").fetchone()[0]


def batches(db):
    return db.execute("SELECT last_value * is_called::integer FROM public.batches").fetchone()[0]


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


def test_mapped_rows_are_reasoned_over(db, ontomind):
    cellar(db, 1)
    assert wines(db) == 0
    ontomind.succeeds("follow", "--once")
    assert wines(db) == 1
    with follower(ontomind), follower(ontomind):
        followers = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND query ~ '^SELECT oldest'"
        assert wait_until(lambda: db.execute(followers).rowcount == 2)
        deliver(db, 2)
        assert wait_until(lambda: wines(db) == 3)
    assert "no knowledge base" in ontomind.fails("follow", "--kb", "missing")


def test_each_batch_has_a_transaction_and_no_sleep(db, ontomind):
    cellar(db, 6000)
    deliver(db, 6000)
    ontomind.succeeds("follow", "--once", "--interval", "3600")
    assert db.execute("SELECT count(*) FROM onto.wine GROUP BY xmin::text").fetchall() == [(6000,), (6000,)]


def test_once_ends_although_changes_keep_coming(db, ontomind):
    cellar(db, 3, "INSERT INTO public.bottle DEFAULT VALUES")
    ontomind.succeeds("follow", "--once")
    assert wines(db) >= 3 and waiting(db) == 1


@pytest.mark.parametrize("code", ["40001", "40P01"])
def test_a_conflict_is_tried_again(db, ontomind, code):
    cellar(db, 3, f"IF v_batch < 3 THEN RAISE SQLSTATE '{code}'; END IF")
    ontomind.succeeds("follow", "--once")
    assert (batches(db), wines(db)) == (3, 3)


def test_other_failures_end_it(db, ontomind, tmp_path):
    cellar(db, 3, "RAISE SQLSTATE '53100'")
    assert "53100" in ontomind.fails("follow")
    assert waiting(db) == 3
    assert "cannot connect" in ontomind.fails("--db", f"host={tmp_path}", "follow")
    for interval in ("0", "-1", "nan", "inf"):
        assert "--interval" in ontomind.fails("follow", "--interval", interval)


def test_it_sleeps_when_there_is_nothing_to_do(db, db_url):
    class StopsAtSleep(Event):
        def wait(self, timeout):
            assert timeout == 7
            self.set()

    cellar(db, 3)
    follow(lambda: psycopg.connect(db_url), None, interval=7, stop=StopsAtSleep())
    assert wines(db) == 3


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_batch_back(db, ontomind, ending):
    cellar(db, 3, "PERFORM pg_sleep(600) WHERE v_batch = 1")
    with follower(ontomind, ending) as said:
        assert wait_until(lambda: batches(db) == 1)
    assert (said, waiting(db)) == ([], 3)
    db.execute("SET lock_timeout = '20s'; CALL ontomind.catch_up()")
    assert wines(db) == 3


def test_it_outlives_a_crash_in_the_middle_of_a_batch(pg_bin):
    with temporary_server(pg_bin) as server, server.database("shop") as database:
        ontomind = CommandLine({"ONTOMIND_DB": database.url})
        with psycopg.connect(database.url, autocommit=True) as db:
            install(db)
            db.execute("SET synchronous_commit = on")
            cellar(db, 3, "PERFORM pg_sleep(600) WHERE NOT EXISTS (SELECT FROM public.bottle WHERE id > 3)")
            with follower(ontomind) as said:
                assert wait_until(lambda: batches(db) == 1)
                deliver(db, 2)
                server.crash()
                Event().wait(1.5)  # Long enough for an attempt to fail.
                server.cluster.start(pg_bin, {"fsync": "off"})
                with psycopg.connect(database.url, autocommit=True) as again:
                    assert wait_until(lambda: wines(again) == 5)
                    assert again.execute("SELECT * FROM ontomind.verify()").fetchall() == []
    assert said[-2:] == ["The connection is lost; trying again every second.", "Connected again."]
