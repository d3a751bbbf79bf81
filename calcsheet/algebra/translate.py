"""From an author's tree to SymPy, with a stand-in for every known part so that its symbol comes back."""

from __future__ import annotations

from typing import Any

import sympy
from msgspec import Struct, field

from calcsheet.errors import AlgebraError
from calcsheet.model import expression as e
from calcsheet.units.compound import ONE, Amount, Compound, power

_FUNCTIONS = {
    **{name: getattr(sympy, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "atan2")},
    **{
        name: getattr(sympy, name) for name in ("sinh", "cosh", "tanh", "exp", "log", "sqrt", "cbrt", "floor")
    },
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "log10": lambda size: sympy.log(size) / sympy.log(10),
    "log2": lambda size: sympy.log(size) / sympy.log(2),
}
# The way back, for those that SymPy keeps as functions.
NAMES = {function: name for name, function in _FUNCTIONS.items() if isinstance(function, type)}


def applied(name: str, *sizes: Any) -> Any:
    if name not in _FUNCTIONS:
        raise AlgebraError(f"{name} cannot take an unknown", hint="solve for the unknown first")
    return _FUNCTIONS[name](*sizes)


def new_unknown(*, positive: bool) -> Any:
    return sympy.Dummy("x", positive=True) if positive else sympy.Dummy("x", real=True)


def is_open(expr: e.Expr) -> bool:
    return isinstance(expr.amount.size, sympy.Expr)


def is_small(size: Any) -> bool:
    """Tell an expression that can be multiplied out without growing beyond reason."""
    orders = [
        abs(part.exp) for part in size.atoms(sympy.Pow) if part.exp.is_Number and not part.base.is_Symbol
    ]
    return bool(sum(orders) <= 24 and size.count_ops() <= 400)


def terms_of(size: Any) -> list[tuple[float, dict[Any, float]]] | None:
    """Write a magnitude as a sum of numbers times powers of unknowns, lowest first, if it is one."""
    if not is_small(size):
        return None
    terms = []
    for term in sympy.Add.make_args(sympy.expand(size)):
        number, rest = term.as_independent(*term.free_symbols, as_Add=False)
        powers = {} if rest == 1 else rest.as_powers_dict()
        if not number.is_real or not all(
            base.is_Symbol and order.is_Number for base, order in powers.items()
        ):
            return None
        ordered = sorted(powers.items(), key=lambda pair: pair[0].dummy_index)
        terms.append((float(number), {base: float(order) for base, order in ordered}))
    return sorted(terms, key=lambda term: (sum(term[1].values()), [base.dummy_index for base in term[1]]))


class Translation(Struct):
    """`parts` says what each stand-in stands for."""

    parts: dict[Any, e.Expr] = field(default_factory=dict)

    def stand_in(self, expr: e.Expr) -> Any:
        size, unit = expr.amount
        whole = size == 0 or (unit is ONE and type(size) is int)
        if isinstance(expr, e.Constant) and expr.precision.exact and whole and not unit.reading:
            return sympy.Integer(size)
        if isinstance(expr, e.Pi):
            return sympy.pi
        for dummy, part in self.parts.items():
            if part is expr or (isinstance(expr, e.Name) and isinstance(size, int | float) and part == expr):
                return dummy
        sign = {"positive": True} if size > 0 else {"negative": True} if size < 0 else {"real": True}
        self.parts[dummy := sympy.Dummy("k", **sign)] = expr
        return dummy

    def _unit(self, unit: Compound) -> Any:
        return self.stand_in(e.Constant(Amount(1, power(unit, 1)), e.Precision(exact=True)))

    def of(self, expr: e.Expr) -> Any:
        """Translate a tree in which no name still hides an unknown."""
        if not is_open(expr):
            return self.stand_in(expr)
        match expr:
            case e.Unknown():
                self.parts.setdefault(expr.amount.size, expr)
                return expr.amount.size
            case e.Sum():
                return sympy.Add(
                    *(sign * self.of(term) for sign, term in zip(expr.signs, expr.terms, strict=True))
                )
            case e.Product():
                return sympy.Mul(*map(self.of, expr.factors))
            case e.Quotient():
                return self.of(expr.above) / self.of(expr.below)
            case e.Power():
                order = expr.exponent.amount.size
                halves = (
                    isinstance(expr.exponent, e.Constant | e.Quotient)
                    and isinstance(order, float)
                    and (6 * order).is_integer()
                )
                return self.of(expr.base) ** (
                    sympy.Rational(round(6 * order), 6) if halves else self.of(expr.exponent)
                )
            case e.Negative():
                return -self.of(expr.operand)
            case e.Call():
                return applied(expr.function, *map(self.of, expr.arguments))
            case e.NumberIn():
                return self.of(expr.operand) / self._unit(expr.unit)
            case e.WithUnit():
                return self.of(expr.operand) * self._unit(expr.amount.unit)
            case e.Convert():
                return self.of(expr.operand)
        raise AlgebraError("this expression cannot be rearranged")
