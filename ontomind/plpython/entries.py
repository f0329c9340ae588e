"""What the functions of db/python/layer.sql call. It runs inside the server, and imports no driver.

Each entry takes PL/Python's `plpy`, and returns JSON with `warnings`, or with an `error` for PL/pgSQL to raise: an
exception would reach the user with a Python class before its message and a traceback after it.
"""

import codecs
import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ontomind import sparql
from ontomind.errors import UserError
from ontomind.escaping import one_line
from ontomind.formats.errors import TOO_DEEP, TOO_LONG, FormatError, UnsupportedSyntaxError

if TYPE_CHECKING:
    from ontomind.formats.staging import StagedTable

_CHARACTERS_PER_INSERT = 4_000_000
_COLUMN_TYPES = {"source": "integer", "number": "integer", "line": "integer", "tree": "jsonb"}


@dataclass(frozen=True)
class _ServerDatabase:
    plpy: Any

    def value(self, sql: str, /) -> str | None:
        [value] = self.plpy.execute(sql)[0].values()
        return None if value is None else str(value)

    def transaction(self) -> AbstractContextManager[object]:
        subtransaction: AbstractContextManager[object] = self.plpy.subtransaction()
        return subtransaction


def compile_query(plpy: Any, kb: str, query: str, existential: bool, lasting: bool) -> str:
    def work() -> dict[str, Any]:
        compiled = sparql.compile_query(
            _ServerDatabase(plpy), query, kb=kb, output=sparql.Output.DISPLAY, existential=existential, lasting=lasting
        )
        return {"sql": compiled.sql, "sensitive": compiled.sensitive, "warnings": compiled.warnings}

    return _outcome(plpy, work)


def stage_document(plpy: Any, document: str, syntax: str | None, source: str, background: str) -> str:
    """Fills the tables that `begin_load` made."""
    # Not at the top, so that a session that only queries does not pay for the parsers.
    from ontomind.formats import staging
    from ontomind.formats.reader import Background

    def work() -> dict[str, Any]:
        warnings: list[str] = []
        # The text is decoded already. The mark overrules an encoding that its XML declaration may still name.
        content = codecs.BOM_UTF8 + document.encode()
        given = json.loads(background)
        known = Background.from_json(given)
        for table in staging.stage_document(content, source, known, warnings.append, syntax, lenient=given["lenient"]):
            _insert(plpy, table)
        return {"warnings": warnings}

    return _outcome(plpy, work)


def _insert(plpy: Any, table: "StagedTable") -> None:
    columns = ", ".join(table.columns)
    arrays = ", ".join(f"${place}::{_COLUMN_TYPES.get(name, 'text')}[]" for place, name in enumerate(table.columns, 1))
    statement = f"INSERT INTO pg_temp.{table.name} ({columns}) SELECT * FROM unnest({arrays})"
    plan = plpy.prepare(statement, ["text[]"] * len(table.columns))
    for batch in _batches(table.rows):
        plan.execute([list(column) for column in zip(*batch, strict=True)])


def _batches(rows: Iterable[tuple[Any, ...]]) -> Iterator[list[tuple[Any, ...]]]:
    batch = []
    size = 0
    for row in rows:
        batch.append(row)
        size += sum(map(len, filter(None, row)))
        if size >= _CHARACTERS_PER_INSERT:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _outcome(plpy: Any, work: Callable[[], dict[str, Any]]) -> str:
    try:
        return json.dumps(work())
    except UserError as error:
        return _failure(_sqlstate(error), "\n".join(filter(None, [one_line(str(error)), error.detail])), error.hint)
    except plpy.SPIError as error:
        _, detail, hint, *_ = error.spidata
        return _failure(error.sqlstate, f"{error}\n{detail}" if detail else str(error), hint)


def _sqlstate(error: UserError) -> str:
    if isinstance(error, sparql.SparqlError):
        return error.sqlstate
    if isinstance(error, UnsupportedSyntaxError):
        return "0A000"
    if isinstance(error, FormatError) and error.problem in (TOO_DEEP, TOO_LONG):
        return "54000"
    # What has no place in the document is about the arguments.
    return "42601" if isinstance(error, FormatError) and error.line else "22023"


def _failure(sqlstate: str, message: str, hint: str | None) -> str:
    # jsonb holds neither a NUL nor half a surrogate pair, and a message may quote either.
    printable = message.replace("\0", "\\0").encode(errors="backslashreplace").decode()
    return json.dumps({"error": {"sqlstate": sqlstate, "message": printable, "hint": hint}})
