"""Which names are classes, datatypes and properties, and of what kind each property is.

RDF writes the axioms of object, data and annotation properties with the same triples, so the kinds must be settled
first, from all documents together. No decision depends on the order in which the evidence arrives.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, IntEnum

from ontomind.owl import vocabulary


class Kind(Enum):
    """The values are the words in the keywords, as in SubDataPropertyOf. Earlier ones win a tie."""

    OBJECT = "Object"
    DATA = "Data"
    ANNOTATION = "Annotation"


class Evidence(IntEnum):
    """Why a property seems to be of a kind, weakest first."""

    UNDECLARED_RANGE = 1  # probably a class, but it may be a datatype
    USE = 2
    AXIOM = 3
    KNOWLEDGE_BASE = 4
    DECLARATION = 5


_DECLARED_KINDS = {kind.value + "Property": kind for kind in Kind}
_BUILT_IN = {
    **dict.fromkeys(vocabulary.OBJECT_PROPERTIES, Kind.OBJECT),
    **dict.fromkeys(vocabulary.DATA_PROPERTIES, Kind.DATA),
    **dict.fromkeys(vocabulary.ANNOTATION_PROPERTIES, Kind.ANNOTATION),
    vocabulary.RULE_PROPERTY: Kind.ANNOTATION,
}
_TEXT_PROPERTIES = {vocabulary.RDFS + "label", vocabulary.RDFS + "comment"}


class Signature:
    def __init__(self) -> None:
        self.classes: set[str] = {vocabulary.THING, vocabulary.NOTHING}
        self.datatypes: set[str] = set()
        self.prefixes: dict[str, str] = dict(vocabulary.STANDARD_PREFIXES)
        self.ranges: dict[str, str] = {}  # each data property's datatype, by the time that tables are interpreted
        self.plain_properties: set[str] = set()  # typed rdf:Property
        self.two_kinded: set[str] = set()  # both an object and a data property, once settled
        self.schema_names: set[str] = set()  # every class, datatype and property, once settled
        self._schema_properties: set[str] = set(_BUILT_IN)  # declared with a kind, or used in an axiom
        self._evidence: defaultdict[str, set[tuple[Evidence, Kind]]] = defaultdict(set)
        self._links: defaultdict[str, set[str]] = defaultdict(set)
        self._supers: defaultdict[str, set[str]] = defaultdict(set)
        self._kinds: dict[str, Kind] = {}

    def declare(self, entity_type: str, name: str) -> None:
        """Takes the two parts of a Declaration's entity, such as "Class" and its IRI."""
        if entity_type in _DECLARED_KINDS:
            self.note(name, _DECLARED_KINDS[entity_type], Evidence.DECLARATION)
        elif entity_type == "Class":
            self.classes.add(name)
        elif entity_type == "Datatype":
            self.datatypes.add(name)

    def note(self, name: str, kind: Kind | None, evidence: Evidence) -> None:
        if kind:
            self._evidence[name].add((evidence, kind))
        if evidence not in (Evidence.USE, Evidence.KNOWLEDGE_BASE):
            self._schema_properties.add(name)

    def link(self, first: str, second: str, *, is_below: bool = False) -> None:
        """An axiom joins the two properties, so they should be of one kind."""
        self._links[first].add(second)
        self._links[second].add(first)
        self._schema_properties.update((first, second))
        if is_below:
            self._supers[first].add(second)

    def settle(self) -> None:
        """A property's own strongest evidence decides. One without any takes after those that it is linked to."""
        self._kinds = {name: _strongest(evidence) for name, evidence in self._evidence.items()} | _BUILT_IN
        for name in self.plain_properties:
            if not _TEXT_PROPERTIES.isdisjoint(self._supers.get(name, ())):
                self._kinds.setdefault(name, Kind.DATA)
        for kind in Kind:
            # An rdf:Property is meant to hold facts, even below rdfs:seeAlso.
            decided = self._kinds.keys() | (self.plain_properties if kind is Kind.ANNOTATION else set())
            sources = [name for name in self._links if self._kinds.get(name) is kind]
            self._kinds.update(dict.fromkeys(_reachable(sources, self._links, decided), kind))
        for name in self._schema_properties:
            self._kinds.setdefault(name, Kind.OBJECT)
        self.schema_names = self.classes | self.datatypes | self.plain_properties | self._schema_properties
        self.two_kinded = self._holding(Kind.OBJECT) & self._holding(Kind.DATA)

    def _holding(self, kind: Kind) -> set[str]:
        """The properties that can have facts of this kind, their own or those of a property below."""
        exempt = {name for name, own in self._kinds.items() if own is Kind.ANNOTATION or name in _BUILT_IN}
        names = {name for name, own in self._kinds.items() if own is kind}
        proofs = {(Evidence.USE, kind), (Evidence.KNOWLEDGE_BASE, kind), (Evidence.DECLARATION, kind)}
        names |= {name for name, evidence in self._evidence.items() if evidence & proofs}
        names -= exempt
        return names | set(_reachable(names, self._supers, exempt))

    def properties(self) -> list[str]:
        """Those that can have facts, once settled."""
        annotating = {name for name, kind in self._kinds.items() if kind is Kind.ANNOTATION}
        return sorted({*self._kinds, *self.plain_properties} - annotating - set(_BUILT_IN))

    def kind_of(self, name: str) -> Kind | None:
        return self._kinds.get(name)

    def can_be(self, name: str, kind: Kind) -> bool:
        return self._kinds.get(name) is kind or (name in self.two_kinded and kind is not Kind.ANNOTATION)

    def is_datatype(self, name: str) -> bool:
        return name in self.datatypes or vocabulary.is_builtin_datatype(name)

    def is_annotation(self, subject: str, property_: str) -> bool:
        """Besides declared annotations, whatever a property foreign to the schema says about a class or property."""
        if property_ in self._schema_properties or property_ in self.plain_properties:
            return self._kinds.get(property_) is Kind.ANNOTATION
        return subject in self.schema_names


def _strongest(evidence: set[tuple[Evidence, Kind]]) -> Kind:
    best = max(strength for strength, _ in evidence)
    return next(kind for kind in Kind if (best, kind) in evidence)


def _reachable(starts: Iterable[str], edges: Mapping[str, set[str]], barred: set[str]) -> Iterator[str]:
    frontier, seen = list(starts), set(barred)
    while frontier:
        for name in edges.get(frontier.pop(), set()) - seen:
            seen.add(name)
            frontier.append(name)
            yield name
