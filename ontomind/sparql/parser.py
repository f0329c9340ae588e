"""The first stage: from text to a parse tree."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from importlib.resources import files

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.lark import PostLex

from ontomind.sparql.errors import LimitError, SparqlSyntaxError
from ontomind.sparql.limits import MAX_CHARACTERS, MAX_NESTING, MAX_TOKENS

Node = Tree[Token]

_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_MOST_EXPECTED = 8
_OPENING = ("LBRACE", "LPAR", "LSQB")
_CLOSING = ("RBRACE", "RPAR", "RSQB")
_TOKENS_IN_WORDS = {
    "$END": "the end",
    "VAR": "a variable",
    "IRI": "an IRI",
    "PNAME": "a prefixed name",
    "BLANK": "a blank node",
    "NAME": "a function",
    "STRING": "a string",
    "NUMBER": "a number",
    "SIGNED": "a number",
    "LANGUAGE": "a language tag",
    "COMPARATOR": "a comparison",
}


def parse(text: str) -> Node:
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"the request has more than {MAX_CHARACTERS:,} characters", hint="Load much data from a file.")
    text = text.removeprefix("\ufeff")
    if bad := _NOT_TEXT.search(text):
        raise SparqlSyntaxError(f"U+{ord(bad[0]):04X} is not allowed in text", *_position(text, bad.start()))
    try:
        return _parser().parse(text)
    except UnexpectedCharacters as error:
        problem = "this string is never closed" if error.char in "\"'" else f"unexpected character {error.char!r}"
        raise SparqlSyntaxError(problem, error.line, error.column) from None
    except UnexpectedToken as error:
        raise _explain(error, text) from None


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", postlex=_Measure(), maybe_placeholders=False)


class _Measure(PostLex):
    """Refuses a request as soon as it passes a limit, without reading the rest."""

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        depth = count = 0
        data_depth = None
        for token in stream:
            if token.type in _OPENING:
                depth += 1
            elif token.type in _CLOSING:
                depth -= 1
            if data_depth is None:
                count += 1
                data_depth = depth if token.type in ("VALUES", "DATA") else None
            elif token.type == "RBRACE" and depth == data_depth:
                data_depth = None
            if depth > MAX_NESTING:
                raise LimitError(f"brackets are nested more than {MAX_NESTING} deep", token.line, token.column)
            if count > MAX_TOKENS:
                raise LimitError(f"the request has more than {MAX_TOKENS:,} tokens", token.line, token.column)
            yield token


def _explain(error: UnexpectedToken, text: str) -> SparqlSyntaxError:
    token = error.token
    expected = sorted({_in_words(name) for name in error.accepts or error.expected})
    wanted = f"; expected {_either(expected)}" if 0 < len(expected) <= _MOST_EXPECTED else ""
    if token.type == "$END":
        return SparqlSyntaxError(
            f"the text ends too soon{wanted}", *_position(text, len(text.rstrip())), _unclosed(text)
        )
    before = error.token_history[-1] if error.token_history else None
    if before is not None and before.type == "NAME":
        token = before
    if token.type == "NAME":
        hint = _advice_on_word(token, expected, text)
        return SparqlSyntaxError(f"unexpected word {token[:40]!r}", token.line, token.column, hint)
    problem = f"unexpected {token[:40]!r}{wanted}"
    return SparqlSyntaxError(problem, token.line, token.column, _advice_on_term(token, expected))


def _unclosed(text: str) -> str | None:
    opened: list[Token] = []
    for token in _parser().lex(text):
        if token.type in _OPENING:
            opened.append(token)
        elif token.type in _CLOSING:
            opened.pop()
    if not opened:
        return None
    return f"The {opened[-1]} in line {opened[-1].line}, column {opened[-1].column} is never closed."


def _advice_on_word(word: Token, expected: list[str], text: str) -> str:
    if text[word.end_pos :].lstrip().startswith("(") and "'WHERE'" in expected:
        return f"An expression to select needs brackets and a name, as in ({word[:40]}(?x) AS ?result)."
    keywords = [option.strip("'") for option in expected if option.isupper()]
    if near := get_close_matches(word[:40].upper(), keywords, n=1, cutoff=0.75):
        return f"Did you mean {near[0]}?"
    return f"If it is a name, write it with a prefix, as in :{word[:40]}."


def _advice_on_term(token: Token, expected: list[str]) -> str | None:
    if token.type == "IRI" and "a comparison" in expected:
        return "This reads as an IRI. Put a space after a < that compares."
    if token.type in ("VAR", "IRI", "PNAME", "BLANK") and "'.'" in expected and "';'" in expected:
        return "Is a '.' or ';' missing before it?"
    return None


def _in_words(terminal: str) -> str:
    return _TOKENS_IN_WORDS.get(terminal) or repr(_parser().get_terminal(terminal).pattern.value)


def _either(options: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(options[:-1]), options[-1]]))


def _position(text: str, offset: int) -> tuple[int, int]:
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
