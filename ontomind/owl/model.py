"""What documents are read into: facts, which are flat rows, and trees, which are functional syntax as JSON."""

from typing import Any, NamedTuple

from ontomind.owl.vocabulary import LANG_STRING, PLAIN_LITERAL, STRING

# [keyword, argument, ...]. An argument is a tree, an IRI, "_:label", a number or a literal's dict.
Tree = list[Any]

# (subject, predicate, object, datatype, lang). A class fact has the class as its predicate, and no object.
Fact = tuple[str, str, str | None, str | None, str | None]


class Literal(NamedTuple):
    lexical: str
    datatype: str
    lang: str | None = None

    def as_json(self) -> dict[str, str]:
        value = {"lexical": self.lexical, "datatype": self.datatype}
        if self.lang:
            value["lang"] = self.lang
        return value


def typed_literal(lexical: str, datatype: str) -> Literal:
    """OWL 2 may write "chat"@fr as "chat@fr"^^rdf:PlainLiteral; both become the former."""
    if datatype == PLAIN_LITERAL and "@" in lexical:
        text, _, lang = lexical.rpartition("@")
        return Literal(text, LANG_STRING, lang.lower()) if lang else Literal(text, STRING)
    return Literal(lexical, datatype)


def as_fact(tree: Tree) -> Fact | None:
    """The row for an assertion that has no annotations and no expressions, else None."""
    match tree:
        case ["ClassAssertion", str(class_), individual]:
            return (individual, class_, None, None, None)
        case ["ObjectPropertyAssertion", str(property_), subject, target]:
            return (subject, property_, target, None, None)
        case ["DataPropertyAssertion", str(property_), subject, value]:
            return (subject, property_, value["lexical"], value["datatype"], value.get("lang"))
    return None
