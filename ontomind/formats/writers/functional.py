"""OWL 2 functional syntax. It has one header and no plain triples; annotations stand in for the rest."""

from collections.abc import Iterator

from ontomind.formats.writers.content import Content, split_annotations, stated_type, unpacked
from ontomind.formats.writers.functional_terms import functional_text, plain_text
from ontomind.formats.writers.names import Names, new_nodes
from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import OWL, TYPE

_EMPTY_HEADER: Tree = ["Ontology", None, None]


def write_functional(content: Content) -> Iterator[str]:
    names = Names(content.prefixes, content.changes, is_rdf=False)
    for prefix, namespace in names.prefixes.items():
        yield f"Prefix({prefix}:=<{namespace}>)\n"
    (_, iri, version, *items), *other_headers = _main_header_first(content.headers)
    yield "\nOntology(" + " ".join(names.full(name) for name in (iri, version) if name) + "\n"
    for item in items:
        yield functional_text(item, names.full if item[0] == "Import" else names.short) + "\n"
    yield "\n"
    for header, node in zip(other_headers, new_nodes("ontology"), strict=False):
        content.changes.note(
            "functional syntax has one ontology header, so the others are written as annotation assertions",
            f"<{header[1]}>" if header[1] else "one without an IRI",
        )
        for assertion in _as_assertions(header, header[1] or node):
            yield functional_text(assertion, names.short) + "\n"
    for axiom in unpacked(content.axioms):
        if axiom[0] == "Triple":
            content.changes.note(
                "triples that spell no OWL 2 axiom are written as annotation assertions", plain_text(axiom)
            )
            axiom = ["AnnotationAssertion", axiom[2], axiom[1], axiom[3]]
        elif stated := stated_type(axiom):
            axiom = [item for item in axiom if item != stated]
            content.changes.note(
                "functional syntax has no rdfs:Class or rdf:Property, so those types are left out", plain_text(axiom)
            )
        yield functional_text(axiom, names.short) + "\n"
    yield ")\n"


def _main_header_first(headers: list[Tree]) -> list[Tree]:
    """The main one is the earliest that has an IRI and that no other imports."""
    imported = {item[1].rstrip("#/") for header in headers for item in header[3:] if item[0] == "Import"}
    return sorted(
        [header for header in headers if header != _EMPTY_HEADER] or [_EMPTY_HEADER],
        key=lambda header: (header[1] is None, any(iri and iri.rstrip("#/") in imported for iri in header[1:3])),
    )


def _as_assertions(header: Tree, subject: str) -> Iterator[Tree]:
    """Those that map to the same triples as the header does."""
    yield ["AnnotationAssertion", TYPE, subject, OWL + "Ontology"]
    if header[2]:
        yield ["AnnotationAssertion", OWL + "versionIRI", subject, header[2]]
    for item in header[3:]:
        if item[0] == "Import":
            yield ["AnnotationAssertion", OWL + "imports", subject, item[1]]
        else:
            nested, (property_, value) = split_annotations(item)
            yield ["AnnotationAssertion", *nested, property_, subject, value]
