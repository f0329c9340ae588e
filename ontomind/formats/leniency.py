"""What a lenient reading keeps of a document besides its statements: what it left out, and where the rest stood."""

from typing import NamedTuple

from ontomind.formats.errors import FormatError

# Stands in the text for a byte that cannot be decoded. No statement may hold one.
DAMAGE = "\0"
DAMAGED = "it holds a NUL, or a byte that is not valid in the file's encoding (see --encoding)"
_LONGEST_STATEMENT = 100_000


class LeftOut(NamedTuple):
    line: int | None
    statement: str
    reason: str


class TooManyProblemsError(Exception):
    """A reading that only looks for problems has found enough."""


class Leniency:
    def __init__(self, most_problems: int | None = None) -> None:
        self.left_out: list[LeftOut] = []
        self._most_problems = most_problems
        self._lines: dict[int, int] = {}

    def leave_out(self, line: int | None, statement: str, reason: str) -> None:
        self.left_out.append(LeftOut(line, _storable(statement.strip()[:_LONGEST_STATEMENT]), _storable(reason)))
        if len(self.left_out) == self._most_problems:
            raise TooManyProblemsError

    def note(self, statement: object, line: int | None) -> None:
        """Takes a fact or a tree. One that is stated twice keeps its first line."""
        if line and not self._most_problems:
            self._lines.setdefault(_key(statement), line)

    def line_of(self, statement: object) -> int | None:
        return self._lines.get(_key(statement))

    def forget_lines(self) -> None:
        self._lines.clear()


def leave_out_or_raise(leniency: Leniency | None, error: FormatError, statement: str) -> None:
    if not leniency:
        raise error
    leniency.leave_out(error.line, statement, error.problem)


def _key(statement: object) -> int:
    return hash(statement if isinstance(statement, tuple) else repr(statement))


def _storable(text: str) -> str:
    return text.replace(DAMAGE, "\ufffd").encode(errors="backslashreplace").decode()
