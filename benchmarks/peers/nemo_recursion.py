"""Nemo reads N-Triples, and finds all that one class reaches along one property. Argument: the file."""

import json
import sys
import time

from nmo_python import NemoEngine, load_string

from benchmarks.answers import digest
from benchmarks.peers.nemo import named_rows


def main(triples: str) -> None:
    text = f"""
        @import triple :- ntriples {{ resource = {json.dumps(triples)} }} .
        supplies(?x, ?y) :- triple(?x, <urn:x:supplies>, ?y) .
        tainted(?x) :- triple(?x, _, <urn:x:Tainted>) .
        tainted(?y) :- tainted(?x), supplies(?x, ?y) .
        @output tainted .
    """
    started = time.perf_counter()
    engine = NemoEngine(load_string(text))
    engine.reason()
    seconds = time.perf_counter() - started
    print(json.dumps({"seconds": seconds, "facts": digest(named_rows(engine, "tainted"))}))


if __name__ == "__main__":
    main(*sys.argv[1:])
