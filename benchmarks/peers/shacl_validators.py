"""pySHACL or the `shacl` package validates a file. Arguments: which of them, the shapes, the N-Triples."""

import json
import sys
import time
from collections import Counter


def by_pyshacl(shapes: str, facts: str) -> tuple[float, list[tuple[str, str]]]:
    """The clock starts once the facts are in memory."""
    import pyshacl
    from rdflib import SH, Graph

    data, shapes_graph = Graph().parse(facts), Graph().parse(shapes)
    started = time.perf_counter()
    _, report, _ = pyshacl.validate(data, shacl_graph=shapes_graph, inplace=True)
    seconds = time.perf_counter() - started
    return seconds, [
        (str(report.value(result, SH.focusNode)), str(component).removeprefix(str(SH)))
        for result, component in report.subject_objects(SH.sourceConstraintComponent)
    ]


def by_shacl(shapes: str, facts: str) -> tuple[float, list[tuple[str, str]]]:
    """It has no way to read the facts beforehand."""
    import shacl

    started = time.perf_counter()
    report = shacl.validate(facts, shapes)
    return time.perf_counter() - started, [(each.focus_node[1:-1], each.component) for each in report.results]


def main(peer: str, shapes: str, facts: str) -> None:
    seconds, results = {"pyshacl": by_pyshacl, "shacl": by_shacl}[peer](shapes, facts)
    print(json.dumps({"seconds": seconds, "results": Counter(map(" ".join, results))}))


if __name__ == "__main__":
    main(*sys.argv[1:])
