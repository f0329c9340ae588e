"""Reads a set of documents as one, since any of them may say what the names in another are."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, permutations
from typing import Any

from ontomind.escaping import one_line
from ontomind.formats.document import Document
from ontomind.formats.errors import FormatError, some_of
from ontomind.formats.imports import Finder, Imports
from ontomind.formats.leniency import Leniency, TooManyProblemsError
from ontomind.formats.parsing import parse_document
from ontomind.formats.rdf.axioms import TWIN_KEYWORDS, twin_of
from ontomind.formats.signature import Evidence, Kind, Signature
from ontomind.formats.sources import Source
from ontomind.formats.spool import Spool
from ontomind.formats.syntax import Syntax, detect_syntax
from ontomind.formats.table.document import TableDocument
from ontomind.formats.table.layout import TableLayout
from ontomind.formats.table.ranges import declared_datatypes
from ontomind.owl.model import Tree

_PROBLEMS_LISTED = 10


@dataclass(frozen=True)
class Background:
    """What the knowledge base holds already, as far as it bears on reading."""

    properties: list[tuple[str, Kind]] = field(default_factory=list)
    declarations: list[tuple[str, str]] = field(default_factory=list)  # such as ("Datatype", its IRI)
    ontologies: set[str] = field(default_factory=set)  # ontology and version IRIs
    property_axioms: list[Tree] = field(default_factory=list)  # those whose keyword is in TWIN_KEYWORDS
    prefixes: dict[str, str] = field(default_factory=dict)
    ranges: list[Tree] = field(default_factory=list)  # of data properties
    schema_properties: list[str] = field(default_factory=list)  # declared, or in an axiom

    @classmethod
    def from_json(cls, known: dict[str, Any]) -> "Background":
        """Takes the result of `ontomind_private.load_background`."""
        axioms = known["axioms"]
        return cls(
            properties=[(iri, Kind[kind.removesuffix("_property").upper()]) for iri, kind in known["properties"]],
            declarations=[tuple(tree[1]) for tree in axioms if tree[0] == "Declaration"],
            ontologies={iri for tree in axioms if tree[0] == "Ontology" for iri in tree[1:3] if iri},
            property_axioms=[tree for tree in axioms if tree[0] in TWIN_KEYWORDS],
            prefixes=known["prefixes"],
            ranges=[tree for tree in axioms if tree[0] == "DataPropertyRange"],
            schema_properties=known["schema_properties"],
        )


class Reader:
    """A context manager. `read` each source, `resolve` once, then take the facts and axioms of `documents`."""

    def __init__(
        self, finder: Finder | None = None, layout: TableLayout | None = None, *, is_lenient: bool = False
    ) -> None:
        self.is_lenient = is_lenient
        self.documents: list[Document] = []
        # Axioms of the knowledge base, restated for properties to which these documents give a second kind.
        self.restated: list[Tree] = []
        self._finder = finder or Finder()
        self._layout = layout
        self._syntaxes: set[Syntax] = set()
        self._spool = Spool()
        self.imports = Imports(self.documents, self._finder)

    def __enter__(self) -> "Reader":
        return self

    def __exit__(self, *_: object) -> None:
        self._spool.close()

    def read(
        self, source: Source, on_progress: Callable[[int], None] = lambda _: None, syntax: Syntax | None = None
    ) -> Document:
        """Parses to the end, so that a syntax error shows before anything is stored."""
        if self.is_lenient:
            source = replace(source, leniency=Leniency())
        syntax = syntax or detect_syntax(source, may_be_table=self._layout is not None)
        self._syntaxes.add(syntax)
        self.documents.append(parse_document(source, syntax, self._spool, on_progress, self._finder, self._layout))
        return self.documents[-1]

    def read_all(
        self,
        sources: list[Source],
        on_progress: Callable[[str, int], None] = lambda *_: None,
        syntax: Syntax | None = None,
    ) -> None:
        """The error is that of the first problem, and lists some more."""
        for index, source in enumerate(sources):
            on_progress(source.label, 0)
            try:
                self.read(source, partial(on_progress, source.label), syntax)
            except FormatError as error:
                if not self.is_lenient:
                    self._add_other_problems(error, sources[index:], on_progress, syntax)
                raise

    def _add_other_problems(
        self, first: FormatError, sources: list[Source], on_progress: Callable[[str, int], None], syntax: Syntax | None
    ) -> None:
        problems: list[str] = []
        can_be_left_out = True
        for source in sources:
            leniency = Leniency(_PROBLEMS_LISTED + 1 - len(problems))
            fatal = []
            try:
                self.read(replace(source, leniency=leniency), partial(on_progress, source.label), syntax)
            except TooManyProblemsError:
                pass
            except FormatError as error:
                can_be_left_out = False
                fatal = [str(error)] if str(error) != str(first) else []
            if source is sources[0] and not leniency.left_out:
                problems.append(str(first))
            if source is not sources[0] or can_be_left_out or fatal:
                problems += [str(FormatError(source.label, each.reason, each.line)) for each in leniency.left_out]
            problems += fatal
            if len(problems) > _PROBLEMS_LISTED:
                problems[_PROBLEMS_LISTED:] = ["and more"]
                break
        if len(problems) > 1:
            first.detail = "\n".join(["The problems are:", *map(one_line, problems)])
        if can_be_left_out:
            advice = "`ontomind load --lenient` sets aside what is bad, and loads the rest."
            first.hint = f"{first.hint} Or {advice}" if first.hint else advice

    def resolve(self, background: Background) -> list[str]:
        """Settles what every name is, and returns the warnings."""
        signature = Signature()
        # As on the server: a prefix keeps its meaning, and the order of the documents does not matter.
        bindings = sorted((pair for document in self.documents for pair in document.prefixes.items()), reverse=True)
        signature.prefixes |= dict(bindings) | background.prefixes
        if any(document.needs_signature for document in self.documents):
            self._settle(signature, background)
        warnings = [f"{each.source.label}: {warning}" for each in self.documents for warning in each.warnings]
        for document in self.documents:
            warnings += _describe_rebindings(document, signature.prefixes)
        if self._layout and not self._syntaxes & {Syntax.TABLE, Syntax.WORKBOOK}:
            warnings.append("none of the documents is a table, so --subject and its companions have no effect")
        elif self._layout and self._layout.sheet is not None and Syntax.WORKBOOK not in self._syntaxes:
            warnings.append("none of the documents is a workbook, so --sheet has no effect")
        known = set(background.properties)
        newly_split = {name for name in signature.two_kinded if not {(name, Kind.OBJECT), (name, Kind.DATA)} <= known}
        if newly_split:
            twins = (twin_of(axiom, signature) for axiom in background.property_axioms)
            self.restated = [twin for twin in twins if twin]
            warnings += _describe_splits(newly_split, dict(background.properties))
        return warnings + self.imports.warnings(background.ontologies)

    def _settle(self, signature: Signature, background: Background) -> None:
        for name, kind in background.properties:
            signature.note(name, kind, Evidence.KNOWLEDGE_BASE)
        for name in background.schema_properties:
            signature.note(name, None, Evidence.AXIOM)
        for entity_type, name in background.declarations:
            signature.declare(entity_type, name)
        for keyword, *operands in background.property_axioms:
            if keyword.startswith(("Sub", "Equivalent")) and all(isinstance(name, str) for name in operands):
                for sub, super_ in [operands] if keyword.startswith("Sub") else permutations(operands, 2):
                    signature.link(sub, super_, is_below=True)
        for document in self.documents:
            document.declare(signature)
        for document in self.documents:
            document.testify(signature)
        signature.settle()
        tables = [document for document in self.documents if isinstance(document, TableDocument)]
        others = [document for document in self.documents if not isinstance(document, TableDocument)]
        for document in others:
            document.interpret(signature)
        if tables:
            axioms = chain(background.property_axioms, background.ranges, *(other.axioms() for other in others))
            signature.ranges = declared_datatypes(axioms)
        for table in tables:
            table.interpret(signature)


def _describe_splits(names: set[str], earlier_kinds: dict[str, Kind]) -> Iterator[str]:
    advice = ". If the earlier kind was a guess or a mistake, load the earlier files and these together with --replace"
    outcome = "so stored as an object property and as a data property"
    for earlier, cause in (
        (None, "used with both individuals and values"),
        (Kind.OBJECT, "an object property in the knowledge base, but meant for values in this load"),
        (Kind.DATA, "a data property in the knowledge base, but meant for individuals in this load"),
    ):
        if listed := some_of(f"<{name}>" for name in sorted(names) if earlier_kinds.get(name) is earlier):
            yield f"{cause}, {outcome}: {listed}{advice if earlier else ''}"


def _describe_rebindings(document: Document, kept: dict[str, str]) -> Iterator[str]:
    lost = [(prefix, iri) for prefix, iri in sorted(document.prefixes.items()) if prefix and iri != kept[prefix]]
    if lost:
        yield (
            f"{document.source.label}: its prefixes hold within it, but in queries and commands "
            + some_of(f"{prefix}: means <{kept[prefix]}> and not <{iri}>" for prefix, iri in lost)
            + "; ontomind.add_prefix declares another"
        )
