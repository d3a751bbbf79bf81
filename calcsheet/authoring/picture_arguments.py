"""Checking what a picture's verb is given, and pairing each value with the problem's symbol for it."""

from __future__ import annotations

import math
from typing import Any, Literal

from calcsheet import limits
from calcsheet.authoring import frame
from calcsheet.authoring.results import Usage
from calcsheet.errors import LimitError, ProblemError, UnitError
from calcsheet.figures.image import WIDEST
from calcsheet.model.expression import Constant, Name, Precision, Symbol, Unknown
from calcsheet.model.pictures import Value
from calcsheet.units.compound import ONE, Amount, Compound, is_ratio, named, split
from calcsheet.units.spelling import read_unit, unit_text

Kind = Literal["length", "force", "force per length", "moment", "plain number"]

_LENGTH, _FORCE = read_unit("m"), read_unit("N")
_UNITS: dict[Kind, Compound] = {
    "length": _LENGTH,
    "force": _FORCE,
    "force per length": read_unit("N/m"),
    "moment": read_unit("N*m"),
    "plain number": ONE,
}
_POINT = 0.0254 / 72
_SMALLEST, _LARGEST = 1e-100, 1e100


def is_unknown(size: Any) -> bool:
    return bool(getattr(size, "free_symbols", None))


def number(size: Any, what: str) -> float:
    """Take one finite real number."""
    try:
        if isinstance(size, str | bytes | bool | complex) or getattr(size, "shape", None):
            raise TypeError
        real = float(size)
    except OverflowError:
        real = math.inf
    except (TypeError, ValueError):
        found = "holds an unknown" if is_unknown(size) else f"is {size!r:.40}"
        raise ProblemError(f"{what} must be one real number, but it {found}") from None
    if not abs(real) < _LARGEST:
        raise ProblemError(f"{what} is {real:g}, which cannot be drawn")
    return real if abs(real) > _SMALLEST else 0.0


def described(unit: Compound) -> str:
    return "has no unit" if unit is ONE else f"is in {unit_text(unit)}"


def unit_for(given: Any, kind: Kind, what: str) -> Compound:
    unit = read_unit(given) if isinstance(given, str) else split(given).unit
    if unit.dimension != _UNITS[kind].dimension:
        raise UnitError(f"{what} must be a {kind}, but it {described(unit)}")
    return unit


def value_of(given: Any, kind: Kind, what: str, symbol: str = "", *, unknown: bool = False) -> Value:
    """Take a quantity of one kind. `symbol` names it where the problem does not."""
    size, unit = split(given)
    own = _variable(given, symbol)
    name = own.symbol if own else Symbol(symbol) if symbol else None
    if unknown and is_unknown(size):
        unit_for(given, kind, what)
        factor, rest = size.as_coeff_Mul()
        running = frame.CURRENT.get()
        if own is None and running and rest in running.run.unknowns:
            return Value(Amount(float(factor), unit), running.run.unknowns[rest].symbol, known=False)
        return Value(Amount(math.copysign(1, factor), unit), name, known=False)
    real = number(size, what)
    if unit is ONE and not real:
        return Value(Amount(0.0, _UNITS[kind]))
    amount = Amount(real, unit_for(given, kind, what))
    if isinstance(own, Name):
        return Value(amount, name, precision=own.precision)
    return Value(amount if _is_usual(unit) else tidied(amount, "M"), name)


def tidied(amount: Amount, name: str) -> Amount:
    """Give an amount in the unit that a result of that name would take at this point of the problem."""
    running = frame.CURRENT.get()
    usage = running.run.usage if running else Usage()
    return usage.shown(Constant(amount, Precision()), name, settled=False)


def _variable(given: Any, usual: str) -> Name | Unknown | None:
    """Find the variable that holds a value. After `h = b` two do, and the one with the `usual` name is taken."""
    symbol, running = frame.name_of(given), frame.CURRENT.get()
    if symbol is None or running is None:
        return None
    held = [binding.traced[0] for binding in running.known.values() if binding.value is given]
    variables = [expr for expr in held if isinstance(expr, Name | Unknown)]
    return next((expr for expr in variables if expr.symbol.name == usual), variables[0])


def _is_usual(unit: Compound) -> bool:
    """Tell kip/ft and klf from what arithmetic leaves behind, such as in²·pcf."""
    if len(unit.factors) <= 1:
        return bool(unit.dimension) or unit is ONE or is_ratio(unit)
    kinds = sorted(named(name).dimension for name, order in unit.factors if abs(order) == 1)
    return len(unit.factors) == 2 and kinds == sorted((_FORCE.dimension, _LENGTH.dimension))


def length_of(given: Any, what: str, symbol: str = "", *, unknown: bool = False) -> Value:
    value = value_of(given, "length", what, symbol, unknown=unknown)
    if value.amount.size <= 0:
        raise ProblemError(f"{what} must be more than zero, but it is {spoken(value)}")
    return value


def spoken(value: Value) -> str:
    size, unit = value.amount
    return f"{size:g} {unit_text(unit)}".strip() if size else "0"


def text_of(given: Any, what: str) -> str:
    if not isinstance(given, str):
        raise ProblemError(f"{what} must be text, not {given!r:.40}")
    if len(given) > limits.TYPED_CHARACTERS:
        raise LimitError(f"{what} is longer than the limit of {limits.TYPED_CHARACTERS} characters")
    return " ".join(given.encode(errors="replace").decode().split())


def symbol_of(given: Any, what: str) -> Symbol:
    """Take a name as a problem would spell it ("w_D"), or LaTeX between dollar signs."""
    text = text_of(given, what)
    if len(text) > 2 and text[0] == text[-1] == "$":
        return Symbol("_", text[1:-1])
    if not text.isidentifier():
        raise ProblemError(
            f"{what} must be a name such as 'w_D', or LaTeX between dollar signs, not {text!r}",
            hint="for words, use a label",
        )
    return Symbol(text)


def width_of(given: Any) -> float | None:
    """Take a length on paper, or a share of the widest picture. Give it in points."""
    if given is None:
        return None
    if split(given).unit.dimension:
        return min(length_of(given, "width").base / _POINT, WIDEST)
    share = value_of(given, "plain number", "width").base
    if not 0 < share <= 1:
        raise ProblemError(f"width must be a length such as 3 * inch, or a share from 0 to 1, not {share:g}")
    return share * WIDEST


def within_limit(count: int, what: str) -> None:
    if count > limits.PICTURE_PARTS:
        raise LimitError(f"a picture can show at most {limits.PICTURE_PARTS} {what}, not {count:,}")
