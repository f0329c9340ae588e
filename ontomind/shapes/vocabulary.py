"""The terms of SHACL Core, what each parameter takes, and the refusal of all others."""

import re
from collections.abc import Callable, Container
from difflib import get_close_matches

from ontomind.owl.vocabulary import STRING, TYPE, XSD
from ontomind.shapes.graph import SH, ShapesGraph, Term, is_blank, is_iri

TRUE = ("true", XSD + "boolean")
TARGETS = ("Node", "Class", "SubjectsOf", "ObjectsOf")
PATHS = ("alternative", "inverse", "zeroOrMore", "oneOrMore", "zeroOrOne")
_NODE_KINDS = ("IRI", "BlankNode", "Literal", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral")

# A kind of value, by the words that an error has for it.
IRI, LITERAL, TEXT, COUNT, FLAG = "an IRI", "a literal", "a string", "a whole number", "true or false"
SHAPE, TERM, NAMED, KIND = "a shape", "a term", "an IRI or a literal", f"one of sh:{', sh:'.join(_NODE_KINDS)}"
FITS: dict[str, Callable[[Term], bool]] = {
    IRI: is_iri,
    LITERAL: lambda term: len(term) > 1,
    TEXT: lambda term: term[1:] == (STRING,),
    COUNT: lambda term: len(term) == 2 and term[1] != STRING and bool(re.fullmatch(r"[+-]?[0-9]{1,18}", term[0])),
    FLAG: lambda term: term[1:] == TRUE[1:] and term[0] in ("true", "false", "1", "0"),
    SHAPE: lambda term: len(term) == 1,
    TERM: lambda term: True,
    NAMED: lambda term: not is_blank(term),
    KIND: lambda term: term in [(SH + kind,) for kind in _NODE_KINDS],
}

# The components that have one parameter, which is their name. Those of the second table take a list.
SINGLE = {
    **dict.fromkeys(("class", "datatype", "equals", "disjoint", "lessThan", "lessThanOrEquals"), IRI),
    **dict.fromkeys(("minCount", "maxCount", "minLength", "maxLength"), COUNT),
    **dict.fromkeys(("minInclusive", "minExclusive", "maxInclusive", "maxExclusive"), LITERAL),
    **dict.fromkeys(("not", "node", "property"), SHAPE),
    "nodeKind": KIND,
    "hasValue": TERM,
}
LISTED = {"in": TERM, "languageIn": TEXT, "and": SHAPE, "or": SHAPE, "xone": SHAPE}
NEED_A_PATH = ("minCount", "maxCount", "lessThan", "lessThanOrEquals", "uniqueLang")

_CORE = {
    *SINGLE,
    *LISTED,
    *(f"target{kind}" for kind in TARGETS),
    *(f"{kind}Path" for kind in PATHS),
    *("path", "severity", "message", "deactivated", "pattern", "flags", "uniqueLang", "closed", "ignoredProperties"),
    *("qualifiedValueShape", "qualifiedValueShapesDisjoint", "qualifiedMinCount", "qualifiedMaxCount"),
    # These constrain nothing.
    *("name", "description", "order", "group", "defaultValue", "declare", "prefix", "namespace", "prefixes"),
    *("shapesGraph", "suggestedShapesGraph", "shapesGraphWellFormed", "conforms", "result", "detail", "value"),
    *("focusNode", "resultPath", "resultMessage", "resultSeverity", "sourceShape", "sourceConstraintComponent"),
}
_OTHER_TYPES = re.compile(re.escape(SH) + r"(ConstraintComponent|SPARQL\w*|JS\w*|\w*Rule|\w*Function|Target\w*)")
_OTHER_PREDICATES = re.compile(
    re.escape(SH) + r"(target\w*|shape|sparql|js|rule|entailment|parameter|expression|values)"
)


def refuse_all_but_core(graph: ShapesGraph, shapes: Container[Term], warn: Callable[[str], None]) -> None:
    """A file may have data too. An unknown term there checks nothing in any dialect, and only gets a warning."""
    found: dict[str, Term] = {}
    for node, about in graph.about.items():
        used = [name for name in about if name.startswith(SH)]
        unknown = [name for name in used if name.removeprefix(SH) not in _CORE]
        types = [kind[0] for kind in graph.objects(node, TYPE) if kind[0].startswith(SH)]
        is_shape = node in shapes or types or unknown != used
        for name in unknown + list(filter(_OTHER_TYPES.fullmatch, types)):
            if is_shape or _OTHER_PREDICATES.fullmatch(name):
                found.setdefault(name, node)
            else:
                warn(f"{graph.label}: {graph.show((name,))} is not in SHACL Core, and {graph.show(node)} is no shape")
    if found:
        first, node = next(iter(found.items()))
        close = get_close_matches(first.removeprefix(SH), _CORE, 1, 0.8)
        others = ", ".join(graph.show((name,)) for name in found if name != first)
        raise graph.error(
            node,
            f"{graph.show((first,))} is not in SHACL Core" + (f"; nor is {others}" if others else ""),
            f"Did you mean sh:{close[0]}?" if close else "Only SHACL Core is supported. A rule can often say the rest.",
        )
