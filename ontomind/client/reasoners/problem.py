"""Premises as a document in functional syntax, fit for any reasoner.

Every name is replaced by a number. So no IRI can trouble a reasoner's parser, and one that names several kinds of
thing is not taken for one thing. An axiom that a reasoner might misread is left out, which can only lose conclusions.
"""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import Any

from ontomind.client.reasoners.data import UnfitError, fit_data
from ontomind.formats.functional.grammar import usage_of
from ontomind.formats.writers.functional_terms import functional_text
from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import DATA_PROPERTIES, NOTHING, OBJECT_PROPERTIES, THING

_KINDS = {
    "class": "Class",
    "class-name": "Class",
    "object-property": "ObjectProperty",
    "property-or-chain": "ObjectProperty",
    "data-property": "DataProperty",
    "individual": "NamedIndividual",
}
_BUILT_IN = {"Class": {THING, NOTHING}, "ObjectProperty": OBJECT_PROPERTIES, "DataProperty": DATA_PROPERTIES}


class Problem:
    def __init__(self, premises: list[Tree]) -> None:
        self.left_out: Counter[str] = Counter()
        # Only declared, so whatever is above it is above everything.
        self._stand_ins = {("Class", THING): "urn:n:0"}
        self._definitions = {tree[1]: tree[2] for tree in premises if tree[0] == "DatatypeDefinition"}
        self._axioms: list[Tree] = []
        for tree in premises:
            try:
                if tree[0] not in ("DatatypeDefinition", "UniqueNames"):
                    self._axioms.append(self._rewritten(tree, "axiom"))
            except UnfitError as error:
                self.left_out[str(error)] += 1
        named = [
            stand_in
            for (kind, iri), stand_in in self._stand_ins.items()
            if kind == "NamedIndividual" and not iri.startswith("_:")
        ]
        if ["UniqueNames"] in premises and len(named) > 1:
            self._axioms.append(["DifferentIndividuals", *named])
        self.classes = {stand_in: iri for (kind, iri), stand_in in self._stand_ins.items() if kind == "Class"}

    def lines(self) -> Iterable[str]:
        declarations = [["Declaration", [kind, stand_in]] for (kind, _), stand_in in self._stand_ins.items()]
        yield "Ontology(\n"
        for tree in declarations + self._axioms:
            yield functional_text(tree, "<{}>".format) + "\n"
        yield ")\n"

    def _rewritten(self, item: Any, sort: str) -> Any:
        if sort in ("data-range", "literal"):
            return fit_data(item, self._definitions)
        if isinstance(item, str):
            kind = _KINDS[sort]
            if item in _BUILT_IN.get(kind, ()):
                return item
            return self._stand_ins.setdefault((kind, item), f"urn:n:{len(self._stand_ins)}")
        if not isinstance(item, list):
            return item
        keyword, *operands = item
        if keyword == "HasKey":
            raise UnfitError("a key")
        if keyword in ("DataSomeValuesFrom", "DataAllValuesFrom") and len(operands) > 2:
            raise UnfitError("a restriction on several data properties")
        sorts = _operand_sorts(keyword)
        operands = [self._rewritten(part, sorts[min(at, len(sorts) - 1)]) for at, part in enumerate(operands)]
        return _with_minimums(keyword, operands)


def _with_minimums(keyword: str, operands: list[Any]) -> Tree:
    """Writes a qualified "at most n" as "not at least n + 1". From A ≡ ≤1 r.¬B, Konclude would make everything an A."""
    bound = re.fullmatch("(Object|Data)(Max|Exact)Cardinality", keyword)
    if not bound or len(operands) < 3:
        return [keyword, *operands]
    minimum = bound[1] + "MinCardinality"
    at_most = ["ObjectComplementOf", [minimum, operands[0] + 1, *operands[1:]]]
    return at_most if bound[2] == "Max" else ["ObjectIntersectionOf", [minimum, *operands], at_most]


@cache
def _operand_sorts(keyword: str) -> list[str]:
    """The last one may repeat."""
    return re.findall(r"[a-z-]+", usage_of(keyword).removeprefix(keyword))
