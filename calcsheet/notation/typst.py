"""Print the notation tree as Typst maths, typeset or in handwriting.

A handwritten equation is set in Pen Math, which leaves Latin letters and digits to Kalam. Each change of style
within an equation is slow, so the fonts are chosen once and nearly every leaf is printed bare.
The user's characters only ever appear in strings or behind a backslash.
"""

import re

from calcsheet.errors import NotationError
from calcsheet.notation import fonts, tree
from calcsheet.notation.macros import SYMBOLS
from calcsheet.notation.tree import Node

# A space beside a string would be printed, and no separator at all would join two names.
_JOIN = "/**/"
_STRING = str.maketrans({"\\": "\\\\", '"': '\\"'} | dict.fromkeys("\n\r\t", " "))
_LARGE = "∑∏∫∬∭∮"
_TALL = (tree.Frac, tree.Grid)
_LEAVES = (tree.Num, tree.Sym, tree.Text, tree.Unit)
_ACCENTS = {"bar": "macron", "ddot": "dot.double", "vec": "arrow"}
_STYLES = {"calligraphic": "cal", "blackboard": "bb"}
_LIMITS = ("max", "min", "lim", "sup", "inf")
_MATHS_CHARACTERS = frozenset(SYMBOLS.values()) | {"−"}
_UNIT_GAP = "#h(0.3em)"
_PLAIN = re.compile(r"[^\W_]")
_LATIN = re.compile(r"[ -~°·]*")


def preamble(hand: bool) -> str:
    """Give the rules and definitions that `to_typst` relies on. The size and the ink are the caller's."""
    if hand:
        spare = f'(name: {string(fonts.HAND_MATHS)}, covers: regex("[^{fonts.SCRIPT_PRIMES}]"))'
        words = [string(fonts.HAND), spare]
        maths = [string(fonts.HAND_MATHS), string(fonts.HAND)]
    else:
        # Computer Modern's own raised dot has so much space round it that kip·ft falls apart.
        maths = [f'(name: {string(fonts.FALLBACKS[0])}, covers: regex("·"))']
        words = [*maths, string(fonts.SERIF)]
    weight = 300 if hand else 400
    face = f"font: ({', '.join([*words, *map(string, fonts.FALLBACKS)])})"
    # Kalam has no italic, so asking for one only slants the fonts that stand in for it.
    face += f', weight: {weight}, style: "italic"' if hand else ""
    maths.append(string(fonts.SERIF_MATHS))
    return f"""\
#set text({face})
#show math.equation: set text(font: ({", ".join(maths)}), weight: {weight}, style: "normal")
#let prose(body) = text({face}, body)
#let boxed(body) = box(stroke: 0.4pt, inset: 0.25em, math.equation(math.display(body)))
#let heavy(body) = text(stroke: 0.035em + rgb({string(fonts.PEN)}), body)
#set math.mat(delim: none)
"""


def string(text: str) -> str:
    """Give a Typst string literal."""
    return f'"{text.translate(_STRING)}"'


def to_typst(node: Node, hand: bool) -> str:
    """Give the inside of a Typst equation."""
    return _print(node, hand).removeprefix(_UNIT_GAP + _JOIN) or '""'


def _print(node: Node, hand: bool) -> str:
    match node:
        case tree.Num(text) | tree.Text(text):
            return _words(text)
        case tree.Sym(text, upright):
            if len(text) != 1 or (text.isascii() and (upright or hand)) or not _in_maths_font(text):
                return _words(text)
            # The pen's Greek leans already, and left as a string it can be searched for.
            return string(text) if hand and text.isalpha() else _character(text)
        case tree.Op(text):
            return _operator(text, hand)
        case tree.Unit(body, tight):
            return _print(body, hand) if tight else _UNIT_GAP + _JOIN + _print(body, hand)
        case tree.Row(items):
            return _row(items, hand)
        case tree.Script():
            return _script(node, hand)
        case tree.Frac(above, below):
            return f"frac({to_typst(above, hand)}, {to_typst(below, hand)})"
        case tree.Fence():
            return _fence(node, hand)
        case tree.Func(name):
            return f"op({_words(name)}{', limits: #true' if name in _LIMITS else ''})"
        case tree.Root(body, None):
            return f"sqrt({to_typst(body, hand)})"
        case tree.Root(body, index) if index is not None:
            return f"root({to_typst(index, hand)}, {to_typst(body, hand)})"
        case tree.Accent(base, kind):
            return f"{_ACCENTS.get(kind, kind)}({to_typst(base, hand)})"
        case tree.Styled(body, "bold") if hand:
            return f"heavy({to_typst(body, hand)})"
        case tree.Styled(body, style):
            # These alphabets exist only in the maths font.
            return f"{_STYLES.get(style, style)}({to_typst(body, hand and style in ('cancel', 'boxed'))})"
        case tree.Grid():
            return _grid(node, hand)
        case tree.Space(em):
            return f"#h({em:.3f}em)"
    assert isinstance(node, tree.Raw)
    name = node.name.lstrip("\\")
    what = f"the environment {name}" if node.latex.startswith(r"\begin") else f"the macro \\{name}"
    raise NotationError(
        f"the embedded engine does not know {what}", hint="check its spelling, or build with --engine latex"
    )


