"""What the compiler knows about the knowledge base, fetched in a few look-ups."""

import json
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sqlglot import exp

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STANDARD_PREFIXES
from ontomind.sparql.algebra import Iri, Triple, walk
from ontomind.sparql.interface import Database
from ontomind.sparql.sql import build

FACT_KINDS = ("class", "object_property", "data_property")


@dataclass(frozen=True)
class Entity:
    id: int
    kind: str
    iri: str
    table: str
    is_shared: bool  # its facts are in an overflow table


class Catalog:
    def __init__(self, database: Database, kb: str | None) -> None:
        self._database = database
        context = json.loads(self._call("sparql_context", build.NULL if kb is None else build.text(kb)) or "")
        self.name: str = context["name"]
        self.base: str = context["base"]
        self._prefixes: dict[str, str] = STANDARD_PREFIXES | context["prefixes"] | {"": self.base}
        self.individuals: dict[str, int] = {}
        self.value_keys: dict[Literal, str] = {}
        # Predicates and types of triples that spell no axiom, and were stored as they are.
        self.strays: set[str] = set()
        self._entities: dict[str, list[Entity]] = {}

    def own_name(self, prefix: str, local: str) -> str | None:
        if prefix == "" and not local.isascii():
            return self.ask("sparql_read_name", build.text(f":{local}"))
        return self._prefixes[prefix] + local if prefix in self._prefixes else None

    def look_up(self, algebra: object) -> None:
        """Fetches what the IRIs and literals in it name."""
        nodes = list(walk(algebra))
        iris = list({node.value for node in nodes if isinstance(node, Iri)})
        literals = list({n.object for n in nodes if isinstance(n, Triple) and isinstance(n.object, Literal)})
        found = self._json("sparql_lookup", build.json(iris), build.json([each.as_json() for each in literals]))
        self.individuals = found["individuals"]
        self.value_keys = dict(zip(literals, found["keys"], strict=True))
        self.strays = set(found["strays"])
        self._entities = defaultdict(list)
        for entity in found["entities"]:
            self._entities[entity["iri"]].append(Entity(**entity))

    def entities(self, iri: str, *kinds: str) -> list[Entity]:
        return [entity for entity in self._entities.get(iri, ()) if not kinds or entity.kind in kinds]

    @cached_property
    def with_own_tables(self) -> list[Entity]:
        """Without those whose tables are empty."""
        return [Entity(**entity) for entity in self._json("sparql_tables")]

    def ask(self, routine: str, *arguments: build.Sql) -> str | None:
        """Calls a routine that takes the name of the knowledge base first."""
        return self._call(routine, build.text(self.name), *arguments)

    def _json(self, routine: str, *arguments: build.Sql) -> Any:
        return json.loads(self.ask(routine, *arguments) or "null")

    def _call(self, routine: str, *arguments: build.Sql) -> str | None:
        return self._database.value(build.printed(exp.Select(expressions=[build.private(routine, *arguments)])))
