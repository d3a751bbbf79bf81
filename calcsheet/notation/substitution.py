"""The substitution: an author's tree rewritten so that its bare numbers give the result in its unit.

Like quantities are brought to one unit, and whatever conversion remains becomes a printed factor.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import TYPE_CHECKING, TypeAlias

import numpy
from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.model.expression import (
    Calculus,
    Call,
    Constant,
    Conversion,
    Convert,
    Expr,
    Extreme,
    Name,
    Negative,
    NumberIn,
    Opaque,
    Power,
    Precision,
    Product,
    Quotient,
    Series,
    Sum,
    Unknown,
    WithUnit,
    walk,
)
from calcsheet.model.functions import INVERSE, OF_A_NUMBER, TRIGONOMETRIC
from calcsheet.model.rounding import as_found
from calcsheet.units.compound import (
    DEGREE,
    ONE,
    RADIAN,
    Amount,
    Compound,
    Factors,
    is_difference,
    is_ratio,
    over,
    power,
    ratio,
    times,
    zero_of,
)
from calcsheet.units.factors import factors_between, goes_without_saying

if TYPE_CHECKING:
    from typing_extensions import TypeIs

# A rewritten tree, and the unit in which its bare numbers come out.
Planned: TypeAlias = tuple[Expr, Compound]
Value: TypeAlias = Constant | Name | Opaque | Extreme
_VALUES = frozenset((Constant, Name, Opaque, Extreme))

_UNITY = Amount(1, ONE)
_FACTOR = Precision(4)


def is_value(expr: Expr) -> TypeIs[Value]:
    """Tell a part that is substituted as one number."""
    return type(expr) in _VALUES


def _offset(expr: Expr, size: float, unit: Compound) -> Expr:
    if not (size := round(size, 9)):
        return expr
    term = Constant(Amount(abs(size), unit), Precision(exact=True))
    return Sum(expr.amount, (expr, term), (1, 1 if size > 0 else -1))


def _rewritable(planned: Planned, target: Compound) -> bool:
    """Tell whether a lone value can simply be written in the other unit, that unit being no clumsier."""
    expr, unit = planned
    plain = len(target.factors) <= max(2, len(unit.factors))
    return plain and is_value(expr) and goes_without_saying(unit, target)


def _in_degrees(expr: Expr, unit: Compound) -> bool:
    """Tell the mode of the calculator on which a line is keyed."""
    if unit.angle:
        return unit.scale != 1
    return any(node.amount.unit is DEGREE and is_value(node) for node in walk(expr))


class _Planner(Struct):
    """One attempt at the `whole` line and its unit, with the unit that it prefers for each dimension, and its cost."""

    whole: tuple[Expr, Compound]
    preferred: dict[Factors, Compound]
    seen: dict[Compound, None] = field(default_factory=dict)
    hoisted: list[Extreme | Calculus] = field(default_factory=list)
    cost: float = 0

    def into(self, planned: Planned, target: Compound, *, silently: bool = True) -> Expr:
        """Express a part in another unit."""
        expr, unit = planned
        if unit is target:
            return expr
        if unit.dimension != target.dimension:
            return expr  # a bare 0
        if len(target.factors) > len(unit.factors) and not unit.reading and ratio(unit, target) == 1:
            return expr  # 138 kip beside in.² × ksi needs no other name.
        if silently and _rewritable(planned, target) and is_value(expr):
            return self._converted(expr, target)
        if not (unit.reading or target.reading):
            return self._scaled(expr, unit, target)
        degree, other = power(unit, 1), power(target, 1)
        scale = ratio(degree, other)
        if unit.reading and target.reading:
            if scale < 1:
                return self._scaled(
                    _offset(expr, zero_of(unit) - zero_of(target) / scale, unit), degree, other
                )
            return _offset(self._scaled(expr, degree, other), zero_of(unit) * scale - zero_of(target), target)
        return _offset(self._scaled(_offset(expr, zero_of(unit), ONE), degree, other), -zero_of(target), ONE)

    def _scaled(self, expr: Expr, unit: Compound, target: Compound) -> Expr:
        factors = factors_between(unit, target)
        if not factors:
            return expr
        self.cost += len(factors)
        printed = (
            Conversion(_UNITY, factor, Precision(exact=True) if factor.exact else _FACTOR)
            for factor in sorted(factors, key=lambda factor: factor.below[1] is ONE)  # 100 % comes last
        )
        return Product(expr.amount, (*(expr.factors if isinstance(expr, Product) else (expr,)), *printed))

    def _converted(self, value: Value, target: Compound) -> Constant:
        size, unit = value.amount
        if isinstance(size, tuple):
            size = numpy.array(size)
        amount, precision = Amount(size, unit).to(target), value.precision
        if amount.size is not size:
            if precision.exact:
                precision = as_found(amount.size, precision.digits)
                self.cost += 0 if precision.exact else 0.1
            else:
                precision = precision if precision.decimals is None else Precision(precision.digits)
                # A reader can find a result again only if its digits have not changed.
                self.cost += 0 if math.log10(ratio(unit, target)).is_integer() else 0.35
            self.cost += 0.3 if isinstance(value, Constant) else 0
        return Constant(amount, precision)

    def _value(self, value: Value) -> Planned:
        unit = value.amount.unit
        if unit is ONE:
            return value, unit
        self.seen[unit] = None
        target = self.preferred.get(unit.dimension, unit) if self.preferred and not unit.reading else unit
        if target is not unit and goes_without_saying(unit, target):
            return self._converted(value, target), target
        return value, unit

    def _operand(self, expr: Expr) -> Planned:
        """Plan a factor, in which 5 % is 0.05."""
        planned = self.plan(expr)
        if planned[1].dimension or not (is_ratio(planned[1]) and is_ratio(expr.amount.unit)):
            return planned
        return self.into(planned, ONE), ONE

    def _pinned(self, expr: Expr, unit: Compound) -> Expr:
        """Plan a part whose unit the author has fixed, apart from the rest of the line."""
        inner = _best(expr, unit, (expr, unit) if unit.angle else self.whole, silently=True)
        self.hoisted += inner.hoisted
        return inner.expr

    def _sum(self, expr: Sum, want: Compound | None) -> Planned:
        terms = [self.plan(term) for term in expr.terms]
        if not terms[0][1].reading and all(unit is terms[0][1] for _, unit in terms):
            return Sum(expr.amount, tuple(term for term, _ in terms), expr.signs), terms[0][1]
        units = list(dict.fromkeys(unit for _, unit in terms if unit.dimension == expr.amount.unit.dimension))
        readings = [unit for unit in units if unit.reading]
        result = expr.amount.unit
        if readings and (result.reading or is_difference(result)):
            scale = result if result.reading else readings[0]
            written = (self.into(term, scale if term[1].reading else power(scale, 1)) for term in terms)
            return Sum(expr.amount, tuple(written), expr.signs), scale if result.reading else power(scale, 1)
        if want is None or want.reading or want.dimension != result.dimension:
            want = None

        def effort(target: Compound) -> int:
            total = len(factors_between(target, want)) if want else 0
            for term in terms:
                if term[1] in units and not _rewritable(term, target):
                    total += len(factors_between(term[1], target))
            return total

        target = result if readings else units[0]
        if len(units) > 1 and not readings:
            units.sort(key=lambda unit: (unit is not result, len(unit.factors)))
            target = min([want, *units] if want else units, key=effort)
        return Sum(expr.amount, tuple(self.into(term, target) for term in terms), expr.signs), target

    def _call(self, expr: Call, want: Compound | None) -> Planned:
        name, arguments = expr.function, expr.arguments
        if name in TRIGONOMETRIC:
            angle = arguments[0]
            while type(angle) is Convert:
                angle = angle.operand
            inner, unit = self.plan(angle)
            if unit.angle == 1 and unit.scale < 1:
                return Call(expr.amount, f"{name}°", (self.into((inner, unit), DEGREE),)), ONE
            if unit is ONE and is_value(inner):
                inner, unit = Constant(Amount(inner.amount.size, RADIAN), inner.precision), RADIAN
            return Call(expr.amount, name, (self.into((inner, unit), RADIAN if unit.angle else ONE),)), ONE
        if name in OF_A_NUMBER or name in ("ceil", "floor"):
            unit = expr.amount.unit
            return Call(expr.amount, name, tuple(self._pinned(part, unit) for part in arguments)), unit
        planned = [self._operand(argument) for argument in arguments]
        first = planned[0][1]
        if name in INVERSE or name == "phase":
            unit = first if name in ("atan2", "phase") else ONE
            if name == "atan2" and not unit.dimension:
                unit = planned[1][1]
            written = tuple(self.into(part, unit) for part in planned)
            if _in_degrees(*self.whole):
                return Call(expr.amount, f"{name}°", written), DEGREE
            return Call(expr.amount, name, written), RADIAN
        exponent = {"sqrt": 1 / 2, "cbrt": 1 / 3, "inv": -1}.get(name, 1)
        if name == "det":
            exponent = len(arguments[0].amount.size)
        if name in ("sqrt", "cbrt"):
            planned = [self._rooted(planned[0], exponent, expr.amount.unit, want)]
        unit = planned[0][1] if exponent == 1 else power(planned[0][1], exponent)
        if len(planned) == 2:
            unit = times(unit, planned[1][1])
        return Call(expr.amount, name, tuple(part for part, _ in planned)), unit

    def _rooted(self, base: Planned, exponent: float, result: Compound, want: Compound | None) -> Planned:
        """Convert under a root, where the factors are whole, and not outside it, where they would not be."""
        goal = want if want is not None and want.dimension == result.dimension and not want.reading else None
        outside = power(base[1], exponent)
        if all(order == int(order) for _, order in outside.factors):
            return base
        unit = power(goal or result, 1 / exponent)
        if unit.dimension != base[1].dimension or not base[1].dimension:
            unit = ONE if not base[1].dimension else base[1]
        return self.into(base, unit), unit

    def plan(self, expr: Expr, want: Compound | None = None) -> Planned:
        """Rewrite a part. `want` is the unit that its value will be needed in, where that is known."""
        if type(expr) is Name:
            return self._value(expr) if expr.form is None else self.plan(expr.form, want)
        if type(expr) is Constant or type(expr) is Opaque:
            return self._value(expr)
        match expr:
            case Product():
                factors, unit = [], ONE
                for factor in expr.factors:
                    written, own = self._operand(factor)
                    factors.append(written)
                    unit = times(unit, own)
                return Product(expr.amount, tuple(factors)), unit
            case Quotient():
                (above, top), (below, bottom) = self._operand(expr.above), self._operand(expr.below)
                return Quotient(expr.amount, above, below), over(top, bottom)
            case Sum():
                return self._sum(expr, want)
            case Power():
                exponent = self._pinned(expr.exponent, ONE)
                base = self._operand(expr.base)
                if expr.amount.unit is ONE and not expr.base.amount.unit.dimension:
                    return Power(expr.amount, self.into(base, ONE), exponent), ONE
                order = float(expr.exponent.amount.to(ONE).size)
                base = self._rooted(base, order, expr.amount.unit, want) if order != int(order) else base
                return Power(expr.amount, base[0], exponent), power(base[1], order)
            case Negative():
                operand, unit = self.plan(expr.operand, want)
                return Negative(expr.amount, operand), unit
            case Call():
                return self._call(expr, want)
            case Convert():
                return self._pinned(expr.operand, expr.amount.unit), expr.amount.unit
            case NumberIn():
                return NumberIn(expr.amount, self._pinned(expr.operand, expr.unit), expr.unit), ONE
            case WithUnit():
                self.seen[expr.amount.unit] = None
                return replace(expr, operand=self._pinned(expr.operand, ONE)), expr.amount.unit
            case Series():
                return self.plan(expr.expanded, want)
            case Extreme():
                self.hoisted.append(expr)
                return self._value(expr)
            case Calculus():
                self.hoisted.append(expr)
                return self.plan(expr.worked, want)
            case Unknown():
                return expr, expr.amount.unit
        if isinstance(expr.amount.size, float) and expr.amount.unit is ONE:
            return expr, ONE
        return self._value(Constant(expr.amount, as_found(expr.amount.size, 3)))


class Substitution(Struct, frozen=True):
    """The rewritten tree, and the parts that are worked on lines of their own before it."""

    expr: Expr
    hoisted: tuple[Extreme | Calculus, ...]


@lru_cache(maxsize=1024)
def _rivals(units: tuple[Compound, ...]) -> list[list[Compound]]:
    """Group the units of a line that share a dimension."""
    groups: dict[Factors, list[Compound]] = {}
    for unit in units:
        if unit.dimension and not unit.reading:
            groups.setdefault(unit.dimension, []).append(unit)
    return [group for group in groups.values() if len(group) > 1]


def _best(expr: Expr, unit: Compound, whole: tuple[Expr, Compound], *, silently: bool) -> Substitution:
    def attempt(preferred: dict[Factors, Compound]) -> tuple[_Planner, Expr]:
        planner = _Planner(whole, preferred)
        return planner, planner.into(planner.plan(expr, unit), unit, silently=silently)

    planner, written = attempt({})
    for units in _rivals(tuple(planner.seen)):
        attempts = [attempt({**planner.preferred, each.dimension: each}) for each in units]
        planner, written = min(attempts, key=lambda tried: tried[0].cost)
    return Substitution(written, tuple(planner.hoisted))


def substitution(expr: Expr, unit: Compound, *, silently: bool = False) -> Substitution:
    """Rewrite `expr` so that its numbers come out in `unit`. A lone value shows its factor, unless `silently`."""
    while type(expr) is Convert:
        expr = expr.operand
    return _best(expr, unit, (expr, unit), silently=silently)
