"""LUBM's queries, from SPARQL text to the last row, beside Oxigraph."""

from benchmarks.answers import require_agreement
from benchmarks.children import run_peer
from benchmarks.figures import Figure
from benchmarks.query_runs import run_queries
from benchmarks.server import connect
from benchmarks.workbench import Workbench
from ontomind.client.querying import ClientDatabase, sparql_transaction
from ontomind.sparql import Output, compile_query


def measure(bench: Workbench) -> list[Figure]:
    folder, repeats = bench.inputs.queries, bench.scale.repeats
    with connect(bench.server.url(bench.lubm.database)) as connection:

        def fetch_all(text: str) -> list[tuple[str, ...]]:
            with sparql_transaction(connection, one_snapshot=True):
                compiled = compile_query(ClientDatabase(connection), text, output=Output.DISPLAY)
                return connection.execute(compiled.sql, prepare=False).fetchall()

        runs = run_queries(folder, repeats, fetch_all)
    peer = run_peer("oxigraph", bench.store["path"], folder, str(repeats))
    require_agreement("our answers and Oxigraph's", runs["answers"], peer["answers"])
    ours, theirs = runs["seconds"], peer["seconds"]
    work = f"the {len(ours)} queries on {bench.scale.facts.label}"
    return [
        Figure(work, sum(ours.values()), "Oxigraph", sum(theirs.values()), max_ratio=1 / 3),
        *(Figure(f"query {name}", ours[name], "Oxigraph", theirs[name]) for name in ours),
    ]
