"""What the user says about the tables of a load."""

import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class TableLayout:
    subject: str  # the header of the column that names the individuals
    class_name: str | None = None
    decimal_mark: str | None = None
    is_day_first: bool | None = None
    text_columns: tuple[str, ...] = ()
    null_texts: tuple[str, ...] = ()


def loosely(header: str) -> str:
    """The same for `unit price`, `Unit_Price` and `unitPrice`."""
    folded = unicodedata.normalize("NFC", header).casefold()
    return "".join(character for character in folded if character not in "_-" and not character.isspace())
