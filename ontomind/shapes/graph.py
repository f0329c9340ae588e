"""The triples of a document of shapes."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from ontomind.errors import UserError
from ontomind.escaping import one_line
from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.errors import FormatError
from ontomind.formats.imports import Finder
from ontomind.formats.rdf.triples import TripleReader
from ontomind.formats.sources import Source
from ontomind.formats.syntax import Syntax, detect_syntax
from ontomind.owl.vocabulary import OWL, RDF, RDFS, TYPE

SH = "http://www.w3.org/ns/shacl#"
# As the server has them: an IRI or a blank node alone, or else a lexical form, a datatype and perhaps a language.
Term = tuple[str, ...]

_RDF_SYNTAXES = (Syntax.TURTLE, Syntax.RDF_XML, Syntax.JSON_LD, Syntax.N_QUADS)


class ShapesGraph:
    def __init__(self, label: str, sources: Iterable[Source], warn: Callable[[str], None]) -> None:
        self.label = label
        self.prefixes: dict[str, str] = {}
        self.about: dict[Term, dict[str, dict[Term, None]]] = defaultdict(lambda: defaultdict(dict))
        for number, source in enumerate(sources):
            self._read(source, f"_:shape{number}n")
        named = {node[0] for node in self.about}
        for node in list(self.about):
            for imported in self.objects(node, OWL + "imports"):
                if imported[0] not in named:
                    warn(f"{label} imports {self.show(imported)}, which is not read; put both in one folder")

    def _read(self, source: Source, blank_prefix: str) -> None:
        def node(name: str) -> Term:
            return (blank_prefix + name[2:] if name.startswith("_:") else name,)

        syntax = detect_syntax(source)
        if syntax not in _RDF_SYNTAXES:
            raise FormatError(source.label, f"shapes are written in RDF, such as Turtle, and this is {syntax.value}")
        reader = TripleReader(source, syntax, BlankNodes(), Finder())
        for subject, predicate, text, datatype, lang in reader.rows():
            target = node(text) if datatype is None else (text, datatype, lang) if lang else (text, datatype)
            self.about[node(subject)][predicate][target] = None
        self.prefixes |= reader.prefixes

    def objects(self, node: Term, predicate: str) -> list[Term]:
        return list(self.about.get(node, {}).get(predicate, ()))

    def is_instance(self, node: Term, *classes: str) -> bool:
        types = self.objects(node, TYPE)
        for each in types:  # which grows meanwhile
            types += [above for above in self.objects(each, RDFS + "subClassOf") if above not in types]
        return any((name,) in types for name in classes)

    def members(self, head: Term) -> list[Term] | None:
        """None unless it is a well-formed list."""
        members: dict[Term, Term] = {}
        while head != (RDF + "nil",):
            first, rest = self.objects(head, RDF + "first"), self.objects(head, RDF + "rest")
            if len(first) != 1 or len(rest) != 1 or head in members:
                return None
            members[head], head = first[0], rest[0]
        return list(members.values())

    def show(self, term: Term) -> str:
        if len(term) > 1:
            return one_line(f'"{term[0][:200]}"')
        if is_blank(term):
            paths = [path for path in self.objects(term, SH + "path") if not is_blank(path)]
            return f"[ sh:path {self.show(paths[0])} ]" if paths else "[ ... ]"
        for prefix, namespace in {"sh": SH, **self.prefixes}.items():
            if term[0].startswith(namespace):
                return one_line(f"{prefix}:{term[0].removeprefix(namespace)}")
        return one_line(f"<{term[0]}>")

    def error(self, node: Term, problem: str, hint: str | None = None) -> UserError:
        return UserError(f"{self.label}: in {self.show(node)}, {problem}", hint=hint)


def is_blank(term: Term) -> bool:
    return len(term) == 1 and term[0].startswith("_:")


def is_iri(term: Term) -> bool:
    return len(term) == 1 and not is_blank(term)
