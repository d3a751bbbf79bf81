"""Print maths as one line of Unicode text.

A page groups by position: what is over the bar, under the root sign, in the exponent. A line cannot, so this
printer alone adds brackets, where the text would otherwise have two readings.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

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

_RAISED = str.maketrans("0123456789−-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_ROOTS = {"": "√", "2": "√", "3": "∛", "4": "∜"}
COMBINING = {
    "bar": "\u0304",
    "hat": "\u0302",
    "tilde": "\u0303",
    "dot": "\u0307",
    "ddot": "\u0308",
    "vec": "\u20d7",
    "overline": "\u0305",
    "underline": "\u0332",
}
SIGNS = frozenset("+−-±∓¬")
CLOSING_MARKS = frozenset(",;.!%′°)]}")
_OPENING_MARKS = frozenset("([{/")
_PRODUCTS = frozenset("×·⋅")
# As tall as a fraction, and not seen.
STRUT = Frac(Row(()), Row(()))
_PREFIXES = frozenset("Δδ∂φϕ")
_DIFFERENTIAL = Sym("d", upright=True)


def to_text(node: Node) -> str:
    match node:
        case Num(text) | Sym(text) | Text(text) | Op(text) | Func(text) | Raw(_, text):
            return text
        case Unit(body):
            return "".join(map(to_text, _flat(body)))
        case Row():
            return _row(tuple(_flat(node)))
        case Frac(above, below):
            return f"{_grouped(above, _is_numerator(above))}/{_grouped(below, _is_denominator(below, above))}"
        case Script(base, sub, sup, primes):
            return _grouped(base, _is_base(base)) + "′" * primes + _lowered(sub) + _raised(sup)
        case Fence(body, left, right):
            return left + to_text(body) + (right or ("}" if left == "{" else ""))
        case Root():
            return _root(node, followed=False)
        case Accent(base, kind):
            text = to_text(base)
            return text[0] + COMBINING[kind] + text[1:] if _is_letter(base) else f"{kind}({text})"
        case Styled(body, kind):
            return f"[{to_text(body)}]" if kind == "boxed" else to_text(body)
        case Grid(rows, kind):
            between = ", " if kind == "matrix" else " "
            return "; ".join(
                between.join(filter(None, (to_text(c).strip() for c in cells))) for cells in rows
            )
        case Space(em):
            return " " * (0 if em <= 0 else 1 if em < 1 else 2)


def _flat(node: Node) -> Iterator[Node]:
    """Give the items that stand side by side once nesting and styles, which text cannot show, are gone."""
    match node:
        case Row(items):
            for item in items:
                yield from _flat(item)
        case Styled(body, kind) if kind != "boxed":
            yield from _flat(body)
        case _:
            yield node


def _row(items: tuple[Node, ...]) -> str:
    line = ""
    for index, item in enumerate(items):
        before = items[index - 1] if index else None
        after = next((later for later in items[index + 1 : index + 3] if not _is_thin(later)), None)
        match item:
            case Frac() if _is_factor(before) or _is_factor(after) or _binds_tighter(before, after):
                text = f"({to_text(item)})"
            case Root():
                text = _root(item, followed=_is_factor(after) and not isinstance(after, Unit))
            case _:
                text = to_text(item)
        if line and not line.endswith(" ") and not text.startswith(" ") and _spaced(items, index):
            line += " "
        line += text
    return line


def _spaced(items: tuple[Node, ...], index: int) -> bool:
    """Say whether a space goes before this item."""
    if is_differential(items[index - 1]):
        return False
    match items[index - 1], items[index]:
        case (_, Unit(_, True) | Space()) | (Func() | Script(Func()), Fence()):
            return False
        case _, Op(mark) if mark in CLOSING_MARKS or mark == "/":
            return False
        case Op(mark), _ if mark in _OPENING_MARKS:
            return False
        case Op(mark), _ if mark in SIGNS:
            return not is_unary(items, index - 1)
        case Sym(letter), Sym() | Script(Sym()) | Accent():
            # φM and ΔT read as one name, whereas b h must not.
            return letter not in _PREFIXES
    return True


def is_differential(node: Node) -> bool:
    """Say whether this is the upright d of dx or d²y, which clings to what follows it."""
    return (node.base if isinstance(node, Script) and node.sub is None else node) == _DIFFERENTIAL


def is_unary(items: tuple[Node, ...], index: int) -> bool:
    """Say whether the sign at this index has nothing on its left to act upon."""
    before = next((item for item in reversed(items[:index]) if not _is_blank(item)), None)
    if isinstance(before, Op):
        return before.text in ",;" or before.text not in CLOSING_MARKS | {"|"}
    return before is None or isinstance(before, Func)


def _is_blank(node: Node) -> bool:
    return isinstance(node, Space) or node == STRUT


def _is_thin(node: Node) -> bool:
    return isinstance(node, Space) and node.em < 1


def _is_factor(node: Node | None) -> bool:
    return _is_thin(node) if isinstance(node, Space) else node is not None and not isinstance(node, Op)


def _binds_tighter(before: Node | None, after: Node | None) -> bool:
    return before in (Op("/"), Op("÷")) or after in (Op("/"), Op("!"), Op("%"), Op("°"))


def _is_letter(node: Node) -> bool:
    match node:
        case Sym(text) | Num(text) | Text(text):
            return len(text) == 1
        case Script(base) | Accent(base) | Styled(base) | Row((base,)):
            return _is_letter(base)
    return False


def _is_atom(node: Node) -> bool:
    match tuple(_flat(node)):
        case (Frac() | Grid(),):
            return False
        case (Unit() | Text() as only,):
            return not re.search(r"[/·\- ]", to_text(only))
        case (_,) | () | (Func(), Fence()):
            return True
    return False


def _is_base(node: Node) -> bool:
    match tuple(_flat(node)):
        case (Script(_, _, sup),):
            return sup is None
        case (Root(),) | (Func(), Fence()):
            return False
    return _is_atom(node)


def _is_numerator(node: Node) -> bool:
    items = tuple(_flat(node))
    sums = any(isinstance(item, Op) and item.text not in _PRODUCTS for item in items[1:])
    # "sin x/2" and "∑ x/n" would take the divisor in.
    open_ended = any(
        isinstance(item.base if isinstance(item, Script) else item, Func | Op)
        and to_text(item) not in _PRODUCTS | SIGNS
        and not (isinstance(item, Func) and isinstance(after, Fence))
        for item, after in pairwise(items)
    )
    last = items[-1] if items else None
    slashed = isinstance(last, Frac | Root) or (isinstance(last, Unit) and "/" in to_text(last))
    return not (sums or open_ended or slashed)


def _is_denominator(node: Node, above: Node) -> bool:
    match tuple(_flat(node)):
        case (Num(), Unit() as unit) | (Num(), Space(), Text() as unit):
            # "1 ft/12 in." is clear, but "1/12 in." is a twelfth of an inch.
            return _is_atom(unit) and not isinstance((None, *_flat(above))[-1], Num)
        case (first, Sym() | Script(Sym())) if first == _DIFFERENTIAL:
            return True
    return _is_atom(node)


def _grouped(node: Node, stands_alone: bool) -> str:
    return to_text(node) if stands_alone else f"({to_text(node)})"


def _lowered(sub: Node | None) -> str:
    if sub is None:
        return ""
    items = tuple(_flat(sub))
    named = all(isinstance(item, Sym | Num | Text) or item == Op(",") for item in items)
    text = "".join(map(to_text, items)) if named else to_text(sub)
    return f"_{text}" if text.isalnum() else f"_{{{text}}}"


def _raised(sup: Node | None) -> str:
    if sup is None:
        return ""
    text = to_text(sup)
    if re.fullmatch("[−-]?[0-9]+", text):
        return text.translate(_RAISED)
    if text in ("∘", "°"):
        return "°"
    return "^" + _grouped(sup, _is_atom(sup) and not isinstance(sup, Script))


def _root(node: Root, followed: bool) -> str:
    sign = _ROOTS.get("" if node.index is None else to_text(node.index))
    if sign is None and node.index is not None:
        return to_text(Script(node.body, sup=Frac(Num("1", "1"), node.index)))
    bare = isinstance(node.body, Fence) or (_is_base(node.body) and not followed)
    return f"{sign}{_grouped(node.body, bare)}"
