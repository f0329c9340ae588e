"""A script: classifies the file that its first argument names with rustdl, and writes JSON to the second."""

import json
import sys
import warnings
from pathlib import Path

# Some tests of a pair of classes never end. Without a limit for each, the wine ontology would get no result at all.
_MILLISECONDS_PER_PAIR = 100


def main(source: str, target: str) -> None:
    import rustdl

    warnings.simplefilter("ignore", rustdl.IncompleteClassificationWarning)
    result = rustdl.classify(source, per_pair_timeout_ms=_MILLISECONDS_PER_PAIR, global_timeout_ms=0)
    gaps = {
        "gave up on {} pairs of classes": result.timed_out_pairs,
        "could not use {} axioms": sum(rustdl.dropped_axioms(source).values()) + result.wedge_clauses_refused,
        "did not use the property hierarchy in full": result.wedge_hierarchy_blind,
        "could not decide whether the knowledge base is consistent": result.consistency_undetermined,
    }
    unsatisfiable = set(result.unsatisfiable)
    above = {
        name: None if name in unsatisfiable else result.direct_subsumers(name) + result.equivalent_classes(name)
        for name in result.classes
    }
    answer = [result.inconsistent, above, [words.format(count) for words, count in gaps.items() if count]]
    Path(target).write_text(json.dumps(answer), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
