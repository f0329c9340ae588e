"""Large ontologies classified, and then edited an axiom at a time, beside ELK."""

from collections.abc import Iterator
from statistics import median

from benchmarks.answers import Digests, digest, require_agreement
from benchmarks.children import run_peer
from benchmarks.figures import MEGABYTE, Figure
from benchmarks.scale import Published
from benchmarks.server import Connection, connect
from benchmarks.statements import Statement
from benchmarks.workbench import Workbench

_PEER = "ELK, incremental"
_ADD, _DELETE = "CALL tbox_add.add_axiom(%s)", "CALL tbox_del.delete_axiom(%s)"
_SUPERCLASSES = "SELECT iri, ARRAY(SELECT name FROM tbox_qry.get_superclasses(iri)) FROM onto.class"


def measure(bench: Workbench) -> list[Figure]:
    file, label = bench.inputs.ontology, bench.scale.ontology_label
    elk = run_peer("elk", file, str(bench.scale.edited_axioms), "whole", "reduced")
    loaded, axioms = bench.load(file), elk["axioms"]
    with connect(bench.server.url(loaded.database)) as connection:
        require_agreement("our superclasses and ELK's", _superclasses(connection), elk["whole"])
        deletions = _edit(connection, _DELETE, axioms)
        require_agreement("our superclasses and ELK's, after deleting", _superclasses(connection), elk["reduced"])
        additions = _edit(connection, _ADD, axioms)
        connection.execute("SET ontomind.explain = on")
        explained = _edit(connection, _DELETE, axioms) + _edit(connection, _ADD, axioms)
        require_agreement("our superclasses and ELK's, after restoring", _superclasses(connection), elk["whole"])
    ours, theirs = median(deletions + additions), median(elk["deletions"] + elk["additions"])
    return [
        Figure(f"{label} loaded and classified", loaded.run.seconds, "ELK", elk["seconds"], max_ratio=2),
        Figure(f"one axiom added or deleted in {label}", ours, _PEER, theirs, max_ratio=2),
        Figure("one axiom added or deleted, explained", median(explained), _PEER, theirs),
        Figure("one axiom added", median(additions), _PEER, median(elk["additions"])),
        Figure("one axiom deleted", median(deletions), _PEER, median(elk["deletions"])),
    ]


def measure_published(bench: Workbench) -> list[Figure]:
    return [figure for ontology in bench.scale.published for figure in _published(bench, ontology)]


def _published(bench: Workbench, ontology: Published) -> Iterator[Figure]:
    file, label = bench.inputs.published(ontology.file), ontology.label
    elk = run_peer("elk", file, str(bench.scale.edited_axioms), "whole" if ontology.is_in_el else "names")
    loaded = bench.load(file)
    with connect(bench.server.url(loaded.database)) as connection:
        at_first = elk["whole"] if ontology.is_in_el else _superclasses(connection)
        edits = _edit(connection, _DELETE, elk["axioms"]) + _edit(connection, _ADD, elk["axioms"])
        require_agreement(f"the superclasses in {label}, after restoring", _superclasses(connection), at_first)
        if not ontology.is_in_el:
            ours = dict(connection.execute(_SUPERCLASSES).fetchall())
            shared = {iri: [name for name in names if name in ours[iri]] for iri, names in elk["names"].items()}
            require_agreement(f"our superclasses in {label}, among those of ELK", shared, elk["names"])
    yield Figure(
        f"{label} loaded and classified", loaded.run.seconds, "ELK", elk["seconds"], max_ratio=ontology.max_ratio
    )
    yield Figure(f"{label}, memory of the backend", loaded.run.peak_backend_bytes, unit="bytes", limit=2000 * MEGABYTE)
    theirs = median(elk["deletions"] + elk["additions"])
    yield Figure(f"one axiom added or deleted in {label}", median(edits), _PEER, theirs, limit=0.1)


def _edit(connection: Connection, call: str, axioms: list[str]) -> list[float]:
    return [Statement(call, [axiom]).seconds_on(connection) for axiom in axioms]


def _superclasses(connection: Connection) -> Digests:
    return {iri: digest([name] for name in names) for iri, names in connection.execute(_SUPERCLASSES)}
