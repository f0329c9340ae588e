"""Takes the axioms that do not parse out of functional syntax. Their brackets must match, to show where they end."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ontomind.formats.errors import FormatError
from ontomind.formats.functional.tokens import Block
from ontomind.formats.leniency import Leniency
from ontomind.owl.model import Tree

_Token = tuple[Block, int, int]  # with its index there, and its line


def sound_blocks(
    blocks: Iterable[Block], parse: Callable[[list[Block]], Iterator[Tree]], leniency: Leniency
) -> Iterator[Block]:
    """A token that is left out becomes a comment, so that the others keep their positions."""
    waiting: list[Block] = []
    item: list[_Token] = []
    depth, outer_depth = 0, 0
    for block in blocks:
        waiting.append(block)
        line, offset = block.line, 0
        for index, token in enumerate(block.tokens):
            start = block.text.index(token, offset)
            line += block.text.count("\n", offset, start)
            if token[0] != "#":
                item = item if depth > outer_depth else item[-1:]
                item.append((block, index, line))
                depth += (token == "(") - (token == ")")
                if token == "(" and depth == 1 and item[0][0].tokens[item[0][1]] == "Ontology":
                    outer_depth, item = 1, []
                elif token == ")" and depth == outer_depth:
                    _judge(item, parse, leniency, is_axiom=bool(depth))
                    item = []
            line, offset = line + token.count("\n"), start + len(token)
        if depth <= outer_depth:
            yield from waiting
            waiting.clear()
    yield from waiting


def _judge(
    item: list[_Token], parse: Callable[[list[Block]], Iterator[Tree]], leniency: Leniency, *, is_axiom: bool
) -> None:
    """The judge must see the prefixes too. A bad one stays, and the document is refused for it."""
    tokens, line = [block.tokens[index] for block, index, _ in item], item[0][2]
    document = ["Ontology", "(", *tokens, ")"] if is_axiom else [*tokens, "Ontology", "(", ")"]
    try:
        for tree in parse([replace(item[0][0], text=" ".join(document), tokens=document)]):
            leniency.note(tree, line)
    except FormatError as error:
        if is_axiom:
            leniency.leave_out(line, " ".join(tokens).replace(" ( ", "(").replace(" )", ")"), error.problem)
            for block, index, _ in item:
                block.tokens[index] = "#"
