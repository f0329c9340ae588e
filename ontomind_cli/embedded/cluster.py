"""One PostgreSQL data folder and its server process, reachable only through a private Unix socket."""

import hashlib
import os
import shutil
import stat
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psutil
from psycopg import pq

from ontomind.errors import UserError
from ontomind_cli.embedded.account import Account
from ontomind_cli.embedded.process import has_ended, read_postmaster, shut_down, wait_until

SUPERUSER = "postgres"
PORT = 5432  # It only names the socket file, in a folder of this cluster's own.
_WORKING_FOLDER = Path("/proc/self/cwd")
_LOG_LINES_SHOWN = 8


@dataclass(frozen=True)
class Cluster:
    """Keeps `data/` and `server.log` in `folder`. Callers must not create, start or stop it at the same time."""

    folder: Path
    account: Account

    @property
    def data(self) -> Path:
        return self.folder / "data"

    @property
    def log(self) -> Path:
        return self.folder / "server.log"

    @property
    def socket_folder(self) -> Path:
        # A socket's path ends at about 100 bytes, so it cannot live beside the data. The time of creation
        # keeps a new cluster clear of a server that still runs on a deleted one in the same place.
        created = (self.data / "PG_VERSION").stat().st_mtime_ns
        digest = hashlib.sha256(os.fsencode(f"{self.data}:{created}")).hexdigest()
        return Path("/tmp", f"ontomind-{digest[:16]}")

    def url(self, user: str, database: str) -> str:
        return f"postgresql://{quote(user)}@/{quote(database)}?host={self.socket_folder}&port={PORT}"

    def exists(self) -> bool:
        return self.data.exists()

    def is_running(self) -> bool:
        return read_postmaster(self.data) is not None

    def create(self, bin_folder: Path, *initdb_options: str) -> None:
        # Made under another name, so that an interrupted run leaves no half cluster.
        draft = self.folder / "data.new"
        shutil.rmtree(draft, ignore_errors=True)
        self.account.make_private_folder(draft)
        command = [str(bin_folder / "initdb"), f"--username={SUPERUSER}", "--auth-local=trust", "--auth-host=reject"]
        result = subprocess.run(
            [*command, "--encoding=UTF8", *initdb_options],
            capture_output=True,
            check=False,
            **self._process_options(draft),
        )
        if result.returncode != 0:
            raise UserError(f"cannot create a database in {self.folder}", detail=result.stderr.decode(errors="replace"))
        draft.rename(self.data)

    def start(self, bin_folder: Path, settings: Mapping[str, str]) -> None:
        """Start a server that outlives this process, and wait until it takes connections."""
        self._claim_socket_folder()
        # No server runs, so these are left from a crash, and the process id in them may be another program's now.
        (self.data / "postmaster.pid").unlink(missing_ok=True)
        (self.socket_folder / f".s.PGSQL.{PORT}.lock").unlink(missing_ok=True)
        private = {"listen_addresses": "", "port": str(PORT), "unix_socket_directories": str(self.socket_folder)}
        options = [f"--{name}={value}" for name, value in {**settings, **private}.items()]
        with self.log.open("ab") as log:
            server = subprocess.Popen(
                [str(bin_folder / "postgres"), *options],
                stdout=log,
                stderr=log,
                start_new_session=True,
                **self._process_options(self.data),
            )
        self._await_connections(psutil.Process(server.pid))

    def wait_until_ready(self) -> None:
        """Wait for a server that is running already, but may still be recovering."""
        server = read_postmaster(self.data)
        if server is None or not self.socket_folder.exists():
            raise UserError(
                f"the embedded server has lost its socket in {self.socket_folder}",
                hint="Run `ontomind server stop`; the next command starts it again.",
            )
        self._claim_socket_folder()
        self._await_connections(server)

    def stop(self) -> bool:
        """Stop the server, and say whether it was running."""
        server = read_postmaster(self.data)
        if server is None:
            return False
        shut_down(server)
        with suppress(OSError):
            self.socket_folder.rmdir()
        return True

    def _await_connections(self, server: psutil.Process) -> None:
        # An empty hostaddr keeps PGHOSTADDR from sending the probe elsewhere.
        address = f"{self.url(SUPERUSER, 'postgres')}&hostaddr=".encode()
        ready = wait_until(lambda: has_ended(server) or pq.PGconn.ping(address) == pq.Ping.OK)
        if not ready or has_ended(server):
            last_lines = self.log.read_text(encoding="utf-8", errors="replace").splitlines()[-_LOG_LINES_SHOWN:]
            raise UserError(f"the embedded server did not start; {self.log} ends with:", detail="\n".join(last_lines))

    def _claim_socket_folder(self) -> None:
        """Whoever enters the folder is trusted, so nobody else may own it or be let in."""
        with suppress(FileExistsError):
            self.account.make_private_folder(self.socket_folder)
        found = self.socket_folder.lstat()
        if not stat.S_ISDIR(found.st_mode) or found.st_uid != self.account.uid or found.st_mode & 0o077:
            raise UserError(
                f"{self.socket_folder} is not a private folder of the embedded server",
                hint="Run `ontomind server stop`, remove that folder, and try again.",
            )

    def _process_options(self, data: Path) -> dict[str, Any]:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
        environment.update(PGDATA=str(self._path_for_account(data)), LC_ALL="C")
        return {"cwd": data, "env": environment, "stdin": subprocess.DEVNULL, **self.account.process_options()}

    def _path_for_account(self, data: Path) -> Path:
        if self.account.can_reach(data):
            return data
        # Root's folders stay closed. The server is started inside its own, and Linux gives that a path of its own.
        if _WORKING_FOLDER.exists():
            return _WORKING_FOLDER
        raise UserError(
            f"PostgreSQL does not run as root, and its unprivileged account cannot reach {data}",
            hint="Set ONTOMIND_HOME to an existing folder that every user may enter.",
        )
