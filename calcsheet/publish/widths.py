"""Estimate how wide text and maths will print, in ems, so that both engines break lines at the same places."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from calcsheet.notation import tree
from calcsheet.notation.sheet import Maths, Run, Span
from calcsheet.notation.tree import Node
from calcsheet.notation.typst import is_tall

BOLD = 1.16
SOFT_BREAK = "\N{ZERO WIDTH SPACE}"
_SCRIPT = 0.74
_LONG_WORD = re.compile(r"[^ \t\n]{25,}")


def _advances(characters: str, hundredths: str) -> dict[str, float]:
    return {c: int(width) / 100 for c, width in zip(characters, hundredths.split(), strict=True)}


_ASCII = "".join(map(chr, range(32, 127)))
_KALAM = _advances(
    _ASCII + "·°",
    """41 31 25 59 50 84 66 10 49 49 35 60 21 42 24 39 49 32 58 58 55 55 56 46 61 48 25 31 57 61 53 47
    90 60 64 59 63 60 51 62 68 31 46 58 55 81 70 61 54 63 58 52 53 60 53 78 64 58 61 45 60 41 42 60
    19 45 50 42 48 43 34 47 52 23 25 46 23 78 52 45 45 45 31 40 35 48 42 65 40 44 42 40 32 49 60 28 45""",
)
_ROMAN = _advances(
    _ASCII + "·°",
    """33 28 37 83 50 83 78 28 39 39 50 78 28 33 28 50 50 50 50 50 50 50 50 50 50 50 28 28 78 78 78 47
    78 75 71 72 76 68 65 78 75 36 51 78 62 92 75 78 68 78 74 56 72 75 75 103 75 75 61 28 50 28 56 75
    50 50 56 44 56 44 31 50 56 28 31 53 28 83 56 50 56 53 39 39 39 56 53 72 53 53 44 50 28 50 56 28 45""",
)


@lru_cache(maxsize=4096)
def text_width(text: str, hand: bool) -> float:
    table = _KALAM if hand else _ROMAN
    return sum(table.get(character) or _guess(character) for character in text)


def _guess(character: str) -> float:
    if character == SOFT_BREAK:
        return 0
    if character >= "\u2000" and character not in "ℓ′″":
        return 1
    return 0.8 if character.isupper() else 0.55


def breakable(text: str) -> str:
    """Let a word that may be too long for its line break anywhere, in steps of a few characters."""
    return _LONG_WORD.sub(lambda word: SOFT_BREAK.join(re.findall(".{1,6}", word[0])), text)


def longest_word(text: str, hand: bool) -> float:
    return max(text_width(word, hand) for word in re.split(f"[ {SOFT_BREAK}]", breakable(text)))


def span_width(span: Span, hand: bool) -> float:
    if isinstance(span, Run):
        if span.code:
            return 0.55 * len(span.text)
        return text_width(span.text, hand) * (BOLD if span.bold else 1)
    return width(span.node, hand) if isinstance(span, Maths) else 0


@lru_cache(maxsize=8192)
def width(node: Node, hand: bool) -> float:
    """Give the width in display style, with the space round any operator."""
    return _WIDTHS[type(node)](node, hand)


def _row(node: tree.Row, hand: bool) -> float:
    return sum([width(item, hand) for item in node.items])


def _script(node: tree.Script, hand: bool) -> float:
    low = 0 if node.sub is None else width(node.sub, hand)
    high = 0.45 * node.primes + (0 if node.sup is None else width(node.sup, hand))
    return width(node.base, hand) + _SCRIPT * max(low, high) + 0.06


def _in_fraction(node: Node, hand: bool) -> float:
    """A fraction within a fraction is set smaller."""
    items = tree.items_of(node)
    return sum([width(item, hand) * (_SCRIPT if type(item) is tree.Frac else 1) for item in items])


def _fence(node: tree.Fence, hand: bool) -> float:
    side = (0.55 if hand else 0.75) if is_tall(node.body) else 0.35 if hand else 0.39
    return width(node.body, hand) + side * (bool(node.left) + bool(node.right))


def _root(node: tree.Root, hand: bool) -> float:
    index = 0 if node.index is None else 0.5 * width(node.index, hand)
    return width(node.body, hand) + (0.75 if hand else 0.95) + index


def _grid(node: tree.Grid, hand: bool) -> float:
    columns = range(max(map(len, node.rows), default=0))
    return sum(1 + max(width(row[n], hand) for row in node.rows if n < len(row)) for n in columns)


def _operator(text: str, hand: bool) -> float:
    if text in tree.RELATIONS:
        return 0.56 + ((0.66 if hand else 0.78) if text in "=<>≤≥≠≈" else 1.05)
    if text in "+−-×÷±∓":
        return 0.44 + (0.6 if hand else 0.78)
    if text in "∑∏∫":
        return 1.7
    return text_width(text, hand) + (0.44 if text == "·" else 0.17 if text in ",;" else 0)


# Every line is measured, some several times over, and a dict dispatches much faster than `match`.
_WIDTHS: dict[type, Callable[[Any, bool], float]] = {
    tree.Num: lambda node, hand: text_width(node.text, hand),
    tree.Text: lambda node, hand: text_width(node.text, hand),
    tree.Sym: lambda node, hand: text_width(node.text, hand) + (0.02 if hand else 0.07),
    tree.Op: lambda node, hand: _operator(node.text, hand),
    tree.Func: lambda node, hand: text_width(node.name, hand) + 0.3,
    tree.Unit: lambda node, hand: width(node.body, hand) + (0 if node.tight else 0.33),
    tree.Row: _row,
    tree.Frac: lambda node, hand: max(_in_fraction(node.above, hand), _in_fraction(node.below, hand)) + 0.2,
    tree.Script: _script,
    tree.Fence: _fence,
    tree.Root: _root,
    tree.Accent: lambda node, hand: width(node.base, hand),
    tree.Styled: lambda node, hand: BOLD * width(node.body, hand) + (0.6 if node.kind == "boxed" else 0),
    tree.Grid: _grid,
    tree.Space: lambda node, _: node.em,
    tree.Raw: lambda node, _: 0.3 * len(node.latex),
}
