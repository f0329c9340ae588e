"""Takes out of well-formed XML the elements that are not RDF/XML, such as one with a bad IRI or a repeated rdf:ID."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

from ontomind.formats.errors import MAX_NESTING, FormatError, excerpt
from ontomind.formats.leniency import Leniency
from ontomind.formats.xml_input import XmlInput
from ontomind.owl.vocabulary import RDF

# A piece of text, and the line of the document that it comes from.
Numbered = tuple[int, str]


@dataclass(slots=True)
class _Element:
    name: str
    start_tag: str
    line: int
    rdf: dict[str, str]  # its attributes in RDF's namespace
    scope: dict[str, str]  # the namespaces and the base
    content: list["_Element | str"] = field(default_factory=list)
    fault: str | None = None
    holds_fault: bool = False

    def pieces(self) -> Iterator[Numbered]:
        pending: list[tuple[int, _Element | str]] = [(self.line, self)]
        while pending:
            line, item = pending.pop()
            if isinstance(item, str):
                yield line, item
            else:
                yield item.line, item.start_tag
                pending += [(item.line, part) for part in reversed([*item.content, f"</{item.name}>"])]

    def text(self) -> str:
        return "".join(text for _, text in self.pieces())


class XmlSieve:
    """`judge` says what is wrong with a document, if anything."""

    def __init__(self, label: str, judge: Callable[[str], str | None], leniency: Leniency) -> None:
        self._label = label
        self._judge = judge
        self._leniency = leniency
        self._line = 1
        self._open: list[_Element] = []
        self._is_wrapped = False  # in rdf:RDF
        self._identifiers: dict[tuple[str, str], int] = {}
        self._output: list[Numbered] = []

    def sound_text(self, pieces: Iterable[Numbered]) -> Iterator[Numbered]:
        """Takes what XmlNormaliser writes."""

        def texts() -> Iterator[str]:
            for self._line, text in pieces:
                yield text

        xml = XmlInput(self._label)
        xml.parser.StartElementHandler = self._start
        xml.parser.EndElementHandler = self._end
        xml.parser.CharacterDataHandler = lambda text: self._open[-1].content.append(escape(text, {"\r": "&#13;"}))
        for _ in xml.feed(texts()):
            yield from self._output
            self._output.clear()

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        scope = self._open[-1].scope if self._open else {}
        if declared := {key: value for key, value in attributes.items() if key.startswith(("xmlns", "xml:base"))}:
            scope = scope | declared
        rdf = {key.partition(":")[2]: value for key, value in attributes.items() if _is_rdf(key, scope) and ":" in key}
        tag = "".join([f"<{name}", *(f" {key}={quoteattr(value)}" for key, value in attributes.items()), ">"])
        element = _Element(name, tag, self._line, rdf, scope)
        if "ID" in rdf:
            key = (scope.get("xml:base", ""), rdf["ID"])
            if key in self._identifiers:
                element.fault = f"the rdf:ID {excerpt(key[1])} is already used in line {self._identifiers[key]}"
                for outer in (*self._open, element):
                    outer.holds_fault = True
            self._identifiers.setdefault(key, self._line)
        if not self._open and name.rpartition(":")[2] == "RDF" and _is_rdf(name, scope):
            if fault := self._judge(element.text()):
                raise FormatError(self._label, fault, self._line)
            self._is_wrapped = True
            self._output.append((self._line, tag))
        self._open.append(element)

    def _end(self, name: str) -> None:
        element = self._open.pop()
        if len(self._open) > self._is_wrapped:
            self._open[-1].content.append(element)
            return
        if len(self._open) < self._is_wrapped:
            self._output.append((self._line, f"</{name}>"))
        elif fault := self._prune(element, self._open, is_node=True):
            self._leave_out(element, fault)
        else:
            self._output += element.pieces()
        for root in self._open:
            if stray := "".join(part for part in root.content if isinstance(part, str)).strip():
                self._leniency.leave_out(element.line, stray, "text cannot stand between descriptions")
            root.content.clear()

    def _prune(self, element: _Element, around: list[_Element], *, is_node: bool) -> tuple[int, str] | None:
        """Removes the properties that are at fault. Returns the fault if the whole element must go, with its line."""
        fault = self._fault_in(element.text(), around)
        if not fault and not element.holds_fault:
            return None
        if own := element.fault or self._fault_in(f"{element.start_tag}</{element.name}>", around):
            return element.line, own
        if len(around) > 2 * MAX_NESTING:
            return element.line, fault or "an rdf:ID in it is already used"
        # An anonymous node, such as a restriction, would mean something else without one of its properties.
        is_divisible = is_node and (around == self._open or "about" in element.rdf or "ID" in element.rdf)
        holds_nodes = not is_node and element.rdf.get("parseType") != "Resource"
        kept: list[_Element | str] = []
        for part in element.content:
            inner = None if isinstance(part, str) else self._prune(part, [*around, element], is_node=holds_nodes)
            if inner and isinstance(part, _Element) and is_divisible:
                self._leave_out(part, inner, element)
            elif inner:
                return inner
            else:
                kept.append(part)
        element.content = kept
        fault = self._fault_in(element.text(), around)
        return (element.line, fault) if fault else None

    def _fault_in(self, text: str, around: list[_Element]) -> str | None:
        starts, ends = [each.start_tag for each in around], [f"</{each.name}>" for each in reversed(around)]
        return self._judge("".join([*starts, text, *ends]))

    def _leave_out(self, element: _Element, fault: tuple[int, str], subject: _Element | None = None) -> None:
        text = f"{subject.start_tag}{element.text()}</{subject.name}>" if subject else element.text()
        self._leniency.leave_out(fault[0], text, fault[1])


def _is_rdf(name: str, scope: dict[str, str]) -> bool:
    prefix = name.rpartition(":")[0]
    return scope.get(f"xmlns:{prefix}" if prefix else "xmlns") == RDF
