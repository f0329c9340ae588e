"""Turns stanzas into axioms. It reads twice, because relations are defined at the end and used from the start."""

from collections.abc import Iterable, Iterator
from typing import Any

from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.errors import FormatError, some_of
from ontomind.formats.functional.parser import FunctionalParser
from ontomind.formats.functional.shapes import header
from ontomind.formats.obo.annotations import SCOPES, Annotations, is_true, text_literal
from ontomind.formats.obo.logic import LOGICAL_QUALIFIERS, Logic, Relations
from ontomind.formats.obo.names import OBO_IN_OWL, Names
from ontomind.formats.obo.stanzas import Clause, Stanza, no_clause, plain, read_stanzas, unescaped, words
from ontomind.formats.sources import Source
from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import RDFS, is_built_in

_ENTITY_TYPES = {"Term": "Class", "Typedef": "ObjectProperty", "Instance": "NamedIndividual"}
_DEFINITIONS = {"intersection_of": "ObjectIntersectionOf", "union_of": "ObjectUnionOf"}
_KINDS_OF_ANNOTATION = {
    "subsetdef": (OBO_IN_OWL + "SubsetProperty", RDFS + "comment"),
    "synonymtypedef": (OBO_IN_OWL + "SynonymTypeProperty", RDFS + "label"),
}
# These mean something, but OWL has no axiom for them.
_BEYOND_OWL = ("is_anti_symmetric", "disjoint_over", "expand_", "treat-xrefs-", *_DEFINITIONS)


