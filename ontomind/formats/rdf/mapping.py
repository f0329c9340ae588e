"""Maps a whole graph: its headers, its axioms with their annotations, and last the triples that are neither."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

from ontomind.formats.rdf.axioms import Axioms, makes_axiom_node, twin_of
from ontomind.formats.rdf.expressions import Expressions, any_value, entity, is_facet
from ontomind.formats.rdf.graph import Graph, NotOwlError, Term, Triple, is_blank
from ontomind.formats.rdf.rules import RULE, Rules
from ontomind.formats.signature import Signature
from ontomind.owl.model import Literal, Tree
from ontomind.owl.vocabulary import OWL, TYPE, is_syntax

_SOURCE, _PROPERTY, _TARGET = (OWL + "annotated" + part for part in ("Source", "Property", "Target"))
_ONTOLOGY, _IMPORTS, _VERSION = OWL + "Ontology", OWL + "imports", OWL + "versionIRI"


def _ontology_nodes(graph: Graph) -> set[str]:
    return {s for s, p, o in graph if p in (_IMPORTS, _VERSION) or (p == TYPE and o == _ONTOLOGY)}


def _cited_ontologies(graph: Graph, nodes: set[str]) -> set[str]:
    """OWL 1 asks for the type of an imported or earlier ontology. That one is not in this document."""
    cited = {target for subject, _, target in graph if subject in nodes and target != subject}
    return {node for node in nodes if node in cited and graph.about(node) == {TYPE: {_ONTOLOGY: None}}}


def ontologies_and_imports(graph: Graph) -> tuple[set[str], list[str]]:
    """The ontology and version IRIs of the graph, and what it imports. These need no signature."""
    nodes = _ontology_nodes(graph)
    own = {node for node in nodes - _cited_ontologies(graph, nodes) if not is_blank(node)}
    versions = {iri for node in own for iri in _iris(graph, node, _VERSION)}
    return own | versions, [iri for node in sorted(nodes) for iri in _iris(graph, node, _IMPORTS)]


def _iris(graph: Graph, node: str, predicate: str) -> list[str]:
    return sorted(iri for iri in graph.objects(node, predicate) if not isinstance(iri, Literal) and not is_blank(iri))


def _annotated_nodes(graph: Graph) -> set[str]:
    """The nodes whose own triples are annotations: ontologies, rules, reified triples, AllDifferent and so on."""
    axioms = {s for s, p, o in graph if p == _SOURCE or makes_axiom_node(p, o) or (p == TYPE and o == RULE)}
    return _ontology_nodes(graph) | axioms


def nodes_with_structure(graph: Graph) -> set[Term]:
    """The nodes all of whose triples the mapping must see, however ordinary their predicates."""
    return {*_annotated_nodes(graph), *(source for _, predicate, source in graph if predicate == _SOURCE)}


class GraphMapping:
    """`on_axiom` hears of each axiom, with its main triple."""

    def __init__(self, graph: Graph, signature: Signature, on_axiom: Callable[[Tree, Triple], None]) -> None:
        self._on_axiom = on_axiom
        self._graph = graph
        self._signature = signature
        self._expressions = Expressions(graph, signature)
        self._axioms = Axioms(graph, signature, self._expressions)
        self._understood: set[Triple] = set()
        self._annotated_nodes = _annotated_nodes(graph)
        self._reifiers: defaultdict[Triple, list[str]] = defaultdict(list)
        for node, predicate, source in graph:
            if predicate == _SOURCE and isinstance(source, str):
                match graph.objects(node, _PROPERTY), graph.objects(node, _TARGET):
                    case [str(property_)], [target]:
                        self._reifiers[source, property_, target].append(node)

    def trees(self) -> list[Tree]:
        trees = self._headers()
        for triple in self._graph:
            if makes_axiom_node(*triple[1:]):
                trees += self._attempt(partial(self._annotated_axiom, triple, triple[0]))
            elif triple[1:] == (TYPE, RULE):
                trees += self._attempt(partial(self._rule, triple))
        annotated = [
            tree
            for triple, nodes in self._reifiers.items()
            if triple[0] not in self._annotated_nodes
            for node in nodes
            for tree in self._attempt(partial(self._reified_axiom, triple, node))
        ]
        # Some writers reify a copy of an axiom's blank nodes, so the bare axiom is known by its tree.
        covered = {repr(_without_annotations(tree)) for tree in annotated}
        trees += annotated
        for triple in self._graph:
            # A facet would pass for an assertion, but it is only ever part of a data range.
            if triple not in self._understood and not is_facet(triple[1]):
                found = self._attempt(partial(self._axiom, triple))
                trees += [tree for tree in found if not covered or repr(tree) not in covered]
        trees += [twin for tree in trees if (twin := twin_of(tree, self._signature))]
        return trees + [["Triple", s, p, any_value(o)] for s, p, o in self._graph if (s, p, o) not in self._understood]

    def lone_axiom(self, triple: Triple) -> Tree | None:
        """The axiom, if any, of a triple that is not in the graph, and that no other triple bears on."""
        try:
            return self._from_triple(triple)
        except NotOwlError:
            return None

    def _attempt(self, build: Callable[[], Tree]) -> list[Tree]:
        """The tree if it can be built, and only then do the triples that it took count as understood."""
        self._graph.taken.clear()
        try:
            tree = build()
        except NotOwlError:
            return []
        self._understood.update(self._graph.taken)
        return [tree]

    def _headers(self) -> list[Tree]:
        nodes = _ontology_nodes(self._graph)
        cited = _cited_ontologies(self._graph, nodes)
        self._understood.update((node, TYPE, _ONTOLOGY) for node in cited)
        return [header for node in sorted(nodes - cited) for header in self._attempt(partial(self._header, node))]

    def _header(self, node: str) -> Tree:
        self._graph.take_types(node, _ONTOLOGY)
        imports = _iris(self._graph, node, _IMPORTS)
        versions = [] if is_blank(node) else _iris(self._graph, node, _VERSION)[:1]
        self._graph.taken += [(node, _IMPORTS, iri) for iri in imports] + [(node, _VERSION, iri) for iri in versions]
        names = [None if is_blank(node) else node, versions[0] if versions else None]
        return ["Ontology", *names, *(["Import", iri] for iri in imports), *self._annotations(node)]

    def _axiom(self, triple: Triple) -> Tree:
        self._graph.taken.append(triple)
        return self._from_triple(triple)

    def _from_triple(self, triple: Triple) -> Tree:
        tree = self._axioms.from_triple(*triple)
        self._on_axiom(tree, triple)
        return tree

    def _annotated_axiom(self, triple: Triple, node: str) -> Tree:
        keyword, *arguments = self._axiom(triple)
        tree = [keyword, *self._annotations(node), *arguments]
        self._on_axiom(tree, triple)
        return tree

    def _rule(self, triple: Triple) -> Tree:
        tree = Rules(self._graph, self._expressions).rule(triple[0], self._annotations(triple[0]))
        self._on_axiom(tree, triple)
        return tree

    def _reified_axiom(self, triple: Triple, node: str) -> Tree:
        self._take_reification(node)
        return self._annotated_axiom(triple, node)

    def _take_reification(self, node: str) -> None:
        self._graph.take_types(node, OWL + "Axiom", OWL + "Annotation")
        for predicate in (_SOURCE, _PROPERTY, _TARGET):
            self._graph.take_one(node, predicate)

    def _annotations(self, node: str) -> list[Tree]:
        annotations = []
        with self._expressions.inside(node):
            for property_, values in self._graph.about(node).items():
                if is_syntax(property_):
                    continue
                for value in values:
                    self._graph.taken.append((node, property_, value))
                    nested = []
                    for reifier in self._reifiers.get((node, property_, value), ()):
                        self._take_reification(reifier)
                        nested += self._annotations(reifier)
                    annotations.append(["Annotation", *sorted(nested, key=repr), entity(property_), any_value(value)])
        return sorted(annotations, key=repr)


def _without_annotations(tree: Tree) -> Tree:
    return [item for item in tree if not (isinstance(item, list) and item[0] == "Annotation")]
