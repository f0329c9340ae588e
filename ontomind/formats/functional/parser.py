"""A streaming parser for OWL 2 functional syntax, with a stack of its own in place of recursion."""

from collections.abc import Iterable, Iterator
from typing import Any

from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.errors import MAX_NESTING, TOO_DEEP, FormatError
from ontomind.formats.functional import grammar
from ontomind.formats.functional.shapes import RESHAPED, header, reshape
from ontomind.formats.functional.sieve import sound_blocks
from ontomind.formats.functional.terms import Terms
from ontomind.formats.functional.tokens import Block, read_blocks
from ontomind.formats.sources import Source
from ontomind.owl.model import Tree

# A token's block, and its index there.
_Place = tuple[Block, int]


class FunctionalParser:
    def __init__(self, source: Source, blank_nodes: BlankNodes) -> None:
        self._label = source.label
        self._source = source
        self._blank_nodes = blank_nodes
        self._terms = Terms(source.base_iri, blank_nodes)
        self.prefixes = self._terms.prefixes
        self.warnings: list[str] = []
        self._header_items: list[Tree] = []
        self._has_ended = False

    def trees(self) -> Iterator[Tree]:
        """Each axiom as soon as it is complete, and last the ontology's header."""
        blocks = read_blocks(self._source)
        if leniency := self._source.leniency:
            blocks = sound_blocks(blocks, FunctionalParser(self._source, self._blank_nodes)._trees_in, leniency)
        return self._trees_in(blocks)

    def _trees_in(self, blocks: Iterable[Block]) -> Iterator[Tree]:
        self._header_items, self._has_ended = [], False
        # The enclosing trees, their sorts so far, and where each child began.
        stack: list[tuple[Tree, str, _Place]] = []
        tree: Tree = [None]
        sorts = ""
        keyword, keyword_place = "", None
        for block in blocks:
            seen: dict[str, tuple[Any, str]] = {}
            for index, token in enumerate(block.tokens):
                if token == "(":
                    place = keyword_place or (block, index)
                    if len(stack) > MAX_NESTING:
                        raise self._error(TOO_DEEP, place)
                    if not stack:
                        self._check_outermost(keyword, place)
                    stack.append((tree, sorts, place))
                    tree, sorts, keyword, keyword_place = [keyword], "", "", None
                elif token[0] == "#":
                    continue
                elif keyword_place:
                    raise self._error(f"expected ( after {keyword}", keyword_place)
                elif token in grammar.KEYWORDS:
                    keyword, keyword_place = token, (block, index)
                elif not stack:
                    raise self._error(self._expected_outermost(), (block, index))
                elif token == ")":
                    child, child_sorts = tree, sorts
                    tree, sorts, place = stack.pop()
                    sort = grammar.sort_of(child[0], child_sorts)
                    if sort is None:
                        raise self._error(f"wrong arguments: expected {grammar.usage_of(child[0])}", place)
                    if len(stack) > 1 or tree[0] == "Prefix":
                        tree.append(self._reshape(child, place) if child[0] in RESHAPED else child)
                        sorts += sort
                    elif stack and sort == grammar.AXIOM:
                        yield self._reshape(child, place) if child[0] in RESHAPED else child
                    elif stack:
                        self._add_to_header(child, sort, place)
                    elif child[0] == "Prefix":
                        self.prefixes[child[1]] = child[3]
                    else:
                        self._has_ended = True
                        yield header(child[1:], self._header_items)
                elif tree[0] == "Prefix":
                    value, sort = self._part_of_prefix(token, (block, index))
                    tree.append(value)
                    sorts += sort
                else:
                    term = seen.get(token)
                    if term is None:
                        term = seen[token] = self._term(token, (block, index))
                    tree.append(term[0])
                    sorts += term[1]
        if not self._has_ended:
            missing = f"{tree[0]}( is not closed" if stack else "there is no Ontology("
            raise FormatError(
                self._label, f"the document is cut short: {missing}", *block.position_at(len(block.text.rstrip()))
            )

    def _check_outermost(self, keyword: str, place: _Place) -> None:
        if self._has_ended or keyword not in ("Prefix", "Ontology"):
            raise self._error(self._expected_outermost(), place)

    def _expected_outermost(self) -> str:
        return (
            "there is more text after the end of Ontology(...)" if self._has_ended else "expected Prefix( or Ontology("
        )

    def _term(self, token: str, place: _Place) -> tuple[Any, str]:
        try:
            return self._terms.read(token)
        except ValueError as error:
            raise self._error(str(error), place) from error

    def _part_of_prefix(self, token: str, place: _Place) -> tuple[Any, str]:
        if token == "=":
            return token, grammar.EQUALS
        return (token[:-1], grammar.PREFIX_NAME) if token.endswith(":") else self._term(token, place)

    def _add_to_header(self, item: Tree, sort: str, place: _Place) -> None:
        if sort not in (grammar.IMPORT, grammar.ANNOTATION):
            raise self._error(f"expected an axiom, not {item[0]}(...)", place)
        self._header_items.append(item)

    def _reshape(self, tree: Tree, place: _Place) -> Any:
        try:
            return reshape(tree)
        except ValueError as error:
            raise self._error(str(error), place) from error

    def _error(self, problem: str, place: _Place) -> FormatError:
        block, index = place
        return FormatError(self._label, problem, *block.position_of(index))
