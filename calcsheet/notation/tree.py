"""Maths as it looks. Steps are built into this tree, LaTeX is read into it, and every printer starts from it.

The tree holds Unicode (φ, ×, ≤), never macros. Printers add no brackets and drop none: a `Fence` is there
exactly where the page has one.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

from msgspec import Struct


class Num(Struct, frozen=True, cache_hash=True, gc=False):
    """Digits with no sign. `text` is as printed (57,000 or 0,85); `plain` is as Python reads it."""

    text: str
    plain: str


class Sym(Struct, frozen=True, cache_hash=True, gc=False):
    """One letter (f, φ, ℓ, π, ∞), or a word that stands for one quantity (metal, min), which is upright."""

    text: str
    upright: bool = False


class Text(Struct, frozen=True, cache_hash=True, gc=False):
    """Upright text, printed character for character, spaces included."""

    text: str


class Op(Struct, frozen=True, cache_hash=True, gc=False):
    """An operator, relation, large operator (∑, ∫) or mark. A sign at the start of a row is unary."""

    text: str


class Func(Struct, frozen=True, cache_hash=True, gc=False):
    """A function's name, set upright: sin, ln, max. Its argument is the next item of the row.

    `degrees` does not show: it is the mode that a calculator must be in.
    """

    name: str
    degrees: bool = False


class Unit(Struct, frozen=True, cache_hash=True, gc=False):
    """A unit, made of `Text` and of `Script` on `Text`: kip·ft, in.². A gap precedes it, unless `tight` (30°)."""

    body: Node
    tight: bool = False


class Row(Struct, frozen=True, cache_hash=True, gc=False):
    """Items side by side. A row within a row looks no different, but a line is not broken inside it."""

    items: tuple[Node, ...]


class Frac(Struct, frozen=True, cache_hash=True, gc=False):
    above: Node
    below: Node


class Script(Struct, frozen=True, cache_hash=True, gc=False):
    base: Node
    sub: Node | None = None
    sup: Node | None = None
    primes: int = 0


class Fence(Struct, frozen=True, cache_hash=True, gc=False):
    """Brackets that grow with their body: ( [ { | ‖ ⌈ ⌊ ⟨ and their partners, or "" for none on that side."""

    body: Node
    left: str = "("
    right: str = ")"


class Root(Struct, frozen=True, cache_hash=True, gc=False):
    body: Node
    index: Node | None = None


AccentKind = Literal["bar", "hat", "tilde", "dot", "ddot", "vec", "overline", "underline"]


class Accent(Struct, frozen=True, cache_hash=True, gc=False):
    base: Node
    kind: AccentKind


StyleKind = Literal["bold", "calligraphic", "blackboard", "cancel", "boxed"]


class Styled(Struct, frozen=True, cache_hash=True, gc=False):
    body: Node
    kind: StyleKind


class Grid(Struct, frozen=True, cache_hash=True, gc=False):
    """Rows of cells, with no brackets of their own: centred (matrix), left (cases) or right-left (aligned)."""

    rows: tuple[tuple[Node, ...], ...]
    kind: Literal["matrix", "cases", "aligned"] = "matrix"


class Space(Struct, frozen=True, cache_hash=True, gc=False):
    em: float


class Raw(Struct, frozen=True, cache_hash=True, gc=False):
    """A macro or environment that the reader does not know, with its arguments. Only LaTeX can print it."""

    name: str
    latex: str


Node: TypeAlias = (
    Num
    | Sym
    | Text
    | Op
    | Func
    | Unit
    | Row
    | Frac
    | Script
    | Fence
    | Root
    | Accent
    | Styled
    | Grid
    | Space
    | Raw
)

RELATIONS = frozenset("=≠<>≤≥≈≡∝∼≅≪≫⇒⇐⇔→←↔∈∉∴≔")


def row(*items: Node) -> Node:
    """Set items side by side; a single item stands for itself."""
    return items[0] if len(items) == 1 else Row(items)


def items_of(node: Node) -> tuple[Node, ...]:
    return node.items if isinstance(node, Row) else (node,)


def children(node: Node) -> tuple[Node, ...]:
    """Give the nodes directly inside this one, in reading order."""
    match node:
        case Row(items):
            return items
        case Frac(above, below):
            return (above, below)
        case Script(base, sub, sup):
            return tuple(part for part in (base, sub, sup) if part is not None)
        case Root(body, index):
            return (body,) if index is None else (index, body)
        case Unit(body) | Fence(body) | Styled(body) | Accent(body):
            return (body,)
        case Grid(rows):
            return tuple(cell for cells in rows for cell in cells)
    return ()
