"""One fact added or deleted and committed, beside a plain INSERT."""

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field
from statistics import median

from benchmarks.answers import require_agreement
from benchmarks.errors import BenchmarkError
from benchmarks.fact_samples import sample_facts
from benchmarks.figures import Figure
from benchmarks.inputs import SEED
from benchmarks.server import Connection, connect
from benchmarks.statements import CREATE_PLAIN_TABLE, Fact
from benchmarks.stored import fact_checksums, fact_counts, fact_digests
from benchmarks.workbench import Workbench

_PLAIN = "a one-row INSERT"
_FACTS_IN_A_TURN = 20


@dataclass
class Editor:
    """Deletes stored facts, and states each of a new individual instead; later it undoes both."""

    connection: Connection
    sample: dict[bytes, Fact]
    seconds: dict[str, list[float]] = field(default_factory=dict)
    plain_seconds: list[float] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._facts = list(self.sample.values())

    def newcomer(self, number: int) -> str:
        return f"<urn:newcomer:{self.connection.info.backend_pid}:{number}>"

    def edit(self, turn: slice, *, undo: bool) -> None:
        edits = []
        for number, stored in list(enumerate(self._facts))[turn]:
            new = stored._replace(subject=self.newcomer(number))
            gone, come = (new, stored) if undo else (stored, new)
            edits += [("deleted", gone, gone.deletion()), ("added", come, come.addition())]
        # In a run of their own: between our calls, they would find cold caches and look slower than they are.
        self.plain_seconds += [fact.plain_insert().seconds_on(self.connection) for _, fact, _ in edits]
        for verb, fact, statement in edits:
            kind = f"one {'class' if fact.object is None else 'property'} fact {verb}"
            self.seconds.setdefault(kind, []).append(statement.seconds_on(self.connection))

    def median(self) -> float:
        return median(each for kind in self.seconds.values() for each in kind)


def measure(bench: Workbench) -> list[Figure]:
    server, inputs, scale = bench.server, bench.inputs, bench.scale
    fewer = bench.load(inputs.schema, inputs.fewer_facts)
    with ExitStack() as cleanup:

        def editor(template: str, sample: dict[bytes, Fact], *, explain: bool) -> Editor:
            database = cleanup.enter_context(server.scratch(template))
            connection = cleanup.enter_context(connect(server.url(database), explain=explain))
            connection.execute(CREATE_PLAIN_TABLE)
            return Editor(connection, sample)

        sample = sample_facts(inputs.facts, scale.edited_facts, SEED)
        quiet = editor(bench.lubm.database, sample, explain=False)
        explained = editor(bench.lubm.database, sample, explain=True)
        small = editor(fewer.database, sample_facts(inputs.fewer_facts, scale.edited_facts, SEED), explain=False)
        _edit_and_check(bench, quiet, explained, small)

    work, plain = f"one fact added or deleted in {scale.facts.label}", median(quiet.plain_seconds)
    return [
        Figure(work, quiet.median(), _PLAIN, plain, max_ratio=3.5),
        Figure(f"{work}, explained", explained.median(), _PLAIN, median(explained.plain_seconds), max_ratio=8),
        Figure(f"{work}, by size", quiet.median(), f"in {scale.fewer_facts.label}", small.median(), max_ratio=1.3),
        *(Figure(kind, median(seconds), _PLAIN, plain) for kind, seconds in sorted(quiet.seconds.items())),
    ]


def _edit_and_check(bench: Workbench, quiet: Editor, explained: Editor, small: Editor) -> None:
    editors = [quiet, explained, small]
    notices: list[object] = []
    explained.connection.add_notice_handler(notices.append)
    at_first = [fact_checksums(editor.connection) for editor in editors]
    _take_turns(editors, undo=False)
    expected = bench.entailed_facts(bench.inputs.write("edited-facts.nt", _edited_lines(bench, small)))
    require_agreement("our edited closure and Nemo's", fact_digests(small.connection), expected)
    halfway = fact_counts(quiet.connection)
    require_agreement("the edited facts with and without explanations", fact_counts(explained.connection), halfway)
    if any(fact_checksums(editor.connection) == before for editor, before in zip(editors, at_first, strict=True)):
        raise BenchmarkError("the edits changed nothing")
    _take_turns(editors, undo=True)
    for editor, checksums in zip(editors, at_first, strict=True):
        require_agreement("the facts after undoing every edit", fact_checksums(editor.connection), checksums)
    if not notices:
        raise BenchmarkError("explanations were on, and none was given")


def _take_turns(editors: list[Editor], *, undo: bool) -> None:
    """A slow spell of the machine then falls on all alike."""
    for first in range(0, len(editors[0].sample), _FACTS_IN_A_TURN):
        for editor in editors:
            editor.edit(slice(first, first + _FACTS_IN_A_TURN), undo=undo)


def _edited_lines(bench: Workbench, editor: Editor) -> Iterable[bytes]:
    with bench.inputs.fewer_facts.open("rb") as lines:
        yield from (line for line in lines if line not in editor.sample)
    for number, line in enumerate(editor.sample):
        yield editor.newcomer(number).encode() + line[line.index(b" ") :]
