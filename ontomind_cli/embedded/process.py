"""Finds and ends the server process of a data folder."""

import signal
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from ontomind.errors import UserError

_PATIENCE_SECONDS = 120
_POLL_SECONDS = 0.02


def read_postmaster(data: Path) -> psutil.Process | None:
    """The folder's running server. After a crash or a reboot, the recorded id may be another program's."""
    try:
        process = psutil.Process(int((data / "postmaster.pid").read_bytes().split()[0]))
        is_server = process.name() == "postgres" and not has_ended(process) and _works_in(process, data)
    except (FileNotFoundError, IndexError, ValueError, psutil.Error):
        return None
    return process if is_server else None


def _works_in(process: psutil.Process, data: Path) -> bool:
    try:
        return data.samefile(process.cwd())
    except (psutil.AccessDenied, PermissionError):
        # In a container, even root may not look into another account's process.
        return process.uids().real == data.stat().st_uid


def has_ended(process: psutil.Process) -> bool:
    # In a container without an init process, an ended server stays a zombie.
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def shut_down(server: psutil.Process) -> None:
    with suppress(psutil.NoSuchProcess):
        server.send_signal(signal.SIGINT)  # PostgreSQL's "fast" mode: roll back, write a checkpoint, exit.
    if not wait_until(lambda: has_ended(server)):
        raise UserError(f"the embedded server (process {server.pid}) did not stop in {_PATIENCE_SECONDS} seconds")


def wait_until(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(_POLL_SECONDS)
    return True
