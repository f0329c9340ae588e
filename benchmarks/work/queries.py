"""LUBM's queries, from SPARQL text to the last row, beside Oxigraph."""

from itertools import count

from benchmarks.answers import require_agreement
from benchmarks.children import run_peer
from benchmarks.figures import Figure
from benchmarks.query_runs import run_queries
from benchmarks.server import connect
from benchmarks.workbench import Workbench
from ontomind.client.querying import ClientDatabase, sparql_transaction
from ontomind.sparql import Output, compile_query

_LOOK_UPS = ("q01", "q03", "q10")
_TIMES_ASKED_AGAIN = 100


def measure(bench: Workbench) -> list[Figure]:
    folder, repeats, numbers = bench.inputs.queries, bench.scale.repeats, count()
    with connect(bench.server.url(bench.lubm.database)) as connection:

        def fetch_all(text: str, prepare: bool | None = None) -> list[tuple[str, ...]]:
            with sparql_transaction(connection, one_snapshot=True):
                compiled = compile_query(ClientDatabase(connection), text, output=Output.DISPLAY)
                return connection.execute(compiled.sql, prepare=prepare).fetchall()

        # A new comment makes it a new query, which is compiled.
        runs = run_queries(folder, repeats, lambda text: fetch_all(f"{text}\n# {next(numbers)}", prepare=False))
        again = run_queries(folder, _TIMES_ASKED_AGAIN, fetch_all, _LOOK_UPS)
    peer = run_peer("oxigraph", bench.store["path"], folder, str(repeats))
    require_agreement("our answers and Oxigraph's", runs["answers"], peer["answers"])
    require_agreement("the queries asked again", again["answers"], {name: peer["answers"][name] for name in _LOOK_UPS})
    ours, theirs = runs["seconds"], peer["seconds"]
    work = f"the {len(ours)} queries on {bench.scale.facts.label}"
    return [
        Figure(work, sum(ours.values()), "Oxigraph", sum(theirs.values()), max_ratio=1 / 3),
        *(Figure(f"query {name}, asked again", seconds, limit=0.002) for name, seconds in again["seconds"].items()),
        *(Figure(f"query {name}", ours[name], "Oxigraph", theirs[name]) for name in ours),
    ]
