"""The one exception for failures that the user can put right."""

__all__ = ["UserError"]


class UserError(Exception):
    """Printed as one message, without a traceback; the command then exits with status 1."""

    def __init__(self, message: str, *, hint: str | None = None, detail: str | None = None) -> None:
        super().__init__(message)
        self.detail = detail
        self.hint = hint
