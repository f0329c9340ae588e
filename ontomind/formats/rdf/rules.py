"""Reads SWRL rules out of a graph, after section 6 of the SWRL submission."""

from typing import Any

from ontomind.formats.rdf.expressions import Expressions, any_value, entity
from ontomind.formats.rdf.graph import FIRST, BrokenGraphError, Graph, NotOwlError, Term, is_blank
from ontomind.formats.rdf.leftovers import short_iri
from ontomind.formats.signature import Kind
from ontomind.formats.swrl import ATOMS, RULE_NAME
from ontomind.owl.model import Literal, Tree
from ontomind.owl.vocabulary import SWRL, TYPE

RULE = SWRL + "Imp"
_VARIABLE = SWRL + "Variable"
_KEYWORDS = {SWRL + type_: keyword for keyword, (type_, _) in ATOMS.items()}
_PREDICATES = {
    "ClassAtom": "a class",
    "DataRangeAtom": "a data range",
    "ObjectPropertyAtom": "an object property",
    "DataPropertyAtom": "a data property",
    "BuiltInAtom": "a built-in",
}


class Rules:
    def __init__(self, graph: Graph, expressions: Expressions) -> None:
        self._graph = graph
        self._read = expressions

    def rule(self, node: str, annotations: list[Tree]) -> Tree:
        """A DLSafeRule, or else a MalformedRule, which holds the reason and all the rule's triples."""
        self._graph.taken.append((node, TYPE, RULE))
        try:
            sides: list[Tree] = [[side, *map(self._atom, self._list(node, side.lower()))] for side in ("Body", "Head")]
        except (NotOwlError, BrokenGraphError) as error:
            self._graph.taken.clear()
            self._take_all(node)
            triples = [["Triple", s, p, any_value(o)] for s, p, o in self._graph.taken]
            return ["MalformedRule", f"the SWRL rule is malformed: {error}", *triples]
        _find_undeclared_variables([atom for side in sides for atom in side[1:]])
        name = [] if is_blank(node) else [["Annotation", RULE_NAME, node]]
        return ["DLSafeRule", *annotations, *name, *sides]

    def _atom(self, node: Term) -> Tree:
        types = [type_ for type_ in self._graph.objects(node, TYPE) if isinstance(type_, str) and type_ in _KEYWORDS]
        if not isinstance(node, str) or len(types) != 1:
            raise NotOwlError("an atom must have one of SWRL's types, such as swrl:ClassAtom")
        self._graph.take_types(node, types[0], SWRL + "Atom")
        keyword = _KEYWORDS[types[0]]
        parts = ATOMS[keyword][1].split()
        tree: Tree = [keyword]
        if keyword in _PREDICATES:
            tree.append(self._predicate(keyword, self._one(node, parts.pop(0))))
        if keyword == "BuiltInAtom":
            if not (arguments := self._list(node, "arguments")):
                raise NotOwlError(f"{short_iri(tree[1])} has no arguments")
            return [*tree, *map(self._argument, arguments)]
        for part in parts:
            argument = self._argument(self._one(node, part))
            if isinstance(argument, dict) and not (keyword.startswith("Data") and part == parts[-1]):
                raise NotOwlError(f"the swrl:{part} of a {short_iri(types[0])} cannot be a literal")
            tree.append(argument)
        return tree

    def _predicate(self, keyword: str, term: Term) -> Any:
        try:
            if keyword == "BuiltInAtom":
                self._graph.take_types(entity(term), SWRL + "Builtin")
                return term
            kind = Kind.DATA if keyword.startswith("Data") else Kind.OBJECT
            return self._read.property(term, kind) if "Property" in keyword else self._read.range_(term, kind)
        except NotOwlError:
            shown = "a literal" if isinstance(term, Literal) else short_iri(term)
            raise NotOwlError(f"{shown} is not {_PREDICATES[keyword]}") from None

    def _argument(self, term: Term) -> Any:
        if isinstance(term, str) and _VARIABLE in self._graph.objects(term, TYPE):
            self._graph.take_types(term, _VARIABLE)
            return _variable(term)
        return any_value(term)

    def _one(self, node: str, part: str) -> Term:
        if (count := len(self._graph.objects(node, SWRL + part))) != 1:
            owner = "it" if part in ("body", "head") else "an atom"
            raise NotOwlError(f"{owner} has {'more than one' if count else 'no'} swrl:{part}")
        return self._graph.take_one(node, SWRL + part)

    def _list(self, node: str, part: str) -> list[Term]:
        head = self._one(node, part)
        try:
            return self._graph.take_list(head)
        except NotOwlError:
            raise NotOwlError(f"swrl:{part} is not followed by a whole list") from None

    def _take_all(self, rule: str) -> None:
        nodes, seen = [rule], {rule}
        for node in nodes:
            for predicate, targets in self._graph.about(node).items():
                for target in targets:
                    self._graph.taken.append((node, predicate, target))
                    if isinstance(target, str) and target not in seen:
                        seen.add(target)
                        if self._is_structure(target):
                            nodes.append(target)
                        else:
                            self._graph.take_types(target, _VARIABLE, SWRL + "Builtin")

    def _is_structure(self, node: str) -> bool:
        """Atoms and the cells of lists may have IRIs."""
        about = self._graph.about(node)
        is_part = is_blank(node) or FIRST in about or any(predicate.startswith(SWRL) for predicate in about)
        return is_part and RULE not in about.get(TYPE, ())


def _variable(node: str) -> Tree:
    """Functional syntax has no blank variables."""
    return ["Variable", "urn:swrl:var#" + node[2:] if is_blank(node) else node]


def _find_undeclared_variables(atoms: list[Tree]) -> None:
    """A name that stands for a value can only be a variable, and is one all through its rule."""
    names = [atom[-1] for atom in atoms if atom[0].startswith("Data") and isinstance(atom[-1], str)]
    for atom in atoms:
        start = 2 if atom[0] in _PREDICATES else 1
        atom[start:] = [_variable(argument) if argument in names else argument for argument in atom[start:]]
