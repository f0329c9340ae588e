"""What the user says about the tables of a load."""

import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class TableLayout:
    subject: str  # the header of the column that names the individuals; or of several, as in "hall, spot"
    class_name: str | None = None
    decimal_mark: str | None = None
    is_day_first: bool | None = None
    text_columns: tuple[str, ...] = ()
    null_texts: tuple[str, ...] = ()
    subject_prefix: str = ""
    column_prefixes: tuple[tuple[str, str], ...] = ()  # a header and a prefix, for each column that refers to rows
    sheet: str | None = None  # of a workbook


def row_name(prefix: str, key: list[str]) -> str:
    """The bare word for a row, which must be the one that a mapped row with this key has."""
    if len(key) == 1:
        return prefix + key[0]
    return prefix + "/".join(part.replace("%", "%25").replace("/", "%2F") for part in key)


def loosely(header: str) -> str:
    """The same for `unit price`, `Unit_Price` and `unitPrice`."""
    folded = unicodedata.normalize("NFC", header).casefold()
    return "".join(character for character in folded if character not in "_-" and not character.isspace())
