"""Words for standard error: the server's notices, and failures of every expected kind."""

import click
import psycopg
from psycopg.errors import Diagnostic

from ontomind.errors import UserError
from ontomind.escaping import one_line


def print_notice(notice: Diagnostic) -> None:
    prefix = "Warning: " if notice.severity_nonlocalized == "WARNING" else ""
    click.echo(_with_advice(f"{prefix}{notice.message_primary}", notice.message_detail, notice.message_hint), err=True)


def describe_failure(error: UserError | psycopg.Error | OSError | UnicodeError) -> str:
    if isinstance(error, UserError):
        return _with_advice(str(error), error.detail, error.hint)
    if isinstance(error, psycopg.Error) and error.diag.message_primary:
        report = error.diag
        return _with_advice(f"{report.message_primary} [{report.sqlstate}]", report.message_detail, report.message_hint)
    if isinstance(error, OSError) and error.strerror:
        return one_line(f"{error.filename}: {error.strerror}" if error.filename else error.strerror)
    if isinstance(error, UnicodeError):
        return f"the text is not valid Unicode: {error}"
    return _lines(str(error).strip())


def _with_advice(message: str, detail: str | None, hint: str | None) -> str:
    lines = [one_line(message)]
    if detail:
        lines.append(f"DETAIL: {_lines(detail)}")
    if hint:
        lines.append(f"HINT: {one_line(hint)}")
    return "\n".join(lines)


def _lines(text: str) -> str:
    return "\n".join(map(one_line, text.split("\n")))