class OboParser:
    def __init__(self, source: Source, blank_nodes: BlankNodes) -> None:
        self.warnings: list[str] = []
        self._source = source
        self._blank_nodes = blank_nodes
        stanzas = read_stanzas(source, with_terms=False)
        self._header = next(stanzas)
        self._typedefs = [stanza for stanza in stanzas if stanza.kind == "Typedef"]
        self._namespaces = self._header.values("default-namespace")[:1]
        self._names = Names(self._header, source.base_iri)
        self.prefixes = self._names.prefixes
        self._relations = Relations()
        self._annotations = Annotations(self._names)
        self._logic = Logic(self._names, self._relations)
        self._only_annotated: set[str] = set()
        self._line = 1

    def trees(self) -> Iterator[Tree]:
        try:
            for stanza in self._typedefs:
                self._learn(stanza)
            for stanza in read_stanzas(self._source):
                yield from self._of_sound_stanza(stanza) if stanza.kind else self._of_header()
        except ValueError as error:
            raise FormatError(self._source.label, str(error), self._line) from error
        if self._only_annotated:
            self.warnings.append(f"kept as annotations, and not reasoned with: {some_of(sorted(self._only_annotated))}")

    def _learn(self, typedef: Stanza) -> None:
        identifier = self._identifier(typedef)
        self._names.learn_shorthand(identifier, [xref.split()[0] for xref in typedef.values("xref") if xref])
        relation, relations = self._names.relation(identifier), self._relations
        is_annotating = any(map(is_true, typedef.values("is_metadata_tag")))
        (relations.annotating if is_annotating else relations.logical).add(relation)
        if any(map(is_true, typedef.values("is_class_level"))):
            relations.class_level.add(relation)

    def _identifier(self, stanza: Stanza) -> str:
        self._line = stanza.line
        identifiers = stanza.values("id")
        if len(identifiers) != 1:
            raise ValueError(f"this [{stanza.kind}] needs one id:, and has {len(identifiers)}")
        return identifiers[0]

    def _clauses(self, clauses: list[Clause]) -> Iterator[tuple[str, str, list[tuple[str, str]]]]:
        for clause in clauses:
            self._line = clause.line
            if not clause.tag:
                raise ValueError(no_clause(clause.written))
            yield (
                (clause.tag, clause.written, [])
                if clause.tag == "owl-axioms"
                else (clause.tag, *clause.value_and_qualifiers())
            )

    def _of_header(self) -> Iterator[Tree]:
        names, version = self._names, None
        items: list[Tree] = []
        for tag, value, qualifiers in self._clauses(self._header.clauses):
            if tag == "import":
                items.append(["Import", names.document(plain(value))])
            elif tag in _KINDS_OF_ANNOTATION:
                yield from self._kind_of_annotation(tag, value)
            elif tag == "owl-axioms":
                yield from self._embedded(unescaped(value))
            elif tag == "data-version" and not version and names.ontology and names.version(plain(value)):
                version = names.version(plain(value))
            elif tag not in ("ontology", "idspace"):
                items.append(self._annotation(tag, value, self._annotations.of_qualifiers(qualifiers)))
        yield header([names.ontology, version], items)

    def _kind_of_annotation(self, tag: str, value: str) -> Iterator[Tree]:
        parent, text_property = _KINDS_OF_ANNOTATION[tag]
        identifier, *rest = words(value) or [""]
        property_ = self._names.iri(identifier)
        yield ["Declaration", ["AnnotationProperty", property_]]
        yield ["SubAnnotationPropertyOf", property_, parent]
        if rest and rest[-1] in SCOPES:
            yield ["AnnotationAssertion", OBO_IN_OWL + "hasScope", property_, SCOPES[rest.pop()]]
        if rest:
            yield ["AnnotationAssertion", text_property, property_, text_literal(" ".join(map(plain, rest)))]

    def _embedded(self, text: str) -> list[Tree]:
        """What an editor could not say in OBO, it writes in functional syntax."""
        source = Source.from_bytes(text.encode(), "owl-axioms", self._source.base_iri)
        try:
            trees = list(FunctionalParser(source, self._blank_nodes).trees())
        except FormatError as error:
            raise ValueError(str(error)) from error
        return [tree for tree in trees if tree != ["Ontology", None, None]]

    def _of_sound_stanza(self, stanza: Stanza) -> Iterable[Tree]:
        """A stanza is left out whole, since a definition would mean something else without one of its lines."""
        leniency = self._source.leniency
        if not leniency:
            return self._of_stanza(stanza)
        trees = []
        try:
            for tree in self._of_stanza(stanza):
                trees.append(tree)
                leniency.note(tree, self._line)
        except ValueError as error:
            lines = [f"{clause.tag}: {clause.written}".removeprefix(": ") for clause in stanza.clauses]
            leniency.leave_out(self._line, "\n".join([f"[{stanza.kind}]", *lines]), str(error))
            return []
        return trees

    def _of_stanza(self, stanza: Stanza) -> Iterator[Tree]:
        identifier, names = self._identifier(stanza), self._names
        is_typedef = stanza.kind == "Typedef"
        subject = names.relation(identifier) if is_typedef else names.iri(identifier)
        is_annotating = is_typedef and subject in self._relations.annotating
        if not is_built_in(subject):
            yield ["Declaration", ["AnnotationProperty" if is_annotating else _ENTITY_TYPES[stanza.kind], subject]]
        implied = [
            Clause("namespace", name, stanza.line) for name in self._namespaces if not stanza.values("namespace")
        ]
        if is_typedef and names.is_shorthand(identifier):
            implied.append(Clause("shorthand", identifier, stanza.line))
        definitions: dict[str, tuple[list[Tree], list[Any]]] = {}
        for tag, value, qualifiers in self._clauses(stanza.clauses + implied):
            notes = self._annotations.of_qualifiers([pair for pair in qualifiers if pair[0] not in LOGICAL_QUALIFIERS])
            if stanza.kind == "Term" and tag in _DEFINITIONS:
                all_notes, operands = definitions.setdefault(tag, ([], []))
                all_notes += [note for note in notes if note not in all_notes]
                operands.append(self._logic.operand(value, dict(qualifiers)))
            elif axiom := self._axiom(stanza.kind, subject, tag, value, dict(qualifiers)):
                yield [axiom[0], *notes, *axiom[1:]]
            else:
                _, *nested, property_, target = self._annotation(tag, value, notes)
                yield ["AnnotationAssertion", *nested, property_, subject, target]
        for tag, (notes, operands) in definitions.items():
            definition = [_DEFINITIONS[tag], *operands] if len(operands) > 1 else operands[0]
            yield ["EquivalentClasses", *notes, subject, definition]

    def _axiom(self, kind: str, subject: str, tag: str, value: str, qualifiers: dict[str, str]) -> Tree | None:
        if tag == "relationship":
            relation, target = self._logic.pair(value)
            if kind == "Typedef" or relation in self._relations.annotating:
                return ["AnnotationAssertion", relation, subject, target]
        if kind == "Term":
            return self._logic.of_term(subject, tag, value, qualifiers)
        return (self._logic.of_typedef if kind == "Typedef" else self._logic.of_instance)(subject, tag, value)

    def _annotation(self, tag: str, value: str, notes: list[Tree]) -> Tree:
        if tag.startswith(_BEYOND_OWL) and value != "false":
            self._only_annotated.add(tag)
        keyword, *rest = self._annotations.of_clause(tag, value)
        return [keyword, *notes, *rest]
