"""Runs two transactions against each other, on real connections."""

import time
from concurrent.futures import ThreadPoolExecutor

import psycopg

LEVELS = ["READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"]
RETRY = {"40001", "40P01"}


def connect(url):
    return psycopg.connect(url, options="-c search_path=public,onto,ontomind")


def wait_until_blocked(kb, pid, outcome):
    deadline = time.monotonic() + 30
    while not kb.value("SELECT pg_blocking_pids(%s)", pid) and not outcome.done() and time.monotonic() < deadline:
        time.sleep(0.005)


def race(kb, url, level, first_statement, second_statement):
    """Both take their snapshots, then write. The first commits once the second waits for it, or has committed.

    Each retries once if told to. Returns the errors of the second.
    """
    with connect(url) as first, connect(url) as second, ThreadPoolExecutor(1) as pool:
        for connection in (first, second):
            connection.execute(f"SET TRANSACTION ISOLATION LEVEL {level}; SELECT 1")
        first.execute(first_statement)

        def write():
            errors = []
            while not errors or errors == ["40001"]:
                try:
                    second.execute(second_statement)
                    second.commit()
                    break
                except psycopg.Error as error:
                    errors.append(error.sqlstate)
                    second.rollback()
            return errors

        pid = second.info.backend_pid
        outcome = pool.submit(write)
        wait_until_blocked(kb, pid, outcome)
        try:
            first.commit()
        except psycopg.errors.SerializationFailure:
            outcome.result(timeout=30)
            first.execute(first_statement)
        return outcome.result(timeout=30)
