"""Readers on a streaming replica."""

import psycopg

from ontomind.client.installation import install
from ontomind_cli.embedded.process import wait_until
from tests.support.cellar import CELLAR, USERS_OBJECTS, readings
from tests.support.command_line import CommandLine
from tests.support.knowledge import Knowledge, refused
from tests.support.loopback import replica_of
from tests.support.postgres import OWNER, temporary_server


def test_a_replica_answers_as_the_primary_and_can_take_over(pg_bin):
    with (
        temporary_server(pg_bin) as server,
        server.database("shop") as database,
        replica_of(server.cluster, pg_bin) as replica,
        psycopg.connect(database.url, autocommit=True) as primary,
    ):
        install(primary)
        primary.execute("SET synchronous_commit = on;" + CELLAR + USERS_OBJECTS)
        [(written,)] = primary.execute("SELECT pg_current_wal_lsn()")
        url = replica.url(OWNER, "shop")
        with psycopg.connect(replica.url("postgres", "postgres"), autocommit=True) as admin:
            assert wait_until(lambda: admin.execute("SELECT WHERE pg_last_wal_replay_lsn() >= %s", [written]).rowcount)
            with psycopg.connect(url, autocommit=True) as standby:
                assert readings(standby) == readings(primary)
                with refused("25006"):
                    standby.execute("SELECT ontomind.verify()")
                ontomind = CommandLine({"ONTOMIND_DB": url})
                assert "Petrus" in ontomind.succeeds("export", "--inferred")
                assert "Wine" in ontomind.succeeds("tree")

                admin.execute("SELECT pg_promote()")
                standby.execute("SET search_path = public, onto; INSERT INTO item VALUES (4, 'Yquem')")
                assert sorted(Knowledge(standby).table("Drink")) == ["Latour", "Petrus", "Yquem"]
                assert Knowledge(standby).differences() == []
