"""Mathematical functions that know units and print in their proper notation. `math`'s and NumPy's do the same."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from typing import Any, cast

import numpy

from calcsheet.authoring import operators
from calcsheet.authoring.calls import HANDLERS, MEMBERS, Handler, verb
from calcsheet.authoring.comparisons import alike
from calcsheet.authoring.frame import CURRENT
from calcsheet.authoring.operators import no_negative, no_reading, pure, raised, unit_from, unit_leaf
from calcsheet.authoring.results import Usage
from calcsheet.authoring.slips import warn_of_degrees
from calcsheet.authoring.tracing import (
    Traced,
    described,
    finite,
    is_algebra,
    is_number,
    is_real,
    leaf,
    listing,
    revived,
    typed,
)
from calcsheet.errors import DomainError, ProblemError
from calcsheet.model import expression as e
from calcsheet.model.functions import FUNCTIONS, INVERSE, OF_A_NUMBER, TRIGONOMETRIC
from calcsheet.units import compound as units
from calcsheet.units.compound import DEGREE, ONE, RADIAN, Amount, Compound

pi = math.pi


def usage() -> Usage:
    frame = CURRENT.get()
    return frame.run.usage if frame else Usage()


def number(traced: Traced, name: str) -> Traced:
    """Insist on something to compute with; a list of like quantities becomes an array."""
    expr, value = traced
    size = expr.amount.size
    if isinstance(size, tuple) and not any(isinstance(item, Amount | str) for item in size):
        amount = Amount(numpy.array(size) * 1.0, expr.amount.unit)
        if isinstance(expr, e.Name):
            return e.Name(amount, expr.precision, expr.symbol, expr.origin), revived(amount)
        return leaf(revived(amount))
    if not is_number(size):
        raise ProblemError(f"{name} needs a number or a quantity, not {type(value).__name__}")
    return traced


def _applied(name: str, *sizes: Any) -> Any:
    if any(map(is_algebra, sizes)):
        from calcsheet.algebra.translate import applied

        return applied(name, *sizes)
    try:
        size = FUNCTIONS[name](*sizes)
    except (ValueError, FloatingPointError) as error:
        shown = ", ".join(f"{size:.6g}" if is_real(size) else "…" for size in sizes)
        hint = "" if "domain" in str(error) else str(error)
        raise DomainError(
            f"{name}({shown}) has no value", hint=hint or "its argument is out of range"
        ) from None
    return finite(size.item() if isinstance(size, numpy.generic) else size)


def _called(name: str, amount: Amount, *arguments: Traced) -> Traced:
    return e.Call(amount, name, tuple(expr for expr, _ in arguments)), revived(
        amount, *(value for _, value in arguments)
    )


def _root(name: str, exponent: float, x: Traced) -> Traced:
    x = number(x, name)
    if name == "sqrt":
        no_negative(x[0])
    return _called(name, raised(x[0], exponent, lambda size: _applied(name, size)), x)


@verb
def sqrt(x: Traced, unit: Any = None) -> Traced:
    """Square root. `sqrt(f_c_prime, psi)` is the empirical `sqrt(f_c_prime / psi) * psi`."""
    if unit is None:
        return _root("sqrt", 1 / 2, x)
    stated = unit_from(unit)
    return operators.multiply(
        _root("sqrt", 1 / 2, operators.number_in(number(x, "sqrt"), stated)), unit_leaf(stated)
    )


@verb
def cbrt(x: Traced) -> Traced:
    """Cube root."""
    return _root("cbrt", 1 / 3, x)


def _of_number(name: str, summary: str) -> Callable[..., Any]:
    def function(x: Traced) -> Traced:
        x = number(x, name)
        if name in TRIGONOMETRIC:
            warn_of_degrees(x[0], frame.site.place if (frame := CURRENT.get()) else None)
        amount = Amount(_applied(name, pure(x[0], f"the argument of {name}")))
        return e.Call(amount, name, (x[0],)), amount.size

    function.__name__ = function.__qualname__ = name
    function.__doc__ = summary
    return verb(function)


def _angle(name: str, unit: Compound | None) -> Callable[..., Traced]:
    """Make an inverse function. Its angle is a quantity in `unit`, or as in `math` a bare number of radians."""

    def function(*arguments: Traced) -> Traced:
        arguments = tuple(number(argument, name) for argument in arguments)
        exprs = [expr for expr, _ in arguments]
        if len(exprs) != (2 if name == "atan2" else 1):
            raise ProblemError(f"{name} takes {'y and x' if name == 'atan2' else 'one argument'}")
        sizes = (
            alike(exprs[0], exprs[1])
            if name == "atan2"
            else (exprs[0].amount.size if name == "phase" else pure(exprs[0], f"the argument of {name}"),)
        )
        amount = Amount(_applied(name, *sizes), RADIAN).to(unit or ONE)
        return e.Call(amount, name, tuple(exprs)), revived(amount)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = "An angle, as a quantity in degrees."
    return function


sin = _of_number("sin", "Sine of an angle; a bare number is in radians.")
cos = _of_number("cos", "Cosine of an angle; a bare number is in radians.")
tan = _of_number("tan", "Tangent of an angle; a bare number is in radians.")
exp = _of_number("exp", "e to the power of a bare number.")
log10 = _of_number("log10", "Logarithm to base 10.")
_natural = _of_number("log", "Natural logarithm.")
asin, acos, atan, atan2, phase = (
    verb(_angle(name, DEGREE)) for name in ("asin", "acos", "atan", "atan2", "phase")
)


@verb
def log(x: Traced, base: Traced | None = None) -> Traced | None:
    """Natural logarithm, or the logarithm to `base`."""
    natural = HANDLERS[_natural]
    above, below = natural(x), natural(base) if base else None
    return operators.divide(above, below) if above and below else above


def _whole(name: str, x: Traced) -> Traced:
    x = number(x, name)
    amount = x[0].amount
    amount = usage().shown(x[0]) if amount.unit.dimension or amount.unit.angle else amount.to(ONE)
    amount = Amount(_applied(name, amount.size), amount.unit)
    return e.Call(amount, name, (x[0],)), revived(amount)


@verb
def ceil(x: Traced) -> Traced:
    """The next whole number up. A quantity is rounded in the unit that it is shown in."""
    return _whole("ceil", x)


@verb
def floor(x: Traced) -> Traced:
    """The next whole number down. A quantity is rounded in the unit that it is shown in."""
    return _whole("floor", x)


def _to_multiple(name: str, x: Traced, step: Traced) -> Traced:
    x, step = number(x, "rounding"), number(step, "rounding")
    alike(x[0], step[0], "cannot round {} to a multiple of {}")
    one = e.Constant(step[0].amount, e.Precision(exact=True)) if type(step[1]) is units.Unit else step[0]
    step = one, revived(one.amount)
    return operators.multiply(_whole(name, operators.divide(x, step)), step)


@verb
def round_up(x: Traced, step: Traced) -> Traced:
    """Round up to a multiple of `step`."""
    return _to_multiple("ceil", x, step)


@verb
def round_down(x: Traced, step: Traced) -> Traced:
    """Round down to a multiple of `step`."""
    return _to_multiple("floor", x, step)


def _same_unit(name: str) -> Callable[[Traced], Traced]:
    def function(x: Traced) -> Traced:
        x = number(x, name)
        no_reading(x[0], f"in {name}")
        return _called(name, Amount(_applied(name, x[0].amount.size), x[0].amount.unit), x)

    return function


def _paired(name: str) -> Callable[[Traced, Traced], Traced]:
    def function(a: Traced, b: Traced) -> Traced:
        a, b = number(a, name), number(b, name)
        left, right = a[0].amount, b[0].amount
        no_reading(a[0])
        no_reading(b[0])
        left, right = (side.to(ONE) if units.is_ratio(side.unit) else side for side in (left, right))
        return _called(
            name, Amount(_applied(name, left.size, right.size), units.times(left.unit, right.unit)), a, b
        )

    return function


def _square(name: str) -> Callable[[Traced], Traced]:
    def function(x: Traced) -> Traced:
        x = number(x, name)
        size, unit = x[0].amount
        if numpy.ndim(size) != 2 or len(size) != len(size[0]):
            raise ProblemError(f"{name} needs a square matrix, which {described(x[0])} is not")
        if name == "inv" and numpy.linalg.cond(size) > 1e13:
            raise ProblemError(
                f"{described(x[0])} is singular, so it has no inverse", hint="its rows are not independent"
            )
        return _called(
            name, Amount(_applied(name, size), units.power(unit, len(size) if name == "det" else -1)), x
        )

    return function


matmul = _paired("matmul")
dot, cross = verb(_paired("matmul")), verb(_paired("cross"))
norm, transpose = verb(_same_unit("norm")), verb(_same_unit("transpose"))
det, inv = verb(_square("det")), verb(_square("inv"))


def _vector(traced: Traced) -> Traced:
    expr, value = number(traced, "a vector of like quantities")
    if isinstance(traced[0], e.Listing) and not all(
        isinstance(part, e.Constant | e.Listing) for part in e.walk(traced[0])
    ):
        return e.Listing(expr.amount, traced[0].items, traced[0].pattern), value
    return expr, value


@verb
def vector(*items: Traced) -> Traced:
    """An array of like quantities, from a list or from the items themselves; a list of rows gives a matrix."""
    return _vector(
        items[0] if len(items) == 1 and not is_real(items[0][0].amount.size) else listing(list(items))
    )


matrix = vector


def _hypot(*sides: Traced) -> Traced:
    total = operators.power(sides[0], typed(2))
    for side in sides[1:]:
        total = operators.add(total, operators.power(side, typed(2)))
    return _root("sqrt", 1 / 2, total)


def _radians(x: Traced) -> Traced:
    angle = x if x[0].amount.unit.angle else operators.multiply(x, unit_leaf(DEGREE))
    expr = operators.convert(angle, ONE)[0]
    return expr, expr.amount.size


def _degrees(x: Traced) -> Traced:
    expr = operators.number_in(x, DEGREE)[0]
    return expr, expr.amount.size


def _float(x: Traced) -> Traced | None:
    if x[0].amount.unit.dimension or not is_real(x[0].amount.size):
        return None
    expr = x[0] if x[0].amount.unit is ONE else operators.convert(x, ONE)[0]
    return expr, float(expr.amount.size)


def _array(x: Traced) -> Traced | None:
    size, unit = x[0].amount
    if not isinstance(size, tuple) or any(isinstance(item, Amount | str) for item in size):
        return None
    # Bare numbers keep NumPy's own type, so that whole ones can still index.
    return (_vector(x)[0], numpy.array(size)) if unit is ONE else _vector(x)


def alias(handler: Handler, *functions: Any, counts: tuple[int, ...] = (1,), numbers: bool = True) -> None:
    """Have other libraries' functions print as ours do, when they are called in the plain way."""

    def guarded(*args: Traced, **keywords: Traced) -> Traced | None:
        sizes = [expr.amount.size for expr, _ in args]
        if (
            keywords
            or len(args) not in counts
            or (numbers and not all(is_number(size) or type(size) is tuple for size in sizes))
        ):
            return None
        return handler(*args)

    HANDLERS.update(dict.fromkeys(functions, guarded))


