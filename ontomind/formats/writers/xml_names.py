"""RDF/XML writes a property as an element, so its IRI must part into a namespace and an XML name."""

import re
from functools import cache
from xml.parsers import expat

from ontomind.formats.writers.content import UnwritableError, excerpt
from ontomind.owl.vocabulary import RDF

RESERVED_NAMESPACES = ("http://www.w3.org/2000/xmlns/", "http://www.w3.org/XML/1998/namespace")
_RDF_SYNTAX = re.compile(
    re.escape(RDF) + "(?:RDF|Description|ID|about|parseType|resource|nodeID|datatype|li|aboutEach(?:Prefix)?|bagID)"
)


def split_property(iri: str) -> tuple[str, str]:
    """The longest name that the IRI ends in; if there is a choice, not one that starts inside a percent escape."""
    if _RDF_SYNTAX.fullmatch(iri):
        raise UnwritableError(f"the property <{iri}> is a word of the format itself")
    earliest = len(iri)
    while earliest > 0 and _fits_name(iri[earliest - 1], "a"):
        earliest -= 1
    starts = [at for at in range(earliest, len(iri)) if _fits_name(iri[at], "") and iri[:at] not in RESERVED_NAMESPACES]
    if not starts:
        raise UnwritableError(f"the property <{excerpt(iri)}> does not end in an XML name")
    start = next((at for at in starts if "%" not in iri[at - 2 : at]), starts[0])
    return iri[:start], iri[start:]


def is_xml_prefix(prefix: str) -> bool:
    return not prefix.lower().startswith("xml") and all(
        _fits_name(character, "a" if place else "") for place, character in enumerate(prefix)
    )


@cache
def _fits_name(character: str, after: str) -> bool:
    """Asks expat, which keeps to the narrow rules of XML's earlier editions. Every parser takes those names."""
    try:
        expat.ParserCreate().Parse(f"<{after}{character}a/>", True)
    except expat.ExpatError:
        return False
    return character != ":"
