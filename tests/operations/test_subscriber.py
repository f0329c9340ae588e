"""Mapped tables on a logical subscriber, so that the reasoner has a server of its own."""

import psycopg
import pytest

from ontomind.client.installation import install
from ontomind_cli.embedded.process import wait_until
from tests.support.knowledge import Knowledge
from tests.support.postgres import temporary_server

TABLES = """
    CREATE TABLE item (id int PRIMARY KEY, name text);
    CREATE TABLE lot (id int PRIMARY KEY, name text) PARTITION BY HASH (id);
    CREATE TABLE lot_0 PARTITION OF lot FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE lot_1 PARTITION OF lot FOR VALUES WITH (MODULUS 2, REMAINDER 1);
"""


@pytest.fixture(scope="module")
def server(pg_bin):
    with temporary_server(pg_bin) as server:
        server.cluster.stop()
        server.cluster.start(pg_bin, {"fsync": "off", "wal_level": "logical", "wal_retrieve_retry_interval": "100"})
        yield server


@pytest.mark.parametrize("timing", ["statement", "background"])
def test_a_subscriber_follows_its_publisher(server, timing):
    with (
        server.database("shop") as source,
        server.database("reasoner") as target,
        psycopg.connect(source.admin_url, autocommit=True) as publisher,
        psycopg.connect(target.admin_url, autocommit=True) as admin,
        psycopg.connect(target.url, autocommit=True, options="-c search_path=public,onto,ontomind") as db,
    ):
        publisher.execute(TABLES + "INSERT INTO item VALUES (1, 'Petrus'); INSERT INTO lot VALUES (1, 'Yquem')")
        publisher.execute("CREATE PUBLICATION shop FOR ALL TABLES")
        publisher.execute("SELECT pg_create_logical_replication_slot('shop', 'pgoutput')")
        install(db)
        kb = Knowledge(db)
        kb.declare("Wine Drink")
        kb.add("SubClassOf(Wine Drink)")
        kb.run(TABLES + "CALL map_class('Wine', 'item', 'name'); CALL map_class('Wine', 'lot', 'name')")
        kb.run("CALL alter_kb(timing => %s)", timing)

        def comes_to(*names):
            def has_them():
                if timing == "background":
                    kb.run("CALL catch_up()")
                return sorted(kb.table("Drink")) == list(names)

            return wait_until(has_them)

        subscribe = "CREATE SUBSCRIPTION shop CONNECTION {} PUBLICATION shop WITH (create_slot = false)"
        if timing != "background" and admin.info.server_version >= 160000:
            subscribe = subscribe.replace("false", "false, run_as_owner = true")
        admin.execute(psycopg.sql.SQL(subscribe).format(source.admin_url))
        try:
            assert comes_to("Petrus", "Yquem")
            publisher.execute("INSERT INTO item VALUES (2, 'Latour'); UPDATE lot SET id = 3, name = 'Cava'")
            assert comes_to("Cava", "Latour", "Petrus")
            publisher.execute("DELETE FROM item WHERE id = 1; UPDATE item SET name = 'Margaux'; TRUNCATE lot")
            assert comes_to("Margaux")
            assert (kb.differences(), kb.column("SELECT state FROM mappings")) == ([], ["live", "live"])

            kb.run("ALTER TABLE item DISABLE TRIGGER USER; ALTER TABLE item ENABLE TRIGGER USER")
            assert kb.column("SELECT state FROM mappings") == ["triggers off", "live"]
            kb.run("CALL refresh_mappings()")
            assert kb.column("SELECT state FROM mappings") == ["live", "live"]
        finally:
            admin.execute("DROP SUBSCRIPTION shop")
