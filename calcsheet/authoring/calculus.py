"""`diff`, `integrate` and `at`, with their working."""

from __future__ import annotations

import math
from typing import Any

from msgspec.structs import replace

from calcsheet.authoring.calls import found, verb
from calcsheet.authoring.comparisons import alike
from calcsheet.authoring.frame import current
from calcsheet.authoring.functions import number
from calcsheet.authoring.solving import unknown_in
from calcsheet.authoring.tracing import Traced, described, is_algebra, is_real, revived
from calcsheet.errors import AlgebraError, CalcsheetError
from calcsheet.model import expression as e
from calcsheet.units.compound import Amount, Compound, over, power, times

_LONGEST_DEFINITION = 40


def _tree(formula: Any, parts: dict[Any, e.Expr], unit: Compound) -> e.Expr | None:
    """Build SymPy's result as a tree, if it has a notation and its units hold."""
    from calcsheet.authoring.symbolic import from_sympy, kept

    if formula is None:
        return None
    if formula == 0:
        return e.Constant(Amount(0, unit), e.Precision(exact=True))
    try:
        expr = from_sympy(formula, {stand_in: kept(part) for stand_in, part in parts.items()})[0]
    except (CalcsheetError, ArithmeticError):
        return None
    return expr if expr.amount.unit.dimension == unit.dimension else None


def _still_holds(definition: e.Expr) -> bool:
    """Tell a short formula whose symbols all still mean what they meant when it was written."""
    parts, known = list(e.walk(definition)), current().known
    bound = [binding.traced[0] for binding in known.values()]
    return len(parts) <= _LONGEST_DEFINITION and all(
        any(part is other for other in bound)
        if isinstance(part, e.Name)
        else not isinstance(part, e.Constant) or not is_algebra(part.amount.size)
        for part in parts
    )


def _translated(y: Traced, variable: e.Unknown) -> tuple[Any, Any]:
    from calcsheet.algebra.translate import Translation
    from calcsheet.authoring.symbolic import rebuilt

    translation = Translation()
    formula = translation.of(rebuilt(y[0], {}, defined=_still_holds)[0])
    translation.of(variable)
    return translation, formula


@verb
def diff(y: Traced, x: Any, order: int = 1) -> Traced:
    """The derivative of `y` with respect to the unknown `x`."""
    from calcsheet.algebra.formulas import derivative

    variable, y = unknown_in(current("diff"), x), number(y, "diff")
    if type(order) is not int or not 1 <= order <= 10:
        raise AlgebraError(f"the order of a derivative is a whole number from 1 to 10, not {order!r}")
    translation, formula = _translated(y, variable)
    unit = over(y[0].amount.unit, power(variable.amount.unit, order))
    worked = _tree(derivative(formula, variable.amount.size, order), translation.parts, unit)
    if worked is None:
        raise AlgebraError(
            f"the derivative of {described(y[0])} cannot be written out",
            hint="differentiate it piece by piece",
        )
    return e.Calculus(worked.amount, "derivative", y[0], variable, worked, order), revived(worked.amount)


def _definite(
    y: e.Expr, variable: e.Unknown, bounds: tuple[e.Expr, e.Expr], worked: e.Expr | None
) -> tuple[e.Expr, bool]:
    """Hold a formula against the numerical integral, which also stands in where there is no formula."""
    from calcsheet.algebra.formulas import quadrature

    ends = [alike(variable, bound)[1] for bound in bounds]
    if not all(map(is_real, ends)) or getattr(y.amount.size, "free_symbols", set()) - {variable.amount.size}:
        if worked is None:
            raise AlgebraError(
                f"{described(y)} has no integral that can be written out",
                hint="give the other unknowns values",
            )
        return worked, True
    size = quadrature(y.amount.size, variable.amount.size, *ends)
    if size is None:
        raise AlgebraError(
            f"the integral of {described(y)} does not converge",
            hint="see that it has a value all through the range",
        )
    amount = Amount(size, times(y.amount.unit, variable.amount.unit))
    if worked is not None and math.isclose(
        worked.amount.to(amount.unit).size, size, rel_tol=1e-5, abs_tol=0 if size else 1e-9
    ):
        return worked, True
    frame = current()
    frame.site = replace(frame.site, note=frame.site.note or frame.run.settings.words.numerically)
    shown = (
        frame.run.usage.shown(e.Constant(amount, e.Precision()), settled=False)
        if amount.unit.dimension
        else amount.to(over(amount.unit, amount.unit))
    )
    return e.Constant(shown, e.Precision(frame.run.settings.digits)), False


@verb
def integrate(y: Traced, x: Traced, low: Traced | None = None, high: Traced | None = None) -> Traced:
    """The integral of `y` over the unknown `x`: from `low` to `high` if they are given, also as (x, low, high)."""
    from calcsheet.algebra.formulas import antiderivative, between_limits
    from calcsheet.authoring.symbolic import rebuilt

    if isinstance(x[1], tuple | list) and len(x[1]) == 3:
        x, low, high = zip(x[0].items, x[1], strict=True) if isinstance(x[0], e.Listing) else map(found, x[1])
    if (low is None) != (high is None):
        raise AlgebraError(
            "an integral needs both of its limits, or neither", hint="integrate(w, x, 0 * ft, ell)"
        )
    variable, y = unknown_in(current("integrate"), x[1]), number(y, "integrate")
    dummy, unit = variable.amount.size, times(y[0].amount.unit, variable.amount.unit)
    translation, formula = _translated(y, variable)
    primitive = antiderivative(formula, dummy)
    general = _tree(primitive, translation.parts, unit)
    if low is None or high is None:
        if general is None:
            raise AlgebraError(
                f"{described(y[0])} has no integral that can be written out",
                hint="give limits, to have it found numerically",
            )
        return e.Calculus(general.amount, "integral", y[0], variable, general), revived(general.amount)
    bounds = number(low, "a limit")[0], number(high, "a limit")[0]
    for bound in bounds:
        alike(variable, bound, "{} cannot have the limit {}")
    ends = [translation.of(rebuilt(bound, {})[0]) for bound in bounds]
    closed = (
        None if primitive is None else _tree(between_limits(primitive, dummy, *ends), translation.parts, unit)
    )
    worked, by_formula = _definite(y[0], variable, bounds, closed)
    return e.Calculus(
        worked.amount, "integral", y[0], variable, worked, 1, bounds, general if by_formula else None
    ), revived(worked.amount)


@verb
def at(y: Traced, x: Any, value: Traced) -> Traced:
    """The value of `y` where the unknown `x` is `value`."""
    from calcsheet.authoring.symbolic import kept, rebuilt

    variable, value = unknown_in(current("at"), x), number(value, "at")
    alike(variable, value[0], "{} cannot be {}")
    if not is_algebra(value[0].amount.size) and not value[0].amount.size and not value[0].amount.unit.factors:
        value = kept(e.Constant(Amount(0, variable.amount.unit), e.Precision(exact=True)))
    return rebuilt(number(y, "at")[0], {variable.amount.size: value}, defined=_still_holds)
