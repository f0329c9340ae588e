"""The throwaway PostgreSQL behind the fixtures."""

import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg
from psycopg import sql
from pytest_postgresql.janitor import DatabaseJanitor

from ontomind_cli.embedded.account import Account
from ontomind_cli.embedded.binaries import major_version
from ontomind_cli.embedded.cluster import PORT, SUPERUSER, Cluster
from ontomind_cli.embedded.process import has_ended, read_postmaster, wait_until
from ontomind_cli.embedded.server import INITDB_LOCALE

OWNER = "kb_owner"
_NO_DURABILITY = {"fsync": "off", "full_page_writes": "off", "synchronous_commit": "off"}
_FIRST_WITH_BUILTIN_LOCALE = 17


@dataclass(frozen=True)
class Database:
    name: str
    url: str
    admin_url: str


@dataclass(frozen=True)
class Server:
    cluster: Cluster

    @contextmanager
    def database(self, name: str, template: str | None = None) -> Iterator[Database]:
        """A database that belongs to OWNER, a role with no special rights. It is dropped afterwards."""
        host = str(self.cluster.socket_folder)
        with DatabaseJanitor(user=SUPERUSER, host=host, port=PORT, dbname=name, template_dbname=template) as janitor:
            with janitor.cursor() as admin:
                admin.execute(sql.SQL("ALTER DATABASE {} OWNER TO {}").format(*map(sql.Identifier, (name, OWNER))))
            yield Database(name, self.cluster.url(OWNER, name), self.cluster.url(SUPERUSER, name))

    def crash(self) -> None:
        postmaster = read_postmaster(self.cluster.data)
        postmaster.send_signal(signal.SIGQUIT)  # The immediate mode of pg_ctl.
        assert wait_until(lambda: has_ended(postmaster))


@contextmanager
def temporary_server(bin_folder: Path) -> Iterator[Server]:
    """A server with its own folder and socket, so that any number of test runs can share a machine.

    pytest-postgresql cannot start one as root, so the product's launcher does; the plugin manages the databases.
    """
    # Not pytest's tmp_path, which is closed to the account that runs the server for root.
    with tempfile.TemporaryDirectory(prefix="ontomind-test-") as folder:
        Path(folder).chmod(0o711)
        cluster = Cluster(Path(folder), Account.for_server())
        has_builtin_locale = major_version(bin_folder) >= _FIRST_WITH_BUILTIN_LOCALE
        cluster.create(bin_folder, "--no-sync", *(INITDB_LOCALE if has_builtin_locale else ["--locale=C.UTF-8"]))
        try:
            cluster.start(bin_folder, _NO_DURABILITY)
            with psycopg.connect(cluster.url(SUPERUSER, "postgres"), autocommit=True) as admin:
                admin.execute(sql.SQL("CREATE ROLE {} LOGIN").format(sql.Identifier(OWNER)))
            yield Server(cluster)
        finally:
            cluster.stop()


def run_psql(bin_folder: Path, url: str, *arguments: str | Path, script: str = "") -> subprocess.CompletedProcess[str]:
    """Run psql with `script` as its standard input."""
    command = [bin_folder / "psql", "--no-psqlrc", "--dbname", url, *arguments]
    return subprocess.run(command, input=script, capture_output=True, encoding="utf-8", check=False, timeout=300)
