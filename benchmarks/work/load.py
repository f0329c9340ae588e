"""From a file to durable, indexed and reasoned tables, beside Nemo's closure in memory."""

from benchmarks.answers import require_agreement
from benchmarks.figures import MEGABYTE, Figure
from benchmarks.server import connect
from benchmarks.stored import fact_digests
from benchmarks.workbench import Workbench


def measure(bench: Workbench) -> list[Figure]:
    ours, nemo, label = bench.lubm.run, bench.nemo, bench.scale.facts.label
    with connect(bench.server.url(bench.lubm.database)) as connection:
        require_agreement("our closure and Nemo's", fact_digests(connection), bench.entailed_facts(bench.inputs.facts))
    return [
        Figure(f"{label} loaded and reasoned", ours.seconds, "Nemo, in memory", nemo["seconds"], max_ratio=3),
        Figure(f"{label}, memory of the client", ours.peak_bytes, unit="bytes", limit=500 * MEGABYTE),
        Figure(f"{label}, memory of the backend", ours.peak_backend_bytes, unit="bytes", limit=1000 * MEGABYTE),
    ]
