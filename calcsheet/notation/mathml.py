"""Print the notation tree as MathML Core, the part of MathML that every browser has.

Core has no menclose and no mathvariant but "normal", so rules, boxes and bold are inline styles.
"""

import unicodedata
from contextlib import suppress
from html import escape

from calcsheet.notation.text import CLOSING_MARKS, SIGNS, STRUT, is_differential, is_unary
from calcsheet.notation.tree import (
    Accent,
    Fence,
    Frac,
    Func,
    Grid,
    Node,
    Num,
    Op,
    Raw,
    Root,
    Row,
    Script,
    Space,
    Styled,
    Sym,
    Text,
    Unit,
)
from calcsheet.notation.typst import is_tall

LARGE_OPERATORS = frozenset("∑∏∐⋃⋂∫∬∭∮")
INTEGRALS = frozenset("∫∬∭∮")
UNKNOWN_MACRO = '<mtext class="raw">'
_ACCENTS = {"bar": "‾", "hat": "ˆ", "tilde": "˜", "dot": "˙", "ddot": "¨", "vec": "→"}
_STYLES = {
    "overline": "border-top:.05em solid;padding-top:.12em",
    "underline": "border-bottom:.05em solid;padding-bottom:.12em",
    "bold": "font-weight:bold",
    "boxed": "border:.05em solid;padding:.25em",
    "cancel": "background:linear-gradient(to top left,#0000 47%,currentColor 49% 51%,#0000 53%)",
}
_ALPHABETS = {"calligraphic": "SCRIPT", "blackboard": "DOUBLE-STRUCK"}
_CELL_ALIGNMENT = {"cases": ("left", "left"), "aligned": ("right", "left"), "matrix": ("center", "center")}


def to_mathml(node: Node, *, display: bool = False, continued: bool = False) -> str:
    """Give an inline <math> element, with full-size fractions if `display`.

    A `continued` row carries on from one before it, so a sign at its start is not unary.
    """
    body = _row(node.items if isinstance(node, Row) else (node,), continued)
    size = ' displaystyle="true"' if display else ""
    return f"<math{size}>{body}</math>"


def gap_between(before: Node, item: Node) -> float:
    """Give the space, in em, that keeps words and units apart from the factors beside them."""
    if is_differential(before) or STRUT in (before, item):
        return 0
    first, second = (part.base if isinstance(part, Script) else part for part in (before, item))
    match first, second:
        case _, Unit(_, tight):
            return 0 if tight else 0.22
        case (Op() | Space() | Text(), _) | (_, Op() | Space() | Text()) | (Func(), Fence()):
            return 0
        case (Sym(_, False) | Fence(_, _, ""), Num()) if before is first:
            return 0
        case (Func() | Unit() | Sym(_, True), _) | (_, Func() | Sym(_, True) | Num()):
            return 0.17
    return 0


def lettered(text: str, style: str) -> str:
    """Give Latin letters in Unicode's script or double-struck alphabet."""

    def letter(character: str) -> str:
        if character.isascii() and character.isalpha():
            name = f"{_ALPHABETS[style]} {'CAPITAL' if character.isupper() else 'SMALL'} {character.upper()}"
            # A few, such as ℝ, were in Unicode before the rest and have shorter names.
            for prefix in ("MATHEMATICAL ", ""):
                with suppress(KeyError):
                    return unicodedata.lookup(prefix + name)
        return character

    return "".join(map(letter, text))


def _element(node: Node, alphabet: str = "") -> str:
    match node:
        case Num(text):
            return f"<mn>{_text(text)}</mn>"
        case Sym(text, upright):
            return _identifier(lettered(text, alphabet) if alphabet else text, upright)
        case Text(text):
            return f"<mtext>{_text(text)}</mtext>"
        case Raw(_, latex):
            return f"{UNKNOWN_MACRO}{_text(latex)}</mtext>"
        case Op(text):
            return _operator(text, "infix")
        case Func(name):
            return _identifier(name, upright=True)
        case Unit(body):
            return _element(body)
        case Row(items):
            return f"<mrow>{_row(items, False, alphabet)}</mrow>"
        case Frac() if node == STRUT:
            return '<mspace height="1.35em" depth="0.85em"></mspace>'
        case Frac(above, below):
            return f"<mfrac>{_element(above, alphabet)}{_element(below, alphabet)}</mfrac>"
        case Script():
            return _script(node, alphabet)
        case Fence(body, left, right):
            grows = is_tall(body)
            sides = _bracket(left, "prefix", grows), _bracket(right, "postfix", grows)
            return f"<mrow>{sides[0]}{_element(body, alphabet)}{sides[1]}</mrow>"
        case Root(body, index):
            if index is None:
                return f"<msqrt>{_element(body, alphabet)}</msqrt>"
            return f"<mroot>{_element(body, alphabet)}{_element(index)}</mroot>"
        case Accent(base, kind) if kind in _ACCENTS:
            mark = f'<mo class="accent" stretchy="false">{_ACCENTS[kind]}</mo>'
            accent = "false" if kind == "vec" else "true"
            return f'<mover accent="{accent}">{_element(base, alphabet)}{mark}</mover>'
        case Styled(body, style) if style in _ALPHABETS:
            return _element(body, style)
        case Accent(body, look) | Styled(body, look):
            return f'<mrow style="{_STYLES[look]}">{_element(body, alphabet)}</mrow>'
        case Grid():
            return _grid(node)
        case Space(em):
            return _space(em)


