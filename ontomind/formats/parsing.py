"""Which code reads which syntax. Each is imported only when a document needs it, to keep start-up short."""

from collections.abc import Callable
from dataclasses import replace

from ontomind.formats.axiom_document import AxiomDocument
from ontomind.formats.document import Document
from ontomind.formats.errors import EmptyDocumentError, FormatError
from ontomind.formats.imports import Finder
from ontomind.formats.sources import Source, suffix_of
from ontomind.formats.spool import Spool
from ontomind.formats.syntax import WORKBOOK_SUFFIXES, Syntax
from ontomind.formats.table.layout import TableLayout


def parse_document(
    source: Source,
    syntax: Syntax,
    spool: Spool,
    on_progress: Callable[[int], None],
    finder: Finder,
    layout: TableLayout | None,
) -> Document:
    match syntax:
        case Syntax.FUNCTIONAL:
            from ontomind.formats.functional.parser import FunctionalParser

            return AxiomDocument(source, FunctionalParser, spool, on_progress)
        case Syntax.OWL_XML:
            from ontomind.formats.owl_xml import OwlXmlParser

            return AxiomDocument(source, OwlXmlParser, spool, on_progress)
        case Syntax.OBO:
            from ontomind.formats.obo.parser import OboParser

            return AxiomDocument(source, OboParser, spool, on_progress)
        case Syntax.MANCHESTER:
            from ontomind.formats.manchester.document import ManchesterDocument

            return ManchesterDocument(source, spool, on_progress)
        case Syntax.TABLE | Syntax.WORKBOOK:
            if layout is None:
                raise FormatError(
                    source.label,
                    "a table needs --subject, the column that names each row's individual",
                    hint="For example: ontomind load wines.csv --class Wine --subject name",
                )
            return _parse_table(source, syntax, layout, spool, on_progress)
    return _parse_rdf(source, syntax, spool, on_progress, finder)


def _parse_table(
    source: Source, syntax: Syntax, layout: TableLayout, spool: Spool, on_progress: Callable[[int], None]
) -> Document:
    from ontomind.formats.table.document import TableDocument
    from ontomind.formats.table.grid import TextGrid

    if syntax is Syntax.TABLE:
        return TableDocument(source, TextGrid(source, layout), layout, spool, on_progress)
    from ontomind.formats.table.workbook import Sheet

    sheet = Sheet(source, layout)
    # Each sheet is a source, like a file in an archive, so that replacing one leaves the others alone.
    if layout.sheet is not None and suffix_of(source.name) in WORKBOOK_SUFFIXES:
        source = replace(source, name=f"{source.name}/{sheet.title}")
    return TableDocument(source, sheet, layout, spool, on_progress)


def _parse_rdf(
    source: Source, syntax: Syntax, spool: Spool, on_progress: Callable[[int], None], finder: Finder
) -> Document:
    from ontomind.formats.rdf.document import RdfDocument

    def read(syntax: Syntax, *, sifts: bool = False) -> Document:
        if source.leniency:
            source.leniency.forget_lines()
        return RdfDocument(source, syntax, spool, on_progress, finder, sifts=sifts)

    try:
        return read(syntax)
    except FormatError as error:
        failure = error
    if syntax is Syntax.TURTLE and failure.column:
        try:
            return read(Syntax.N_QUADS)
        except FormatError as as_quads:
            # The reading that got past the line where the other stopped had the right syntax.
            failure = max(failure, as_quads, key=lambda error: error.line or 0)
    if not source.leniency or syntax is Syntax.JSON_LD:
        raise failure
    try:
        return read(syntax, sifts=True)
    except EmptyDocumentError:
        raise failure from None
