"""How large a request may be. docs/sparql.md lists the same numbers."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ontomind.sparql.errors import LimitError

MAX_CHARACTERS = 5_000_000
MAX_TOKENS = 20_000  # outside VALUES, INSERT DATA and DELETE DATA
MAX_NESTING = 100
MAX_PATTERNS = 500  # triple patterns, steps of paths, and clauses such as OPTIONAL or BIND, in one operation
MAX_OPERATORS = 500  # in one chain of arithmetic
MAX_VARIABLES = 300  # in scope at once; each takes up to five of the 1,664 columns that PostgreSQL allows
MAX_DIGITS = 1000  # of a number that is computed with

_STACK_FRAMES = 20_000


@contextmanager
def deep_stack() -> Iterator[None]:
    """Trees within the limits are deeper than Python allows by default."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _STACK_FRAMES))
    try:
        yield
    except RecursionError:
        raise LimitError("the request is nested too deeply") from None
    finally:
        sys.setrecursionlimit(before)
