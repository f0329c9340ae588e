"""Reads a document's header and frames as open trees, each with its place."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from ontomind.formats.functional.shapes import header
from ontomind.formats.leniency import Leniency, leave_out_or_raise
from ontomind.formats.manchester.cursor import END, Cursor, GrammarError, Place
from ontomind.formats.manchester.expressions import Expressions
from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import is_built_in

# For each section of each frame: the keyword of its axioms, and what its items are.
_FRAMES = {
    "Class:": {
        "SubClassOf:": ("SubClassOf", "description"),
        "SuperClassOf:": ("SubClassOf", "description"),
        "EquivalentTo:": ("EquivalentClasses", "description"),
        "DisjointWith:": ("DisjointClasses", "description"),
        "DisjointUnionOf:": ("DisjointUnion", "descriptions"),
        "HasKey:": ("Key", "key"),
    },
    "ObjectProperty:": {
        "Domain:": ("ObjectPropertyDomain", "description"),
        "Range:": ("ObjectPropertyRange", "description"),
        "Characteristics:": ("{}ObjectProperty", "characteristic"),
        "SubPropertyOf:": ("SubObjectPropertyOf", "property"),
        "SuperPropertyOf:": ("SubObjectPropertyOf", "property"),
        "EquivalentTo:": ("EquivalentObjectProperties", "property"),
        "DisjointWith:": ("DisjointObjectProperties", "property"),
        "InverseOf:": ("InverseObjectProperties", "property"),
        "SubPropertyChain:": ("SubObjectPropertyOf", "chain"),
    },
    "DataProperty:": {
        "Domain:": ("DataPropertyDomain", "description"),
        "Range:": ("DataPropertyRange", "description"),
        "Characteristics:": ("{}DataProperty", "characteristic"),
        "SubPropertyOf:": ("SubDataPropertyOf", "name"),
        "SuperPropertyOf:": ("SubDataPropertyOf", "name"),
        "EquivalentTo:": ("EquivalentDataProperties", "name"),
        "DisjointWith:": ("DisjointDataProperties", "name"),
    },
    "AnnotationProperty:": {
        "Domain:": ("AnnotationPropertyDomain", "name"),
        "Range:": ("AnnotationPropertyRange", "name"),
        "SubPropertyOf:": ("SubAnnotationPropertyOf", "name"),
    },
    "Datatype:": {"EquivalentTo:": ("DatatypeDefinition", "description")},
    "Individual:": {
        "Types:": ("ClassAssertion", "description"),
        "Facts:": ("{}PropertyAssertion", "fact"),
        "SameAs:": ("SameIndividual", "individual"),
        "DifferentFrom:": ("DifferentIndividuals", "individual"),
    },
}
_SUBJECTS = {
    "Class:": "description",
    "ObjectProperty:": "property",
    "Individual:": "individual",
    "Datatype:": "datatype",
}
_SUBJECT_LAST = {"SuperClassOf:", "SuperPropertyOf:", "SubPropertyChain:", "Types:"}
_LISTS = {
    "EquivalentClasses:": "description",
    "DisjointClasses:": "description",
    "EquivalentProperties:": "property",
    "DisjointProperties:": "property",
    "SameIndividual:": "individual",
    "DifferentIndividuals:": "individual",
}
_STARTS = {*_FRAMES, *_LISTS, "Rule:", END}
_WHAT_FOLLOWS = "a comma, a section of this frame, or a frame such as Class:"
# After a quote that is not closed, nothing shows what is text and what is not.
_SWALLOWED_FRAME = re.compile(rf"\n\s*(?:{'|'.join(_STARTS - {END})})")
_CHARACTERISTICS = (
    "Functional",
    "InverseFunctional",
    "Reflexive",
    "Irreflexive",
    "Symmetric",
    "Asymmetric",
    "Transitive",
)


class Frames:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._read = read = Expressions(cursor)
        self._items: dict[str, Callable[[], Any]] = {
            "description": read.description,
            "property": read.property,
            "name": cursor.name,
            "datatype": cursor.class_or_datatype,
            "individual": cursor.individual,
            "chain": lambda: ["ObjectPropertyChain", *cursor.separated(read.property, "o")],
        }

    def header(self) -> Tree:
        cursor = self._cursor
        while cursor.accept("Prefix:"):
            if not cursor.token.endswith(":"):
                raise cursor.unexpected("a prefix with its colon")
            prefix = cursor.take()[:-1]
            cursor.terms.prefixes[prefix] = cursor.name("an <IRI>")
        names: list[str] = []
        if cursor.accept("Ontology:"):
            while len(names) < 2 and cursor.at_name():
                names.append(cursor.name())
        if names:
            cursor.default_namespace = names[0] if names[0].endswith(("#", "/")) else names[0] + "#"
        items: list[Tree] = []
        while cursor.token in ("Import:", "Annotations:"):
            items += [["Import", cursor.name("an <IRI>")]] if cursor.accept("Import:") else self._read.annotations()
        if cursor.token not in _STARTS:
            raise cursor.unexpected(_WHAT_FOLLOWS)
        return header(names, items)

    def axioms(self, leniency: Leniency | None) -> Iterator[tuple[Tree, Place, str]]:
        """Each with its text. A fault takes the rest of its frame along, as it may be the mistyped start of another."""
        cursor = self._cursor
        while cursor.token != END:
            cursor.taken.clear()
            done = 0
            try:
                for tree, place in self._frame():
                    # Otherwise `A an B` would give an axiom about A alone.
                    if cursor.token not in (",", END) and not cursor.token.endswith(":"):
                        raise cursor.unexpected(_WHAT_FOLLOWS)
                    yield tree, place, self._text_from(done) if leniency else ""
                    done = len(cursor.taken)
                if cursor.token not in _STARTS:
                    raise cursor.unexpected(_WHAT_FOLLOWS)
            except GrammarError as error:
                while leniency and cursor.token not in _STARTS:
                    cursor.take()
                if any(map(_SWALLOWED_FRAME.search, cursor.taken[done:])):
                    raise
                leave_out_or_raise(leniency, error, self._text_from(done))

    def _text_from(self, start: int) -> str:
        """After the start of the frame, which says what it is about."""
        taken = self._cursor.taken
        return " ".join([*taken[:2], "...", *taken[start:]] if start > 2 else taken).replace(" , ", ", ")

    def _frame(self) -> Iterator[tuple[Tree, Place]]:
        cursor, read = self._cursor, self._read
        place, word = cursor.place, cursor.take()
        annotations = read.annotations()
        if word in _LISTS:
            yield [word[:-1], *annotations, *cursor.separated(self._items[_LISTS[word]])], place
        elif word == "Rule:":
            body = [] if cursor.token == "->" else cursor.separated(read.atom)
            cursor.expect("->")
            head = [] if cursor.token.endswith(":") else cursor.separated(read.atom)
            yield ["DLSafeRule", *annotations, ["Body", *body], ["Head", *head]], place
        else:
            subject = self._items[_SUBJECTS.get(word, "name")]()
            # Protégé writes a frame for every name that it meets, even for xsd:string.
            if annotations or (isinstance(subject, str) and not (subject[0] == "_" or is_built_in(subject))):
                entity_type = "NamedIndividual" if word == "Individual:" else word[:-1]
                yield ["Declaration", *annotations, [entity_type, subject]], place
            yield from self._sections(_FRAMES[word], subject)

    def _sections(self, sections: dict[str, tuple[str, str]], subject: Any) -> Iterator[tuple[Tree, Place]]:
        cursor = self._cursor
        while cursor.token in sections or cursor.token == "Annotations:":
            place = cursor.place
            for _, *nested, property_, value in self._read.annotations():
                yield ["AnnotationAssertion", *nested, property_, subject, value], place
            if cursor.token in sections:
                section = cursor.take()
                has_more = True
                while has_more:
                    place, annotations = cursor.place, self._read.annotations()
                    keyword, *operands = self._axiom(section, *sections[section], subject)
                    yield [keyword, *annotations, *operands], place
                    has_more = cursor.accept(",")

    def _axiom(self, section: str, keyword: str, item: str, subject: Any) -> Tree:
        cursor, read = self._cursor, self._read
        if item == "descriptions":
            return [keyword, subject, *cursor.separated(read.description)]
        if item == "key":
            properties = [read.property()]
            while cursor.accept(",") or cursor.at_name() or cursor.token == "inverse":
                properties.append(read.property())
            return [keyword, subject, *properties]
        if item == "characteristic":
            allowed = _CHARACTERISTICS if "Object" in keyword else _CHARACTERISTICS[:1]
            if cursor.token not in allowed:
                raise cursor.unexpected(" or ".join(allowed))
            return [keyword.format(cursor.take()), subject]
        if item == "fact":
            sign, property_, value = "Negative" * cursor.accept("not"), read.property(), cursor.value()
            return [keyword.format(sign + ("Data" if isinstance(value, dict) else "Object")), property_, subject, value]
        other = self._items[item]()
        return [keyword, other, subject] if section in _SUBJECT_LAST else [keyword, subject, other]
