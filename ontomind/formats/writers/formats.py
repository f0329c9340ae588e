"""The formats that can be written, and the names and file endings that they go by."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ontomind.formats.writers.content import Content
from ontomind.formats.writers.functional import write_functional
from ontomind.formats.writers.ntriples import write_ntriples
from ontomind.formats.writers.rdf_xml import write_rdf_xml
from ontomind.formats.writers.turtle import write_turtle


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    endings: tuple[str, ...]
    write: Callable[[Content], Iterator[str]]
    is_rdf: bool = True


TURTLE = Format("turtle", "Turtle", ("ttl",), write_turtle)
FORMATS = (
    TURTLE,
    Format("ntriples", "N-Triples", ("nt",), write_ntriples),
    Format("rdfxml", "RDF/XML", ("rdf", "owl", "xml"), write_rdf_xml),
    Format("functional", "functional syntax", ("ofn", "fss"), write_functional, is_rdf=False),
)


def find_format(word: str) -> Format | None:
    """By its name or an ending. Case and punctuation do not count, so `RDF/XML` and `.ttl` are found too."""
    letters = "".join(filter(str.isalnum, word.lower()))
    return next((each for each in FORMATS if letters in (each.name, *each.endings)), None)