def is_tall(node: Node) -> bool:
    """Say whether brackets round this must grow."""
    if type(node) is tree.Op:
        return node.text in _LARGE
    return type(node) not in _LEAVES and (type(node) in _TALL or any(map(is_tall, tree.children(node))))


def _in_maths_font(character: str) -> bool:
    return character.isascii() or character in _MATHS_CHARACTERS


def _words(text: str) -> str:
    if not text:
        return 'class("normal", "")'
    return string(text) if _LATIN.fullmatch(text) else f"prose({string(text)})"


def _character(character: str) -> str:
    return character if _PLAIN.match(character) else f"\\u{{{ord(character):x}}}"


def _row(items: tuple[Node, ...], hand: bool) -> str:
    pieces: list[str] = []
    for before, item in zip((None, *items), items, strict=False):
        match before, item:
            case tree.Num(digits), tree.Unit(tree.Text(unit), False):
                pieces[-1] = _words(f"{digits} {unit}")  # One string is set sooner than three items.
            case tree.Op(","), tree.Space(em):
                # LaTeX adds this space to the comma's own; Typst would put it in its place.
                pieces.append(_print(tree.Space(em + 0.17), hand))
            case _, tree.Row((tree.Op("−" | "+"), *_)):
                pieces.append(f'class("normal", {_print(item, hand)})')
            case _:
                pieces.append(_print(item, hand))
    return _JOIN.join(pieces)


def _operator(text: str, hand: bool) -> str:
    text = "−" if text == "-" else text
    if text == "≔":
        return 'class("relation", ":=")' if hand else "≔"
    if text == "·":
        return 'class("binary", "·")' if hand else "dot.op"
    if text in ("/", "%", "|", "°"):
        return f'class("normal", {_character(text)})'
    return _JOIN.join(map(_character, text)) if all(map(_in_maths_font, text)) else _words(text)


def _script(node: tree.Script, hand: bool) -> str:
    base = _print(node.base, hand) or '""'
    gap = _UNIT_GAP + _JOIN if base.startswith(_UNIT_GAP) else ""
    # Large operators and max or min take their scripts above and below, where there is room.
    low, high = ("b", "t") if isinstance(node.base, tree.Op | tree.Func) else ("br", "tr")
    raised = [f"primes(#{node.primes})"] if node.primes else []
    if node.sup is not None:
        raised.append(to_typst(node.sup, hand))
    parts = [base.removeprefix(gap)]
    if isinstance(node.base, tree.Script):
        parts[0] += _JOIN + "#h(0pt)" + _JOIN + "zws"  # Typst would merge the two sets of scripts.
    if node.sub is not None:
        parts.append(f"{low}: {to_typst(node.sub, hand)}")
    if raised:
        parts.append(f"{high}: {_JOIN.join(raised)}")
    return f"{gap}attach({', '.join(parts)})"


def _fence(node: tree.Fence, hand: bool) -> str:
    body = to_typst(node.body, hand)
    if node.left in "([" and node.right in ")]" and not is_tall(node.body):
        left, right = (side and _operator(side, hand) for side in (node.left, node.right))
        return _JOIN.join(filter(None, (left, body, right)))
    left, right = ("".join(map(_character, side)) for side in (node.left, node.right))
    return f"lr({_JOIN.join(filter(None, (left, body, right)))})"


def _grid(node: tree.Grid, hand: bool) -> str:
    count = max(map(len, node.rows), default=0)
    if not count:
        return '""'
    rows = [[to_typst(cell, hand) for cell in cells] + ['""'] * (count - len(cells)) for cells in node.rows]
    if node.kind == "matrix":
        return f"mat(column-gap: #1em, {'; '.join(', '.join(cells) for cells in rows)})"
    if node.kind == "cases":
        body = "; ".join(", ".join(f"display({cell})" for cell in cells) for cells in rows)
        return f"mat(align: #left, column-gap: #1em, row-gap: #0.4em, {body})"
    body = "; ".join("&".join(f"{_JOIN}display({cell}){_JOIN}" for cell in cells) for cells in rows)
    return f"mat(row-gap: #0.5em, {body})"
