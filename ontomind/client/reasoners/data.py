"""Which data ranges and values a reasoner may be given.

Konclude draws false conclusions from some: it takes -0.5 for 0.5 and any two binary values for one, orders times with
offsets wrongly, miscounts the lengths of strings, and takes "a"@en for an xsd:string. Both reasoners take -0 for 0.
So only what is listed here passes.
"""

import re
from typing import Any

from ontomind.owl.vocabulary import ANY_LITERAL, OWL, PLAIN_LITERAL, STRING, XSD

_INTEGERS = (
    "integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger "
    "unsignedLong unsignedInt unsignedShort unsignedByte"
)
_FLOATING = r"(?!-[0.]*(?:[eE]|$))[+-]?[0-9.]{1,18}(?:[eE][+-]?[0-9]{1,2})?"
_LEXICAL_FORMS = {
    **{XSD + name: "[+-]?[0-9]{1,18}" for name in _INTEGERS.split()},
    XSD + "decimal": r"(?!-0*\.)[+-]?[0-9.]{1,18}",
    XSD + "double": _FLOATING,
    XSD + "float": _FLOATING,
    XSD + "boolean": "true|false",
    XSD + "dateTime": "[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:]{8}Z",
    XSD + "anyURI": "(?s).*",
    STRING: "(?s).*",
}
_DATATYPES_AND_FACETS = {
    *_LEXICAL_FORMS,
    *(ANY_LITERAL, PLAIN_LITERAL, OWL + "real", OWL + "rational"),
    *(XSD + name for name in ("minInclusive", "minExclusive", "maxInclusive", "maxExclusive")),
}


class UnfitError(Exception):
    """Its message says what the axiom has that no reasoner is given."""


def fit_data(item: Any, definitions: dict[str, Any]) -> Any:
    """A data range or a literal, with the defined datatypes written out."""
    if isinstance(item, list):
        return [item[0], *(fit_data(part, definitions) for part in item[1:])]
    if isinstance(item, dict):
        if not re.fullmatch(_LEXICAL_FORMS.get(item["datatype"], "(?!)"), item["lexical"]):
            raise UnfitError("an unsupported data value")
    elif item in definitions:
        return fit_data(definitions[item], {iri: tree for iri, tree in definitions.items() if iri != item})
    elif item not in _DATATYPES_AND_FACETS:
        raise UnfitError("an unsupported datatype or facet")
    return item
