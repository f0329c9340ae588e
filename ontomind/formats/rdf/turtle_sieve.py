"""Takes what does not parse out of Turtle, TriG, N-Triples or N-Quads. What is left keeps its lines.

A parser's own recovery would not say what it had skipped, and could keep a part of a class expression. So the text is
cut into statements here, and the parser only judges them.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

import pyoxigraph
from pyoxigraph import RdfFormat

from ontomind.formats.errors import MAX_TERM_SIZE, TOO_LONG, FormatError
from ontomind.formats.leniency import DAMAGE, DAMAGED, Leniency

# Says what is wrong with a text in a format, if anything.
Judge = Callable[[str, RdfFormat], str | None]

_JUDGED_AT_ONCE = 200
_NAME = r"""(?:[^\s<"'\#;,.()\[\]{}\\]|\\.|\.\d)(?:[^\s<"\#;,.()\[\]{}\\]+|\\.|\.+(?=[\w:%\\-]))*"""
_TERM = rf"""
    (?P<string>\"\"\"(?:[^"\\]+|\\[\s\S]?|"(?!""))*(?:\"\"\"|\Z) | '''(?:[^'\\]+|\\[\s\S]?|'(?!''))*(?:'''|\Z)
               | "(?:[^"\\\n]|\\.)*" | '(?:[^'\\\n]|\\.)*')
  | (?P<iri><[^<>\n]*>)
  | (?P<unclosed>(?:["']|<(?!<))(?:.*(?=\.[ \t]*\r?$)|.*))
  | (?P<name>{_NAME})
"""
_TOKEN = re.compile(rf"(?P<comment>\#[^\r\n]*) | {_TERM} | (?P<mark>\S)", re.VERBOSE | re.MULTILINE)
_DIRECTIVE = re.compile(r"@?(?:prefix\s+(?P<prefix>[^\s:]*):|(?P<base>base)(?=[\s<])|version\s)", re.IGNORECASE)
_HAS_DIRECTIVE = re.compile(r"^\s*@?(?:prefix|base)\s", re.IGNORECASE | re.MULTILINE)
_LIKE_N_TRIPLES = re.compile(r"(?:<[^>]*>|_:\S+)\s*<[^>]*>.*\.\s*$")
_NOT_LINE_END = re.compile(r"[^\r\n]+")

_Tokens = list[re.Match[str]]


def is_line_based(lines: Iterable[str]) -> bool:
    """Whether a document starts as N-Triples or N-Quads does, faults apart."""
    start = [line.strip() for line in islice(lines, 1000) if line.strip() and not line.lstrip().startswith("#")]
    if any(_HAS_DIRECTIVE.match(line) or line.endswith((";", ",", "{", "[")) for line in start):
        return False
    return 2 * sum(bool(_LIKE_N_TRIPLES.match(line)) for line in start) >= len(start)


def sound_lines(lines: Iterable[str], base_iri: str, judge: Judge, leniency: Leniency) -> Iterator[str]:
    """As N-Quads."""
    numbered = enumerate(lines, 1)
    while batch := list(islice(numbered, _JUDGED_AT_ONCE)):
        text = "".join(line for _, line in batch)
        if DAMAGE not in text and not judge(text, RdfFormat.N_QUADS):
            yield text
            continue
        for number, line in batch:
            fault = DAMAGED if DAMAGE in _without_comments(line) else judge(line, RdfFormat.N_QUADS)
            if not fault:
                yield line
            elif fault is DAMAGED or judge(line, RdfFormat.TURTLE):
                leniency.leave_out(number, line, fault)
                yield "\n"
            else:  # such as a bare number, which a strict load takes too
                quads = pyoxigraph.parse(line, RdfFormat.TURTLE, base_iri=base_iri)
                yield "".join(f"{quad.triple} .\r" for quad in quads) + "\n"


class TurtleSieve:
    def __init__(self, label: str, base_iri: str, judge: Judge, leniency: Leniency) -> None:
        self._label = label
        self._base_iri = base_iri
        self._judge = judge
        self._leniency = leniency
        self._prefixes: dict[str, str] = {}
        self._preamble = ""
        self._is_in_graph = False
        self._line = 1  # where the statement at hand starts

    def sound_text(self, pieces: Iterable[str]) -> Iterator[str]:
        waiting: list[str] = []
        for kind, text in chain(self._statements(pieces), [("end", "")]):
            if kind == "triples":
                waiting.append(text)
            if kind != "triples" or len(waiting) == _JUDGED_AT_ONCE:
                are_sound = waiting and not self._fault("".join(waiting))
                for statement in waiting:
                    yield statement if are_sound else self._sound_triples(statement, self._line)
                    self._line += statement.count("\n")
                waiting.clear()
            if kind != "triples":
                yield self._sound_directive(text) if kind == "directive" else self._sound_brace(text)
                self._line += text.count("\n")
        yield "}" if self._is_in_graph else ""

    def _statements(self, pieces: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Each with its kind, and with the blanks and comments before it."""
        text = ""
        for piece in chain(pieces, [None]):
            text += piece or ""
            tokens: _Tokens = []
            start = 0
            # A token may go on in the next piece, but only a long string goes on in the next line.
            for token in _TOKEN.finditer(text, 0, len(text) if piece is None else text.rfind("\n") + 1):
                if token.lastgroup == "comment":
                    continue
                if tokens and ((token[0] == "}" and self._is_in_graph) or _starts_directive(token)):
                    yield _kind_of(tokens), text[start : tokens[-1].end()] + (" ." if token[0] == "}" else "")
                    start, tokens = tokens[-1].end(), []
                if self._is_in_graph and not tokens and _kind_of([token]) == "directive":  # so the graph was left open
                    self._is_in_graph = False
                    yield "brace", "}"
                tokens.append(token)
                if token.lastgroup in ("mark", "iri") and (kind := self._kind_if_complete(tokens)):
                    yield kind, text[start : token.end()]
                    start, tokens = token.end(), []
            text = text[start:]
            if len(text) > MAX_TERM_SIZE:
                raise FormatError(self._label, TOO_LONG, self._line)
        if tokens:
            yield _kind_of(tokens), text

    def _kind_if_complete(self, tokens: _Tokens) -> str | None:
        last = tokens[-1][0]
        if last == ".":
            return _kind_of(tokens)
        if last == ("}" if self._is_in_graph else "{") and len(tokens) <= 2 + (tokens[0][0].upper() == "GRAPH"):
            self._is_in_graph = not self._is_in_graph
            return "brace"
        return "directive" if last[0] == "<" and tokens[0][0].upper() in ("PREFIX", "BASE") else None

    def _fault(self, text: str) -> str | None:
        return DAMAGED if DAMAGE in _without_comments(text) else self._judge(self._preamble + text, RdfFormat.TRIG)

    def _sound_brace(self, text: str) -> str:
        if text.endswith("{") and (fault := self._fault(text + "}")):
            return self._leave_out(text[:-1], self._line, fault) + "{"
        return text

    def _sound_directive(self, text: str) -> str:
        fault = self._fault(text)
        if not fault:
            parser = pyoxigraph.parse(self._preamble + text, RdfFormat.TRIG, base_iri=self._base_iri)
            list(parser)
            self._prefixes = parser.prefixes
            lines = [f"BASE <{parser.base_iri}>", *(f"PREFIX {key}: <{iri}>" for key, iri in self._prefixes.items())]
            self._preamble = "\n".join(lines) + "\n"
            return text
        first = _tokens(text)[0].start()
        found = _DIRECTIVE.match(text, first)
        if found and (found["base"] or found["prefix"] in self._prefixes):
            # The names that follow would be read, but as other names.
            raise FormatError(self._label, fault, self._line + text.count("\n", 0, first))
        return self._leave_out(text, self._line, fault)

    def _sound_triples(self, text: str, line: int) -> str:
        """Keeps each object that is sound, up to the first fault in the statement's shape."""
        if not self._fault(text):
            return text
        tokens = _tokens(text)
        subject, predicate, output, start = tokens[0][0], "", "", 0
        has_subject = tokens[0].lastgroup in ("iri", "name") and not self._fault(f"{subject} a <a:a> .")
        for part in _parts(tokens) if has_subject else ():
            end = part[-1].end()
            written = text[start : part[-1].start()]
            whole = f"{subject} {predicate} {written} ." if start else f"{written} ."
            shape = [token for token in part[:-1] if token is not tokens[0]]
            if not shape:
                if predicate or not start or part[-1][0] == ",":  # and so no spare semicolon
                    break
                output += _blanked(text[start:end])
            elif not self._fault(whole):
                output += whole
            elif self._judge(f"<a:a> {predicate and 'a'} {_shape_of(shape)} .", RdfFormat.TRIG):
                break
            else:
                at = line + text.count("\n", 0, shape[0].start())
                statement = f"{subject} {predicate}".strip() + f" {text[shape[0].start() : shape[-1].end()]} ."
                self._leniency.leave_out(at, statement, self._fault(whole) or "")
                output += _blanked(text[start:end])
            predicate = (predicate or shape[0][0]) if part[-1][0] == "," else ""
            start = end
        if start == len(text):
            return output
        lead = f"{subject} {predicate} " if start else ""
        return output + self._sound_end(text[start:], line + text.count("\n", 0, start), lead)

    def _sound_end(self, text: str, line: int, lead: str) -> str:
        """Where a full stop is missing, the next statement is part of the text, and starts a line."""
        tokens, depth = _tokens(text), 0
        for index, token in enumerate(tokens):
            cut = token.start()
            is_after_object = index >= (2 if lead else 3) and tokens[index - 1][0] not in (";", ",") and not depth
            if is_after_object and text[cut - 1] == "\n" and not self._fault(text[cut:]):
                fault = self._fault(lead + text) or ""
                return self._leave_out(text[:cut], line, fault, lead) + text[cut:]
            depth += (token[0] in ("[", "(")) - (token[0] in ("]", ")"))
        return self._leave_out(text, line, self._fault(lead + text) or "", lead) if tokens else text

    def _leave_out(self, text: str, line: int, fault: str, lead: str = "") -> str:
        first = _tokens(text)[0].start()
        self._leniency.leave_out(line + text.count("\n", 0, first), " ".join([*lead.split(), text[first:]]), fault)
        return _blanked(text)


def _tokens(text: str) -> _Tokens:
    return [token for token in _TOKEN.finditer(text) if token.lastgroup != "comment"]


def _starts_directive(token: re.Match[str]) -> bool:
    return token[0] in ("@prefix", "@base", "PREFIX", "BASE") and token.string[token.start() - 1] != '"'


def _kind_of(tokens: _Tokens) -> str:
    return "directive" if tokens[0][0].lower().removeprefix("@") in ("prefix", "base") else "triples"


def _parts(tokens: _Tokens) -> Iterator[_Tokens]:
    """Each ends with a comma, a semicolon or a full stop outside all brackets."""
    depth = start = 0
    for index, token in enumerate(tokens):
        depth += (token[0] in ("[", "(")) - (token[0] in ("]", ")"))
        if token[0] in (",", ";", ".") and not depth:
            yield tokens[start : index + 1]
            start = index + 1


def _shape_of(tokens: _Tokens) -> str:
    """With a sound term in place of each of its own, and without datatypes and languages."""
    words = []
    for before, token in zip([None, *tokens], tokens, strict=False):
        if not (token[0].startswith(("@", "^^")) or (before and before[0] == "^^")):
            words.append(token[0] if token.lastgroup in ("mark", "unclosed") else "<a:a>")
    return " ".join(words)


def _without_comments(text: str) -> str:
    return "".join(token[0] for token in _tokens(text)) if DAMAGE in text else text


def _blanked(text: str) -> str:
    return _NOT_LINE_END.sub("", text) + " "
