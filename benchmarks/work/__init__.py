"""The pieces of work, by the names that `--only` takes. Each checks its answers, and returns its figures."""

from collections.abc import Callable

from benchmarks.figures import Figure
from benchmarks.work import (
    deletions,
    disk,
    facts,
    growth,
    keys,
    load,
    mapping,
    ontology,
    queries,
    rules,
    shapes,
    shop,
    store,
    writers,
)
from benchmarks.workbench import Workbench

WORK: dict[str, Callable[[Workbench], list[Figure]]] = {
    "load": load.measure,
    "store": store.measure,
    "growth": growth.measure,
    "facts": facts.measure,
    "deletions": deletions.measure,
    "mapping": mapping.measure,
    "shop": shop.measure,
    "keys": keys.measure,
    "queries": queries.measure,
    "shapes": shapes.measure,
    "ontology": ontology.measure,
    "published": ontology.measure_published,
    "rules": rules.measure,
    "writers": writers.measure,
    "disk": disk.measure,
}
