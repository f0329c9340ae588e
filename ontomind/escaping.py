"""Makes users' text safe to show."""


def one_line(text: str) -> str:
    """The text with line breaks and terminal controls spelt out, so that no name can upset a layout."""
    return "".join(ascii(char)[1:-1] if char < " " or "\x7f" <= char <= "\x9f" else char for char in text)
