"""Why a request is refused. Each class carries the SQLSTATE to raise inside the server."""

from ontomind.errors import UserError


class SparqlError(UserError):
    """`str()` gives the message, with the position if there is one; `hint` may be None."""

    sqlstate: str

    def __init__(self, message: str, line: int | None = None, column: int | None = None, hint: str | None = None):
        super().__init__(message if line is None else f"line {line}, column {column}: {message}", hint=hint)
        self.line = line
        self.column = column


class SparqlSyntaxError(SparqlError):
    sqlstate = "42601"


class NotSupportedError(SparqlError):
    sqlstate = "0A000"


class LimitError(SparqlError):
    sqlstate = "54000"
