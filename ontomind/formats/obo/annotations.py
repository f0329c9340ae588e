"""The clauses that say nothing logical. Faults raise ValueError."""

import re

from ontomind.formats.errors import excerpt
from ontomind.formats.obo.names import OBO_IN_OWL, Names
from ontomind.formats.obo.stanzas import QUOTED, plain, unescaped, words, xrefs
from ontomind.owl.model import Literal, Tree
from ontomind.owl.vocabulary import RDFS, STRING, XSD

SCOPES = {scope.upper(): f"{OBO_IN_OWL}has{scope}Synonym" for scope in ("Exact", "Broad", "Narrow", "Related")}
_OLD_TAGS = {"xref_analog": "xref", "xref_unknown": "xref", "xref_unk": "xref", "use_term": "consider"}
_SYNONYM_TAGS = {"synonym": "RELATED", **{f"{scope.lower()}_synonym": scope for scope in SCOPES}}
_QUOTED_TAGS = {"def", "expand_expression_to", "expand_assertion_to", *_SYNONYM_TAGS}
_DESCRIBED = re.compile(rf'((?:[^"\\]|\\.)+)({QUOTED})')


def text_literal(text: str) -> dict[str, str]:
    return Literal(text, STRING).as_json()


def is_true(value: str) -> bool:
    if value.lower() not in ("true", "false"):
        raise ValueError(f"expected true or false, not {excerpt(value)}")
    return value.lower() == "true"


class Annotations:
    def __init__(self, names: Names) -> None:
        self._names = names

    def of_qualifiers(self, qualifiers: list[tuple[str, str]]) -> list[Tree]:
        return [["Annotation", self._names.tag(key), text_literal(text)] for key, text in qualifiers]

    def of_clause(self, tag: str, value: str) -> Tree:
        tag = _OLD_TAGS.get(tag, tag)
        property_ = self._names.tag(tag)
        if tag in _QUOTED_TAGS:
            return self._quoted(tag, value)
        if tag == "property_value":
            return self._property_value(value)
        if tag == "subset":
            return ["Annotation", property_, self._names.iri(value)]
        if tag == "xref" and (described := _DESCRIBED.fullmatch(value)):
            return self._xref(unescaped(described[1].rstrip()), plain(described[2]), [])
        if tag.startswith("is_") and (tag == "is_obsolete" or value.lower() in ("true", "false")):
            return ["Annotation", property_, Literal(str(is_true(value)).lower(), XSD + "boolean").as_json()]
        return ["Annotation", property_, text_literal(unescaped(value))]

    def _quoted(self, tag: str, value: str) -> Tree:
        if not value.startswith('"'):
            raise ValueError(f"{tag}: needs a text in quotes")
        text, *rest = words(value)
        nested = [self._xref(*xref) for xref in xrefs(rest.pop()[1:-1])] if rest and rest[-1][0] == "[" else []
        property_ = self._names.tag(tag)
        if tag in _SYNONYM_TAGS:
            property_ = SCOPES[rest.pop(0).upper() if rest and rest[0].upper() in SCOPES else _SYNONYM_TAGS[tag]]
            if rest:
                nested.append(["Annotation", OBO_IN_OWL + "hasSynonymType", self._names.iri(rest.pop(0))])
        if rest:
            raise ValueError(f"{tag}: cannot have {excerpt(rest[0])} after its text")
        return ["Annotation", *nested, property_, text_literal(plain(text))]

    def _property_value(self, value: str) -> Tree:
        match words(value):
            case [relation, text, datatype]:
                literal = Literal(plain(text), self._names.iri(datatype)).as_json()
                return ["Annotation", self._names.relation(relation), literal]
            case [relation, target]:
                found = text_literal(plain(target)) if target[0] == '"' else self._names.iri(target)
                return ["Annotation", self._names.relation(relation), found]
        raise ValueError("property_value: needs a relation, and an identifier or a text with its datatype")

    def _xref(self, identifier: str, description: str | None, qualifiers: list[tuple[str, str]]) -> Tree:
        labels = [["Annotation", RDFS + "label", text_literal(description)]] if description else []
        return [
            "Annotation",
            *labels,
            *self.of_qualifiers(qualifiers),
            self._names.tag("xref"),
            text_literal(identifier),
        ]
