"""The operating-system account that runs the server: the caller's own, unless that is root."""

import os
import pwd
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ontomind.errors import UserError

_UNPRIVILEGED_NAME = "nobody"


@dataclass(frozen=True)
class Account:
    uid: int
    gid: int

    @classmethod
    def for_server(cls) -> "Account":
        if os.geteuid() != 0:
            return cls(os.geteuid(), os.getegid())
        try:
            entry = pwd.getpwnam(_UNPRIVILEGED_NAME)
        except KeyError:
            raise UserError(
                f'PostgreSQL does not run as root, and there is no account "{_UNPRIVILEGED_NAME}" to run it as',
                hint="Run the command as an ordinary user, or name a database with --db.",
            ) from None
        return cls(entry.pw_uid, entry.pw_gid)

    @property
    def is_caller(self) -> bool:
        return self.uid == os.geteuid()

    def process_options(self) -> dict[str, Any]:
        """Arguments for `subprocess` that run a program as this account."""
        return {} if self.is_caller else {"user": self.uid, "group": self.gid, "extra_groups": []}

    def can_reach(self, path: Path) -> bool:
        """Whether the account may enter this folder, or run this program."""
        if self.is_caller:
            return os.access(path, os.X_OK)
        probe = ["/bin/sh", "-c", 'test -x "$1"', "sh", str(path)]
        return subprocess.run(probe, cwd="/", check=False, **self.process_options()).returncode == 0

    def make_private_folder(self, path: Path) -> None:
        path.mkdir(mode=0o700)
        if not self.is_caller:
            os.chown(path, self.uid, self.gid, follow_symlinks=False)
