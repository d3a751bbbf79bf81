"""Rebuilding a tree that holds unknowns, with the same arithmetic that built it, so its units stay right."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any

import sympy

from calcsheet.algebra.translate import NAMES, is_open
from calcsheet.authoring import operators
from calcsheet.authoring.functions import BY_NAME
from calcsheet.authoring.tracing import Traced, revived, typed
from calcsheet.errors import AlgebraError
from calcsheet.model import expression as e
from calcsheet.units.compound import ONE, Amount


def kept(expr: e.Expr) -> Traced:
    return expr, revived(expr.amount)


def is_zero(traced: Traced) -> bool:
    return (
        isinstance(traced[0], e.Constant) and traced[0].amount.size == 0 and not traced[0].amount.unit.reading
    )


def signed_sum(terms: Iterable[tuple[int, Traced]], *, tidy: bool = True) -> Traced:
    """Add terms up. A `tidy` sum has no zeros, and starts with a term that is added."""
    pending = [term for term in terms if not (tidy and is_zero(term[1]))] or [(1, typed(0))]
    first = next((index for index, (sign, _) in enumerate(pending) if sign > 0), 0) if tidy else 0
    sign, total = pending.pop(first)
    total = total if sign > 0 else operators.negative(total)
    for sign, term in pending:
        total = operators.add(total, term, sign)
    return total


def product(factors: Iterable[Traced]) -> Traced:
    pending = list(factors)
    return reduce(operators.multiply, pending) if pending else typed(1)


def rebuilt(
    expr: e.Expr,
    values: Mapping[Any, Traced],
    known: Callable[[e.Expr], Traced] = kept,
    defined: Callable[[e.Expr], bool] = lambda _: False,
) -> Traced:
    """Work a tree again with `values` for its unknowns.

    Names that hide unknowns give way to their forms, or to those of their definitions that `defined` accepts.
    """
    if not is_open(expr):
        return known(expr)

    def again(part: e.Expr) -> Traced:
        return rebuilt(part, values, known, defined)

    def gathered(parts: list[Traced], join: Callable[[list[Traced]], Traced]) -> list[Traced]:
        plain = [part for part in parts if not is_open(part[0])]
        if known is kept or len(plain) < 2:
            return parts
        return [known(join(plain)[0]), *(part for part in parts if is_open(part[0]))]

    match expr:
        case e.Unknown():
            return values.get(expr.amount.size) or kept(expr)
        case e.Name() if expr.form is not None:
            return again(expr.definition if expr.definition and defined(expr.definition) else expr.form)
        case e.Sum():
            return signed_sum(zip(expr.signs, map(again, expr.terms), strict=True), tidy=False)
        case e.Product():
            return product(gathered(list(map(again, expr.factors)), product))
        case e.Quotient():
            return operators.divide(again(expr.above), again(expr.below))
        case e.Power():
            exponent = (
                kept(expr.exponent)
                if isinstance(expr.exponent, e.Quotient) and not is_open(expr.exponent)
                else again(expr.exponent)
            )
            return operators.power(again(expr.base), exponent)
        case e.Negative():
            return operators.negative(again(expr.operand))
        case e.Call():
            return BY_NAME[expr.function](*map(again, expr.arguments))
        case e.NumberIn():
            return operators.number_in(again(expr.operand), expr.unit)
        case e.WithUnit():
            return operators.multiply(again(expr.operand), operators.unit_leaf(expr.amount.unit))
        case e.Convert() | e.Series() | e.Calculus():
            return again(e.parts(expr)[0])
    raise AlgebraError(
        "an unknown has passed through code that cannot be followed", hint="write it out in the problem"
    )


def from_sympy(formula: Any, parts: Mapping[Any, Traced]) -> Traced:
    """Turn SymPy's formula into a tree. Its factors and terms follow the order in which the author met them."""
    order = {stand_in: index for index, stand_in in enumerate(parts)}

    def place(part: Any) -> tuple[int, int]:
        return min((order[symbol] for symbol in part.free_symbols), default=-1), part.count_ops()

    def factor_place(part: Any) -> tuple[Any, ...]:
        base = parts.get(part.as_base_exp()[0])
        number = base is not None and isinstance(base[0], e.Constant) and base[0].amount.unit is ONE
        unknown = base is not None and isinstance(base[0], e.Unknown)
        return not part.is_number, not number, not part.as_base_exp()[0].is_Atom, unknown, place(part)

    def built(part: Any) -> Traced:
        if part in parts:
            return parts[part]
        if part is sympy.pi:
            return e.Pi(Amount(float(part))), float(part)
        if part.is_Add:
            terms = sorted(part.args, key=place)
            return signed_sum(
                (-1, built(-term)) if term.could_extract_minus_sign() else (1, built(term)) for term in terms
            )
        if part.could_extract_minus_sign():
            return operators.negative(built(-part))
        if part.is_Integer or part.is_Float:
            return (
                typed(int(part))
                if part.is_Integer
                else (e.Constant(Amount(float(part)), e.Precision(4)), float(part))
            )
        above, below = sympy.fraction(part, exact=True) if not isinstance(part, sympy.exp) else (part, 1)
        if below != 1:
            return operators.divide(built(above), built(below))
        if part.is_Mul:
            return product(map(built, sorted((each for each in part.args if each != 1), key=factor_place)))
        if part.is_Pow:
            root = {sympy.S.Half: "sqrt", sympy.Rational(1, 3): "cbrt"}.get(part.exp)
            return (
                BY_NAME[root](built(part.base))
                if root
                else operators.power(built(part.base), built(part.exp))
            )
        if part is sympy.E:
            return BY_NAME["exp"](typed(1))
        if type(part) in NAMES:
            return BY_NAME[NAMES[type(part)]](*map(built, part.args))
        raise AlgebraError(f"the result needs {type(part).__name__}, which has no notation here")

    return built(formula)
