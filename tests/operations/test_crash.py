"""Eight connections at work, and a server that stops dead under them."""

import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import psycopg

from ontomind.client.installation import install
from ontomind_cli.embedded.process import wait_until
from tests.support.cellar import CELLAR
from tests.support.knowledge import Knowledge
from tests.support.postgres import temporary_server

DOCUMENTED = {"23K01", "23K03", "40001", "40P01"}
LEVELS = ["READ COMMITTED"] * 4 + ["REPEATABLE READ", "SERIALIZABLE"]
COMMITS_BEFORE_THE_STOP = 300


def background_noise(chance):
    name = f"'shared {chance.randrange(4)}'"
    return chance.choice(
        [
            f"CALL abox_add.add_class_fact({name}, '{chance.choice(['Wine', 'Food'])}')",
            f"CALL abox_del.delete_class_fact({name}, '{chance.choice(['Wine', 'Food', 'Drink'])}')",
            f"UPDATE item SET name = {name} WHERE id = {chance.randint(1, 3)}",
            f"CALL tbox_add.add_axiom('SubClassOf({chance.choice(['Drink', 'Food'])} Good)')",
            f"CALL tbox_del.delete_axiom('SubClassOf({chance.choice(['Drink', 'Food'])} Good)')",
            "SELECT FROM abox_qry.answer('Q(?x) <- Drink(?x), maker(?x, ?y)')",
            f"SELECT FROM abox_qry.explain_class_fact({name}, 'Good')",
        ]
    )


def work(url, worker, acknowledged, stop):
    """Each transaction adds one wine of its own. Returns the SQLSTATEs met before the server went."""
    chance, errors = random.Random(worker), Counter()
    with psycopg.connect(url, autocommit=True) as db:
        for number in count(1000 * 1000 * (worker + 1)):
            write = chance.choice(
                [
                    f"INSERT INTO item VALUES ({number}, {number}, 1)",
                    f"CALL abox_add.add_class_fact('{number}', 'Wine')",
                ]
            )
            steps = chance.sample([write, background_noise(chance)], 2)
            try:
                with db.transaction():
                    db.execute(f"SET TRANSACTION ISOLATION LEVEL {chance.choice(LEVELS)}; {'; '.join(steps)}")
                    assert not db.execute("SELECT FROM onto.drink JOIN onto.food USING (indiv_id)").rowcount
                acknowledged.append(str(number))
            except psycopg.Error as error:
                if db.broken or db.closed:
                    break
                errors[error.sqlstate] += 1
            if stop.is_set():
                break
    return errors


def test_every_acknowledged_commit_outlives_a_crash(pg_bin):
    with temporary_server(pg_bin) as server, server.database("shop") as database:
        with psycopg.connect(database.admin_url, autocommit=True) as admin:
            admin.execute(
                "ALTER DATABASE shop SET synchronous_commit = on; ALTER DATABASE shop SET deadlock_timeout = 50"
            )
        with psycopg.connect(database.url, autocommit=True) as db:
            install(db)
            db.execute("SET synchronous_commit = on;" + CELLAR + "CALL tbox_add.add_class('Good')")

        acknowledged, stop = [], threading.Event()
        with ThreadPoolExecutor(8) as pool:
            workers = [pool.submit(work, database.url, worker, acknowledged, stop) for worker in range(8)]
            try:
                wait_until(lambda: len(acknowledged) >= COMMITS_BEFORE_THE_STOP)
                server.crash()
            finally:
                stop.set()
        errors = sum((worker.result() for worker in workers), Counter())

        server.cluster.start(pg_bin, {"fsync": "off"})
        assert "automatic recovery in progress" in server.cluster.log.read_text()
        assert errors.keys() <= DOCUMENTED
        assert len(acknowledged) > 50
        with psycopg.connect(database.url, autocommit=True) as db:
            db.execute("SET search_path = public, onto; INSERT INTO item VALUES (9, 'Yquem')")
            assert {"Yquem", *acknowledged} <= Knowledge(db).table("Drink").keys()
            assert Knowledge(db).differences() == []
