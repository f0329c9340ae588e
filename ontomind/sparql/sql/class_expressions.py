"""Class expressions that a query spells out with blank nodes. The reasoner answers for them as for a named class."""

from ontomind.formats.rdf.expressions import Expressions
from ontomind.formats.rdf.graph import BrokenGraphError, Graph, NotOwlError
from ontomind.formats.signature import Evidence, Kind, Signature
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import OWL, RDFS, TYPE
from ontomind.sparql.algebra import Iri, Term, Triple, Variable
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block
from ontomind.sparql.sql.values import Shape, single

_SUBCLASS = Iri(RDFS + "subClassOf")


def match_class_expressions(block: Block, triples: list[Triple]) -> list[Triple]:
    """Returns the other triples. An expression with a variable in it stays, to match the axioms as they are stated."""
    for link in list(triples):
        for node, other, relation in _readings(link):
            rest = [triple for triple in triples if triple != link]
            if link in triples and (found := _expression(block, node, rest)):
                tree, triples = found
                alias = block.context.alias()
                function = build.helper("related", block.context.kb, build.json(tree), build.text(relation))
                iri = single(Shape.TERM, build.array([build.column(alias, "iri")]), certain=True)
                block.add(build.lateral(function, alias, ["iri"]), [(other, iri)])
    return triples


def _readings(link: Triple) -> list[tuple[Variable, Term, str]]:
    readings = []
    if link.predicate == Iri(TYPE):
        readings = [(link.object, link.subject, "instances")]
    elif link.predicate == _SUBCLASS:
        readings = [(link.object, link.subject, "subclasses"), (link.subject, link.object, "superclasses")]
    return [(node, other, how) for node, other, how in readings if isinstance(node, Variable) and node.is_blank]


def _expression(block: Block, node: Variable, triples: list[Triple]) -> tuple[object, list[Triple]] | None:
    """The node's tree, and the triples that are no part of it."""
    graph, signature = Graph(), Signature()
    spelled = {}
    for triple in triples:
        target = triple.object
        is_closed = not isinstance(target, Variable) or target.is_blank
        if isinstance(triple.subject, Variable) and isinstance(triple.predicate, Iri) and is_closed:
            text = target if isinstance(target, Literal) else target.value if isinstance(target, Iri) else target.name
            spelled[triple] = (triple.subject.name, triple.predicate.value, text)
            graph.add(spelled[triple])
            if isinstance(target, Iri):
                _note_kind(block, signature, target)
    signature.settle()
    try:
        tree = Expressions(graph, signature).class_(node.name)
    except (NotOwlError, BrokenGraphError):
        return None
    taken = set(graph.taken)
    own = [triple for triple in triples if spelled.get(triple) in taken]
    rest = [triple for triple in triples if triple not in own]
    nodes = {variable for triple in own for variable in triple.variables}
    if nodes != {triple.subject for triple in own} or any(nodes & set(triple.variables) for triple in rest):
        return None
    for triple in own:
        if triple.predicate != Iri(OWL + "hasValue"):
            block.context.check_name(triple.object, is_class=triple.predicate != Iri(OWL + "onProperty"))
    return tree, rest


def _note_kind(block: Block, signature: Signature, name: Iri) -> None:
    for entity in block.context.catalog.entities(name.value):
        if entity.kind == "datatype":
            signature.declare("Datatype", name.value)
        elif entity.kind in ("object_property", "data_property"):
            signature.note(name.value, Kind[entity.kind.removesuffix("_property").upper()], Evidence.KNOWLEDGE_BASE)
