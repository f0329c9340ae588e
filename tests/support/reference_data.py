"""Other people's benchmarks and conformance suites: see docs/test-data.md."""

import os
from pathlib import Path

import pytest

_NAMED = os.environ.get("ONTOMIND_TEST_DATA")
_FOLDER = Path(_NAMED).resolve() if _NAMED else None


def data_files(pattern: str) -> list[Path]:
    """For use while tests are collected, so it gives none without the data."""
    return sorted(_FOLDER.glob(pattern)) if _FOLDER else []


def require_data() -> Path:
    """Whoever names the folder wants its tests to run, so then nothing skips."""
    if not _FOLDER:
        pytest.skip("this needs the reference data: set ONTOMIND_TEST_DATA, as docs/test-data.md says")
    if not _FOLDER.is_dir():
        pytest.fail(f"ONTOMIND_TEST_DATA names {_FOLDER}, which is not a folder")
    return _FOLDER
