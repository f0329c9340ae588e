"""Keeps compiled queries, and gives one out again only where compiling would give the same.

The compiler's result depends on nothing but its arguments and the answers to its look-ups. So each entry has one
statement that repeats those look-ups, with the caller's rights and snapshot, and says whether any answer differs.
Nothing has to announce a change, and any connection to any database may use any entry.
"""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from hashlib import sha256
from threading import Lock

from ontomind.sparql.interface import CompiledQuery, Database

MAX_QUERIES = 500
MAX_CHARACTERS = 10_000_000

_DIFFERS = "WHEN encode(sha256(convert_to(({}), 'UTF8')), 'hex') IS DISTINCT FROM {} THEN 'changed'"


class _Recorder:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._tests: dict[str, None] = {}

    def value(self, sql: str, /) -> str | None:
        answer = self._database.value(sql)
        digest = "NULL" if answer is None else f"'{sha256(answer.encode()).hexdigest()}'"
        self._tests[_DIFFERS.format(sql, digest)] = None
        return answer

    def transaction(self) -> AbstractContextManager[object]:
        return self._database.transaction()

    def check(self) -> str:
        """It stops at the first difference: a later look-up may name a knowledge base that is gone, and fail."""
        return f"SELECT CASE {' '.join(self._tests)} ELSE 'same' END"


@dataclass(frozen=True)
class _Entry:
    compiled: CompiledQuery
    check: str
    size: int


class QueryCache:
    """Drops what was used longest ago. Threads may share it."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, _Entry] = {}
        self._size = 0
        self._lock = Lock()

    def compiled(
        self, database: Database, text: str, options: Hashable, compile_with: Callable[[Database], CompiledQuery]
    ) -> CompiledQuery:
        entry = self._entries.get((text, options))
        if entry is None or database.value(entry.check) != "same":
            recorder = _Recorder(database)
            compiled, check = compile_with(recorder), recorder.check()
            entry = _Entry(compiled, check, sum(map(len, [text, check, compiled.sql, *compiled.warnings])))
        self._keep((text, options), entry)
        return replace(entry.compiled, variables=[*entry.compiled.variables], warnings=[*entry.compiled.warnings])

    def _keep(self, key: Hashable, entry: _Entry) -> None:
        with self._lock:
            if key in self._entries:
                self._size -= self._entries.pop(key).size
            if entry.size <= MAX_CHARACTERS:
                self._entries[key] = entry
                self._size += entry.size
            while len(self._entries) > MAX_QUERIES or self._size > MAX_CHARACTERS:
                self._size -= self._entries.pop(next(iter(self._entries))).size