for _function in (sqrt, cbrt, sin, cos, tan, exp, log10, ceil, floor):
    alias(HANDLERS[_function], getattr(math, _function.__name__), getattr(numpy, _function.__name__))
for _name in ("sinh", "cosh", "tanh", "log2"):
    alias(HANDLERS[_of_number(_name, "")], getattr(math, _name), getattr(numpy, _name))
for _name in ("asin", "acos", "atan", "atan2"):
    alias(_angle(_name, None), getattr(math, _name), getattr(numpy, f"arc{_name[1:]}"), counts=(1, 2))
alias(HANDLERS[log], math.log, counts=(1, 2))
alias(HANDLERS[log], numpy.log)
alias(HANDLERS[exp], cmath.exp)
alias(_angle("phase", None), cmath.phase, numpy.angle)
alias(_same_unit("abs"), abs, math.fabs, numpy.abs)
alias(operators.power, pow, math.pow, numpy.power, counts=(2,))
alias(_hypot, math.hypot, numpy.hypot, counts=(2, 3))
alias(_radians, math.radians, numpy.radians, numpy.deg2rad)
alias(_degrees, math.degrees, numpy.degrees, numpy.rad2deg)
alias(_float, float)
alias(_array, numpy.array, numpy.asarray)
alias(matmul, numpy.dot, numpy.matmul, counts=(2,))
alias(HANDLERS[cross], numpy.cross, counts=(2,))
alias(lambda a, b: matmul(_square("inv")(a), b), numpy.linalg.solve, counts=(2,))
for _function in (norm, det, inv):
    alias(HANDLERS[_function], getattr(numpy.linalg, {norm: "norm", det: "det", inv: "inv"}[_function]))
MEMBERS.update({name: _same_unit(name) for name in ("real", "imag", "conjugate")})
MEMBERS.update(T=_same_unit("transpose"), conj=MEMBERS["conjugate"], dot=matmul)

# For building a formula back up from algebra.
BY_NAME: dict[str, Callable[..., Traced]] = {
    **{
        name: cast("Callable[..., Traced]", HANDLERS[getattr(math, name)])
        for name in (*TRIGONOMETRIC, *OF_A_NUMBER, "sqrt", "cbrt", "ceil", "floor")
    },
    **{name: _angle(name, DEGREE) for name in INVERSE},
    "abs": _same_unit("abs"),
}
