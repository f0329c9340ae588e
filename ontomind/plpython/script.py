"""The SQL that a superuser runs to set the layer up, or to take it away."""

from pathlib import Path

from ontomind import __version__
from ontomind.client.resources import INSTALL_SCRIPT

_SCRIPTS = INSTALL_SCRIPT.parent / "python"


def setup_sql(folder: Path) -> str:
    template = (_SCRIPTS / "layer.sql").read_text(encoding="utf-8")
    # A Python literal inside a body in dollar quotes, which a dollar sign of its own could end.
    literal = ascii(str(folder)).replace("$", "\\x24")
    return template.replace("@RELEASE@", __version__).replace("@FOLDER@", literal)


def removal_sql() -> str:
    return (_SCRIPTS / "removal.sql").read_text(encoding="utf-8")
