"""The datatypes that axioms give to properties, and what they mean for a cell."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import permutations
from typing import Any

from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import PLAIN_LITERAL, RDFS, XSD

_STRING_TYPES = ("string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN")
TEXT_TYPES = {PLAIN_LITERAL, *(XSD + name for name in (*_STRING_TYPES, "anyURI", "hexBinary", "base64Binary"))}
_ANSWERS = {"yes": "true", "y": "true", "no": "false", "n": "false"}
_MIDNIGHT = "T00:00:00"


def declared_datatypes(axioms: Iterable[Tree]) -> dict[str, str]:
    """A property without a range of its own has that of the nearest one above it."""
    datatypes: dict[str, str] = {}
    below: defaultdict[str, list[str]] = defaultdict(list)
    for keyword, *arguments in axioms:
        operands = [item for item in arguments if not (isinstance(item, list) and item[0] == "Annotation")]
        if keyword == "DataPropertyRange" and (datatype := _datatype(operands[1])):
            datatypes[operands[0]] = min(datatype, datatypes.get(operands[0], datatype))
        elif keyword in ("SubDataPropertyOf", "EquivalentDataProperties"):
            for sub, super_ in [operands] if keyword.startswith("Sub") else permutations(operands, 2):
                below[super_].append(sub)
    queue = sorted(datatypes)
    for name in queue:
        for sub in sorted(set(below[name]) - datatypes.keys()):
            datatypes[sub] = datatypes[name]
            queue.append(sub)
    return datatypes


def fitted(lexical: str, datatype: str | None, range_: str | None) -> str:
    """Spreadsheets do not tell a day from its midnight, and people answer yes or no."""
    if range_ == XSD + "boolean":
        return _ANSWERS.get(lexical.lower(), lexical)
    if (datatype, range_) == (XSD + "date", XSD + "dateTime"):
        return lexical + _MIDNIGHT
    if (datatype, range_) == (XSD + "dateTime", XSD + "date"):
        return lexical.removesuffix(_MIDNIGHT)
    return lexical


def _datatype(range_: Any) -> str | None:
    match range_:
        case str(name) | ["DatatypeRestriction", str(name), *_] | ["DataOneOf", {"datatype": str(name)}, *_]:
            return None if name == RDFS + "Literal" else name
    return None
