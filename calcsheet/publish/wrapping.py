"""Cut maths into pieces that a browser can wrap, since it will not break a line inside <math>.

Each level is a box that moves whole to the next line if it can, and wraps within itself only if it must. So
a line breaks at = before +, and at + before ×, at whatever width the reader's screen has.
"""

from collections.abc import Sequence
from functools import lru_cache
from html import escape
from itertools import pairwise

from msgspec.structs import replace

from calcsheet.notation.mathml import to_mathml
from calcsheet.notation.text import SIGNS, STRUT, is_unary, to_text
from calcsheet.notation.tree import (
    RELATIONS,
    Fence,
    Frac,
    Func,
    Node,
    Op,
    Root,
    Row,
    Script,
    Space,
    Unit,
    items_of,
    row,
)
from calcsheet.notation.typst import is_tall
from calcsheet.publish.widths import width

# The ems that are left for working on a small phone, after the margins and the symbol.
_PHONE = 14.5
# And those that are left inside a brace of cases, to which sums and products are cut.
_CASE = 11
_JUXTAPOSED, _NEVER = 3, 4


@lru_cache(maxsize=16384)
def wrapping(node: Node, *, display: bool = True) -> str:
    """Give HTML for maths. What is too wide and cannot be cut, such as a matrix, scrolls."""
    return _pieces(items_of(node), display, continued=False)


def _pieces(items: Sequence[Node], display: bool, continued: bool) -> str:
    whole = Row(tuple(items))
    ems = width(whole, hand=False)
    joints = {index: _tightness(items, index) for index in range(1, len(items))}
    loosest = min(joints.values(), default=_NEVER)
    if ems <= (_CASE if display and loosest < _JUXTAPOSED else _PHONE):
        return to_mathml(whole, display=display, continued=continued)
    at = max(range(len(items)), key=lambda index: width(items[index], hand=False))
    # A factor left alone above its long bracket would be read as the result.
    beside_long = ems - width(items[at], hand=False) < _PHONE / 2
    if loosest < (_JUXTAPOSED if beside_long else _NEVER):
        edges = [0, *(index for index, tightness in joints.items() if tightness == loosest), len(items)]
        parts = (_pieces(items[start:end], display, continued or start > 0) for start, end in pairwise(edges))
        hangs = " hangs" if loosest and isinstance(items[0], Op) and items[0].text in RELATIONS else ""
        return f'<span class="wraps{hangs}">{"".join(parts)}</span>'
    if opened := _opened(items[at]):
        return _pieces([*items[:at], *opened, *items[at + 1 :]], display, continued)
    if ruled := _ruled(items[at], display):
        before, after = (
            to_mathml(Row(tuple(side)), display=display, continued=carries) if side else ""
            for side, carries in ((items[:at], continued), (items[at + 1 :], True))
        )
        return f'<span class="joined">{before}{ruled}{after}</span>'
    return f'<span class="wide">{to_mathml(whole, display=display, continued=continued)}</span>'


def _tightness(items: Sequence[Node], index: int) -> int:
    match items[index - 1], items[index]:
        case Op(before), Op(sign) if before in RELATIONS and sign in RELATIONS:
            return _NEVER
        case _, Op(sign) if sign in RELATIONS:
            return 0
        case _, Op(sign) if sign in SIGNS:
            return _NEVER if is_unary(tuple(items), index) else 1
        case _, Space() | Unit():
            return _NEVER
        case (Op("," | ";") | Space(), _) | (_, Op("×" | "·" | "÷")):
            return 2
        case (Op() | Func() | Script(Op() | Func()), _) | (_, Op()):
            return _NEVER
    return _JUXTAPOSED


def _opened(node: Node) -> list[Node]:
    """Give the same marks as several items, a bracket riding on its nearest term."""
    match node:
        case Row(items):
            return list(items)
        case Script(Fence() as base) if pieces := _opened(base):
            return [*pieces[:-1], replace(node, base=pieces[-1])]
        case Fence(body, left, right):
            inside = list(items_of(body))
            while len(inside) == 1 and (deeper := _opened(inside[0])):
                inside = deeper
            joints = [index for index in range(1, len(inside)) if _tightness(inside, index) < _NEVER]
            if joints:
                first, last = joints[0], joints[-1] + isinstance(inside[joints[-1]], Op)
                head, tail = inside[:first], inside[last:]
                # The two brackets grow alike, whichever term each rides on.
                strut = [STRUT] if is_tall(body) else []
                return [
                    *([Fence(row(*strut, *head), left, "")] if left else head),
                    *inside[first:last],
                    *([Fence(row(*tail, *strut), "", right)] if right else tail),
                ]
    return []


def _ruled(node: Node, display: bool) -> str:
    """Draw a fraction's bar or a root's sign with the style sheet, so that what it holds can wrap."""
    match node:
        case Frac(above, below):
            kind = "fraction"
            inside = "".join(
                f'<span class="{side}">{wrapping(part, display=display)}</span>'
                for side, part in (("above", above), ("below", below))
            )
        case Root(body, None):
            kind, inside = "root", wrapping(body, display=display)
        case _:
            return ""
    return f'<span class="{kind}" role="math" aria-label="{escape(to_text(node))}">{inside}</span>'
