"""An expression as the author wrote it, with the value of every part."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from msgspec import Struct

from calcsheet.units.compound import Amount, Compound
from calcsheet.units.factors import Factor


class Symbol(NamedTuple):
    """A Python name, any LaTeX that stands in for it, and further subscripts such as the 2 of x[2]."""

    name: str
    latex: str = ""
    index: tuple[str, ...] = ()  # type: ignore[assignment]


class Precision(NamedTuple):
    """How a number is written: to `digits` significant figures, to `decimals` places, or as `typed`.

    An `exact` number is one that was given, not computed, so every digit of it is written. With `zeros`,
    a number that happens to end early is still written to its last place.
    """

    digits: int = 3
    decimals: int | None = None
    typed: str = ""
    exact: bool = False
    zeros: bool = False


class Constant(Struct, frozen=True):
    """A value with no symbol: a typed number with its unit, or something that cannot be typeset."""

    amount: Amount
    precision: Precision


class Name(Struct, frozen=True):
    """A variable. `origin` is the serial of the step that set it.

    One that holds unknowns has a `form`, with the known parts worked out, and the `definition` that it was given.
    """

    amount: Amount
    precision: Precision
    symbol: Symbol
    origin: int | None = None
    form: Expr | None = None
    definition: Expr | None = None


class Unknown(Struct, frozen=True):
    amount: Amount
    symbol: Symbol


class Pi(Struct, frozen=True):
    amount: Amount


class Sum(Struct, frozen=True):
    """Terms with their signs, 1 or -1. The first sign is always 1."""

    amount: Amount
    terms: tuple[Expr, ...]
    signs: tuple[int, ...]


class Product(Struct, frozen=True):
    amount: Amount
    factors: tuple[Expr, ...]


class Quotient(Struct, frozen=True):
    amount: Amount
    above: Expr
    below: Expr


class Power(Struct, frozen=True):
    amount: Amount
    base: Expr
    exponent: Expr


class Negative(Struct, frozen=True):
    amount: Amount
    operand: Expr


class Call(Struct, frozen=True):
    """A function in `model.functions`, which has its own notation and can be keyed into a calculator."""

    amount: Amount
    function: str
    arguments: tuple[Expr, ...]


class Opaque(Struct, frozen=True):
    """Any other function: the formula names it, and the substitution has its value."""

    amount: Amount
    precision: Precision
    symbol: Symbol
    arguments: tuple[Expr, ...]


class Extreme(Struct, frozen=True):
    """The largest or smallest of some cases, in the unit in which they are all shown."""

    amount: Amount
    precision: Precision
    function: Literal["max", "min"]
    cases: tuple[Expr, ...]
    governs: int


class Series(Struct, frozen=True):
    """Σ of a `pattern`, and the sum written out."""

    amount: Amount
    pattern: Expr
    expanded: Expr


class Listing(Struct, frozen=True):
    """A list. From a comprehension, its items share a `pattern`."""

    amount: Amount
    items: tuple[Expr, ...]
    pattern: Expr | None = None


class Convert(Struct, frozen=True):
    """`operand.to(unit)`, the unit being that of `amount`."""

    amount: Amount
    operand: Expr


class NumberIn(Struct, frozen=True):
    """`operand / unit`: the bare number that an empirical formula wants."""

    amount: Amount
    operand: Expr
    unit: Compound


class WithUnit(Struct, frozen=True):
    """A bare number given the unit of `amount`. An `empirical` formula leaves that unit unsaid."""

    amount: Amount
    operand: Expr
    empirical: bool


class Conversion(Struct, frozen=True):
    """A printed conversion factor. Only the working has these; an author's tree does not."""

    amount: Amount
    factor: Factor
    precision: Precision


class Calculus(Struct, frozen=True):
    """A derivative or an integral of `operand`, and the `worked` expression that equals it.

    A definite integral has `bounds`, and its `antiderivative` unless it was found numerically.
    """

    amount: Amount
    kind: Literal["derivative", "integral"]
    operand: Expr
    variable: Unknown
    worked: Expr
    order: int = 1
    bounds: tuple[Expr, Expr] | None = None
    antiderivative: Expr | None = None


class Comparison(Struct, frozen=True):
    """A chain of relations (<, ≤, =, ≠, ≥, >), as far as Python evaluated it."""

    amount: Amount
    sides: tuple[Expr, ...]
    relations: tuple[str, ...]


class Logic(Struct, frozen=True):
    """`and`, `or` or `not`, with the operands that Python evaluated."""

    amount: Amount
    word: Literal["and", "or", "not"]
    operands: tuple[Expr, ...]


Expr: TypeAlias = (
    Constant
    | Name
    | Unknown
    | Pi
    | Sum
    | Product
    | Quotient
    | Power
    | Negative
    | Call
    | Opaque
    | Extreme
    | Series
    | Listing
    | Convert
    | NumberIn
    | WithUnit
    | Conversion
    | Calculus
    | Comparison
    | Logic
)

_PARTS = {
    Sum: lambda node: node.terms,
    Product: lambda node: node.factors,
    Quotient: lambda node: (node.above, node.below),
    Power: lambda node: (node.base, node.exponent),
    Extreme: lambda node: node.cases,
    Series: lambda node: (node.expanded,),
    Listing: lambda node: node.items,
    Calculus: lambda node: (node.worked,),
    Comparison: lambda node: node.sides,
    Logic: lambda node: node.operands,
    **dict.fromkeys((Call, Opaque), lambda node: node.arguments),
    **dict.fromkeys((Negative, Convert, NumberIn, WithUnit), lambda node: (node.operand,)),
}


def parts(expr: Expr) -> tuple[Expr, ...]:
    """Give the expressions from which this one's value was computed."""
    get = _PARTS.get(type(expr))
    return get(expr) if get else ()  # type: ignore[no-untyped-call]


def walk(expr: Expr) -> Iterator[Expr]:
    """Visit an expression and all its parts, in the author's order."""
    pending = [expr]
    while pending:
        node = pending.pop()
        yield node
        if get := _PARTS.get(type(node)):
            pending += get(node)[::-1]  # type: ignore[no-untyped-call]
