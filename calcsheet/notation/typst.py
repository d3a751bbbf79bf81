"""Print the notation tree as Typst maths, typeset or in handwriting.

Kalam has no Greek and no maths table, so a handwritten equation is set in Pen Math, and each letter, number
and small sign is laid over it in Kalam. The user's characters only ever appear in strings or behind a backslash.
"""

import re

from calcsheet.errors import NotationError
from calcsheet.notation import fonts, tree
from calcsheet.notation.macros import SYMBOLS
from calcsheet.notation.tree import Node

# A space beside a string would be printed, and no separator at all would join two names.
_JOIN = "/**/"
_STRING = str.maketrans({"\\": "\\\\", '"': '\\"'} | dict.fromkeys("\n\r\t", " "))
_PEN_CLASSES = (
    dict.fromkeys("=<>≤≥≠≈:", "relation")
    | dict.fromkeys("+−×÷±·", "vary")
    | dict.fromkeys(",;", "punctuation")
    | dict.fromkeys("/%!.°", "normal")
)
# Kalam draws 1, I and l as one and the same stroke, so these two symbols keep the maths font.
_LOOKALIKES = "Il"
_LARGE = "∑∏∫∬∭∮"
_ACCENTS = {"bar": "macron", "ddot": "dot.double", "vec": "arrow"}
_STYLES = {"calligraphic": "cal", "blackboard": "bb"}
_LIMITS = ("max", "min", "lim", "sup", "inf")
_MATHS_CHARACTERS = frozenset(SYMBOLS.values()) | {"−"}
_UNIT_GAP = "#h(0.3em)"
_PLAIN = re.compile(r"[^\W_]")


def preamble(hand: bool) -> str:
    """Give the rules and definitions that `to_typst` relies on. The size and the ink are the caller's."""
    if hand:
        spare = f'(name: {string(fonts.HAND_MATHS)}, covers: regex("[^{fonts.SCRIPT_PRIMES}]"))'
        first = f"{string(fonts.HAND)}, {spare}"
    else:
        # Computer Modern's own raised dot has so much space round it that kip·ft falls apart.
        first = f'(name: {string(fonts.FALLBACKS[0])}, covers: regex("·")), {string(fonts.SERIF)}'
    families = ", ".join((first, *map(string, fonts.FALLBACKS)))
    # Kalam has no italic, so asking for one only slants the fonts that stand in for it.
    face = f"font: ({families})" + (', weight: 300, style: "italic"' if hand else "")
    maths = "".join(f"{string(name)}, " for name in (fonts.HAND_MATHS,) * hand + (fonts.SERIF_MATHS,))
    return f"""\
#set text({face})
#show math.equation: set text(font: ({maths}), weight: 400, style: "normal")
#let prose(body) = text({face}, body)
#let tx(body) = text({face}, math.upright(body))
#let air = {0.05 if hand else 0}em
#let sign(class, body) = math.class(class, if class == "normal" {{ tx(body) }}
  else if class == "punctuation" {{ tx(body) + h(2 * air) }} else {{ h(air) + tx(body) + h(air) }})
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
        case tree.Num(text):
            return f"tx({string(text)})" if hand else f"upright({string(text)})"
        case tree.Sym(text, upright):
            penned = text.isascii() and (upright or (hand and text not in _LOOKALIKES))
            if len(text) != 1 or penned or not _in_maths_font(text):
                return f"tx({string(text)})"
            # Greek capitals are upright in LaTeX; beside handwriting they lean with it.
            return f"italic({_character(text)})" if hand else _character(text)
        case tree.Text(text):
            return f"tx({string(text)})" if text else 'class("normal", "")'
        case tree.Op(text):
            return _operator(text, hand)
        case tree.Unit(body, tight):
            return _print(body, hand) if tight else _UNIT_GAP + _JOIN + _print(body, hand)
        case tree.Row(items):
            return _JOIN.join([_item(item, hand) for item in items])
        case tree.Script():
            return _script(node, hand)
        case tree.Frac(above, below):
            return f"frac({to_typst(above, hand)}, {to_typst(below, hand)})"
        case tree.Fence():
            return _fence(node, hand)
        case tree.Func(name):
            return f"op(tx({string(name)}){', limits: #true' if name in _LIMITS else ''})"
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
    if isinstance(node, tree.Frac | tree.Grid) or (isinstance(node, tree.Op) and node.text in _LARGE):
        return True
    return any(map(is_tall, tree.children(node)))


def _in_maths_font(character: str) -> bool:
    return character.isascii() or character in _MATHS_CHARACTERS


def _character(character: str) -> str:
    return character if _PLAIN.match(character) else f"\\u{{{ord(character):x}}}"


def _item(node: Node, hand: bool) -> str:
    text = _print(node, hand)
    if isinstance(node, tree.Row) and node.items and node.items[0] in (tree.Op("−"), tree.Op("+")):
        return f'class("normal", {text})'
    return text


def _operator(text: str, hand: bool) -> str:
    text = "−" if text == "-" else text
    if hand and text in _PEN_CLASSES:
        return f'sign("{_PEN_CLASSES[text]}", {string(text)})'
    if text == "≔":
        return 'sign("relation", ":=")' if hand else "≔"
    if text == "·":
        return "dot.op"
    if text in ("/", "%", "|", "°"):
        return f'class("normal", {_character(text)})'
    return _JOIN.join(map(_character, text)) if all(map(_in_maths_font, text)) else f"tx({string(text)})"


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
