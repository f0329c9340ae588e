"""What callers give to the compiler, and what they get back."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from enum import Enum
from typing import Protocol


class Database(Protocol):
    """All that is needed of a driver."""

    def value(self, sql: str, /) -> str | None:
        """Runs a SELECT of one row and one text column. It has no parameters: `%` and `$1` mean nothing in it."""

    def transaction(self) -> AbstractContextManager[object]:
        """A transaction or savepoint that an exception rolls back. Only updates use it."""


class Form(Enum):
    SELECT = "select"
    ASK = "ask"
    CONSTRUCT = "construct"
    DESCRIBE = "describe"


class Output(Enum):
    """The columns of the SQL. For ASK, either gives one row with the one boolean column `ask`."""

    # For the Nth variable, from 1: kindN ('iri', 'blank' or 'literal'), valueN (the IRI, `_:label` or lexical form),
    # nameN (as results show it), datatypeN and langN. All five are text, and NULL if the variable is unbound.
    TERMS = "terms"
    # One text column for each variable, named after it and holding what nameN would.
    DISPLAY = "display"


@dataclass(frozen=True)
class CompiledQuery:
    form: Form
    sql: str
    # Without the `?`. CONSTRUCT and DESCRIBE have subject, predicate and object, and no triple twice; ASK has `ask`.
    variables: list[str]
    warnings: list[str]
    # Whether `lasting` SQL holds only while the set of classes and properties stays as it is.
    sensitive: bool = False


@dataclass(frozen=True)
class UpdateReport:
    """The counts are of the assertions and axioms that went or came."""

    deleted: int
    inserted: int
    warnings: list[str]
