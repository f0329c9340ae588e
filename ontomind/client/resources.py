"""Finds db/ and examples/: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

INSTALL_SCRIPT = _ROOT / "db" / "install.sql"
UNINSTALL_SCRIPT = _ROOT / "db" / "uninstall.sql"
EXAMPLES = _ROOT / "examples"
