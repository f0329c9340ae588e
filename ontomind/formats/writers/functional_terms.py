"""One tree in OWL 2 functional syntax."""

from collections.abc import Callable
from typing import Any

from ontomind.formats.writers.names import language_tag
from ontomind.owl.vocabulary import STRING

_WITHOUT_KEYWORD = ("ObjectProperties", "DataProperties")


def functional_text(item: Any, name: Callable[[str], str]) -> str:
    """`name` writes an IRI or a blank node."""
    if isinstance(item, str):
        return name(item)
    if isinstance(item, list):
        operands = " ".join([functional_text(operand, name) for operand in item[1:]])
        if item[0] == "Facet":
            return operands
        return f"({operands})" if item[0] in _WITHOUT_KEYWORD else f"{item[0]}({operands})"
    if isinstance(item, dict):
        # The syntax has no other escapes: line ends and control characters stand for themselves.
        quoted = '"' + item["lexical"].replace("\\", "\\\\").replace('"', '\\"') + '"'
        if item.get("lang"):
            return f"{quoted}@{language_tag(item['lang'])}"
        return quoted if item["datatype"] == STRING else f"{quoted}^^{name(item['datatype'])}"
    return str(item)


def plain_text(tree: Any) -> str:
    """For a message: names go by their last part."""
    return functional_text(tree, lambda iri: iri.rpartition("#")[2].rpartition("/")[2] or iri)
