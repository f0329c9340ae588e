"""The error for a document that cannot be read, and the limits past which it is raised."""

from collections.abc import Iterable

from ontomind.errors import UserError

MAX_NESTING = 100
# The size of pyoxigraph's buffer, which holds one term at least.
MAX_TERM_SIZE = 16 * 1024 * 1024

TOO_DEEP = f"expressions are nested more than {MAX_NESTING} deep"
TOO_LONG = f"a name or value is longer than {MAX_TERM_SIZE // 1024**2} MB"
HAS_NUL = "found a NUL character, which PostgreSQL cannot store"


class FormatError(UserError):
    """Says what is wrong, and where: the document, then the line and column as far as they are known."""

    def __init__(
        self, label: str, problem: str, line: int | None = None, column: int | None = None, *, hint: str | None = None
    ) -> None:
        place = label + (f", line {line}" if line else "") + (f", column {column}" if line and column else "")
        super().__init__(f"{place}: {problem}", hint=hint)
        self.problem = problem
        self.line = line
        self.column = column


class EmptyDocumentError(FormatError):
    """Nothing in it could be read."""


class UnsupportedSyntaxError(FormatError):
    """The document may be sound, but it is in a syntax that has no reader here."""

    def __init__(self, label: str, syntax: str) -> None:
        super().__init__(
            label,
            f"{syntax} is not supported",
            hint="`ontomind load --help` lists what can be read.",
        )


def excerpt(text: str) -> str:
    """The start of a piece of input, short enough for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def some_of(items: Iterable[str]) -> str:
    """The first few, and a count of the rest."""
    listed = list(items)
    return ", ".join(listed[:5]) + (f" and {len(listed) - 5:,} more" if len(listed) > 5 else "")
