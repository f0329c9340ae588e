"""Puts this package and its libraries into a folder that the server's Python can import from."""

import hashlib
import os
import stat
import subprocess
import sys
import sysconfig
import tempfile
from importlib import metadata, util
from pathlib import Path

import ontomind
from ontomind.errors import UserError

# What `formats` and `sparql` import. None has a dependency of its own.
LIBRARIES = ("lark", "pyoxigraph", "sqlglot")

_PACKAGE = Path(ontomind.__file__).resolve().parent
_PRINT_ABI = "import sysconfig; print(sysconfig.get_config_var('SOABI'))"


def place_files(parent: Path, python: Path) -> Path:
    """Returns a folder named after its content, so that databases of different releases can share a server."""
    abi = _run([python, "-I", "-c", _PRINT_ABI], f"{python} does not run").strip()
    requirements = [f"{name}=={metadata.version(name)}" for name in LIBRARIES]
    sources = _sources()
    digest = hashlib.sha256(repr([abi, requirements, sources]).encode()).hexdigest()[:12]
    parent = parent.resolve()
    folder = parent / f"{ontomind.__version__}-{digest}"
    previous_mask = os.umask(0o022)
    try:
        _prepare(parent)
        if folder.is_dir():
            return folder
        with tempfile.TemporaryDirectory(dir=parent, prefix=".partial-") as scratch:
            draft = Path(scratch) / "layer"
            if abi == sysconfig.get_config_var("SOABI"):
                copy_libraries(draft)
            else:
                download_libraries(draft, python, requirements)
            for path, content in sources.items():
                _write(draft / _PACKAGE.name / path, content)
            # The server may not write here, and would compile all of it anew in each session.
            _run([python, "-I", "-m", "compileall", "-q", "-d", folder, draft], f"{python} cannot compile the layer")
            draft.rename(folder)
    finally:
        os.umask(previous_mask)
    return folder


def copy_libraries(target: Path) -> None:
    """From our own environment, which needs no network."""
    for name in LIBRARIES:
        for file in metadata.files(name) or ():
            if ".." not in file.parts and "__pycache__" not in file.parts:
                _write(target / file, file.read_binary())


def download_libraries(target: Path, python: Path, requirements: list[str]) -> None:
    """The same releases, built for another Python. Either one's pip will do."""
    pip: list[str | Path] = (
        [sys.executable, "-m", "pip", "--python", python] if util.find_spec("pip") else [python, "-m", "pip"]
    )
    options: list[str | Path] = ["--quiet", "--no-compile", "--only-binary=:all:", "--target", target]
    _run([*pip, "install", *options, *requirements], f"pip cannot install the libraries for {python}")


def _sources() -> dict[str, bytes]:
    paths = sorted(path.relative_to(_PACKAGE) for path in _PACKAGE.rglob("*") if path.is_file())
    return {
        str(path): (_PACKAGE / path).read_bytes() for path in paths if not {"__pycache__", "bundled"} & {*path.parts}
    }


def _prepare(parent: Path) -> None:
    """The server will run whatever is in there, so nobody else may be able to put it there."""
    try:
        parent.mkdir(parents=True, exist_ok=True)
    except PermissionError as error:
        raise UserError(f"cannot create {parent}", hint="Run this as root, or choose another --folder.") from error
    status = parent.stat()
    if status.st_uid not in (0, os.geteuid()) or status.st_mode & (stat.S_IWGRP | stat.S_IWOTH):
        raise UserError(
            f"other accounts can write to {parent}, and the server would run their code",
            hint="Choose a --folder that only you or root can write to.",
        )


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def _run(command: list[str | Path], problem: str) -> str:
    result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if result.returncode != 0:
        raise UserError(f"{problem}: {(result.stderr or result.stdout).strip()}")
    return result.stdout
