"""Which code reads which syntax. Each is imported only when a document needs it, to keep start-up short."""

from collections.abc import Callable

from ontomind.formats.axiom_document import AxiomDocument
from ontomind.formats.document import Document
from ontomind.formats.errors import FormatError
from ontomind.formats.imports import Finder
from ontomind.formats.sources import Source
from ontomind.formats.spool import Spool
from ontomind.formats.syntax import Syntax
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
        case Syntax.TABLE:
            from ontomind.formats.table.document import TableDocument

            if layout is None:
                raise FormatError(
                    source.label,
                    "a table needs --subject, the column that names each row's individual",
                    hint="For example: ontomind load wines.csv --class Wine --subject name",
                )
            return TableDocument(source, layout, spool, on_progress)
    return _parse_rdf(source, syntax, spool, on_progress, finder)


def _parse_rdf(
    source: Source, syntax: Syntax, spool: Spool, on_progress: Callable[[int], None], finder: Finder
) -> Document:
    from ontomind.formats.rdf.document import RdfDocument

    try:
        return RdfDocument(source, syntax, spool, on_progress, finder)
    except FormatError as as_turtle:
        if syntax is not Syntax.TURTLE or not as_turtle.column:
            raise
        try:
            return RdfDocument(source, Syntax.N_QUADS, spool, on_progress, finder)
        except FormatError as as_quads:
            # The reading that got past the line where the other stopped had the right syntax.
            raise max(as_turtle, as_quads, key=lambda error: error.line or 0) from None