def _row(items: tuple[Node, ...], continued: bool, alphabet: str = "") -> str:
    pieces = []
    for index, item in enumerate(items):
        if index:
            pieces.append(_space(gap) if (gap := gap_between(items[index - 1], item)) else "")
        elif isinstance(item, Unit) and continued and not item.tight:
            pieces.append(_space(0.22))
        if (
            isinstance(item, Op)
            and item.text in SIGNS
            and is_unary(items, index)
            and (index or not continued)
        ):
            pieces.append(_operator(item.text, "prefix"))
        else:
            pieces.append(_element(item, alphabet))
    return "".join(pieces)


def _text(text: str) -> str:
    # MathML drops spaces at the ends of a token.
    return escape(text, quote=False).replace(" ", "\N{NO-BREAK SPACE}")


def _space(em: float) -> str:
    return (
        f'<mspace width="{em:g}em"></mspace>'
        if em >= 0
        else f'<mspace style="margin-left:{em:g}em"></mspace>'
    )


def _identifier(text: str, upright: bool) -> str:
    if len(text) == 1 and (upright or "Α" <= text <= "Ω"):
        return f'<mi mathvariant="normal">{_text(text)}</mi>'
    return f"<mi>{_text(text)}</mi>"


def _operator(text: str, form: str) -> str:
    if text in LARGE_OPERATORS:
        return f'<mo class="large" form="prefix">{text}</mo>'
    if text == "≔":
        return '<mo form="infix" lspace="0.28em" rspace="0.28em">:=</mo>'
    if text == "×":
        # A browser sets it tighter than TeX does, which crowds the units beside it.
        return '<mo form="infix" lspace="0.22em" rspace="0.22em">×</mo>'
    if form == "prefix" or text in "([{|‖/" or (text in CLOSING_MARKS and text not in ",;"):
        return f'<mo stretchy="false" lspace="0" rspace="0">{_text(text)}</mo>'
    return f'<mo form="infix">{_text(text)}</mo>'


def _bracket(text: str, form: str, grows: bool) -> str:
    if not text:
        return ""
    size = 'class="large" stretchy="true"' if grows else 'stretchy="false"'
    return f'<mo {size} form="{form}" lspace="0" rspace="0">{_text(text)}</mo>'


def _script(node: Script, alphabet: str) -> str:
    sub = "" if node.sub is None else _element(node.sub)
    sup = "" if node.sup is None else _element(node.sup)
    base = _element(node.base, alphabet)
    if node.primes:
        # A font's prime is raised already, and as a superscript it would be a speck. It overhangs a subscript.
        primes = f'<mo class="prime" lspace="0.12em" rspace="0">{"′" * node.primes}</mo>'
        overhangs = sub and not sup and node.primes == 1
        primes = f'<mpadded width="0">{primes}</mpadded>' if overhangs else primes
        base = f"<mrow>{base}{primes}</mrow>"
    if not (sub or sup):
        return base
    stacked = node.base == Func("lim") or (
        isinstance(node.base, Op) and node.base.text in LARGE_OPERATORS - INTEGRALS
    )
    low, high = ("under", "over") if stacked else ("sub", "sup")
    tag = f"m{low if sub else ''}{high if sup else ''}"
    return f"<{tag}>{base}{sub}{sup}</{tag}>"


def _grid(node: Grid) -> str:
    def cell(index: int, item: Node) -> str:
        side = _CELL_ALIGNMENT[node.kind][index % 2]
        joined = node.kind == "aligned"
        body = _row(item.items if isinstance(item, Row) else (item,), joined and index % 2 == 1)
        # Chromium aligns maths in a cell only by the prefixed value.
        style = f"text-align:{side};text-align:-webkit-{side}" + (";padding-inline:0" if joined else "")
        return f'<mtd style="{style}">{body}</mtd>'

    rows = "".join(f"<mtr>{''.join(map(cell, range(len(cells)), cells))}</mtr>" for cells in node.rows)
    size = "" if node.kind == "matrix" else ' displaystyle="true"'
    return f"<mtable{size}>{rows}</mtable>"
