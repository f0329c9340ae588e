"""The size on disk of a loaded knowledge base, with its indexes, beside Oxigraph's store."""

from benchmarks.figures import Figure
from benchmarks.server import INSTALLED, connect
from benchmarks.stored import count_facts
from benchmarks.workbench import Workbench


def measure(bench: Workbench) -> list[Figure]:
    with connect(bench.server.url(bench.lubm.database)) as connection:
        growth = "SELECT pg_database_size(current_database()) - pg_database_size(%s)"
        [(ours,)] = connection.execute(growth, [INSTALLED])
        facts = count_facts(connection)
    theirs = sum(file.stat().st_size for file in bench.store["path"].iterdir())
    work = f"{bench.scale.facts.label} on disk"
    return [
        Figure(work, ours, "Oxigraph", theirs, "bytes"),
        Figure(
            f"{work}, for each of {facts:,} facts",
            ours / facts,
            "Oxigraph",
            theirs / bench.store["triples"],
            "bytes",
            limit=350,
        ),
    ]
