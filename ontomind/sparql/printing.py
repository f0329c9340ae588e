"""The algebra as indented S-expressions."""

import json
from enum import Enum

from ontomind.owl.model import Literal
from ontomind.sparql.algebra import Iri, Variable

_WIDTH = 100


def algebra_text(node: object) -> str:
    if isinstance(node, Variable):
        return node.name if node.is_blank else f"?{node.name}"
    if isinstance(node, Iri):
        return f"<{node.value}>"
    if isinstance(node, Literal):
        return json.dumps(node.lexical, ensure_ascii=False) + (f"@{node.lang}" if node.lang else f"^^<{node.datatype}>")
    if isinstance(node, Enum):
        return str(node.value)
    if isinstance(node, tuple):
        return _bracketed([algebra_text(item) for item in node])
    if not hasattr(node, "__dataclass_fields__"):
        return str(node)
    parts = [type(node).__name__.lower()]
    for name, value in vars(node).items():
        if isinstance(value, int):
            parts += [name] * value if isinstance(value, bool) else [f"{name}={value}"]
        elif value not in (None, ()):
            parts.append(algebra_text(value))
    return _bracketed(parts)


def _bracketed(parts: list[str]) -> str:
    if sum(map(len, parts)) <= _WIDTH and not any("\n" in part for part in parts):
        return f"({' '.join(parts)})"
    return "(" + "\n".join(parts).replace("\n", "\n  ") + ")"
