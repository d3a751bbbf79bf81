"""The real roots of an equation, found numerically. A rearranged formula is printed only if it gives one of them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy
import sympy

from calcsheet import limits
from calcsheet.algebra.patience import patiently
from calcsheet.algebra.translate import is_small
from calcsheet.errors import LimitError

_SAME = 1e-6
_POINTS = 2400
_STARTS = 60


def as_function(size: Any, unknowns: Sequence[Any]) -> Callable[..., float]:
    """Make a plain function of a magnitude. Where it has no real value it gives NaN."""
    size = sympy.sympify(size)
    # SymPy would write its floats to 15 figures, which is less than they hold.
    exact = size.xreplace({part: sympy.Float(part, 20) for part in size.atoms(sympy.Float)})
    compiled = sympy.lambdify(unknowns, exact, "math", docstring_limit=0)

    def function(*values: float) -> float:
        try:
            result = float(compiled(*values))
        except (ArithmeticError, ValueError, TypeError):
            return math.nan
        return result if math.isfinite(result) else math.nan

    return function


def distinct(roots: Sequence[float]) -> list[float]:
    kept: list[float] = []
    for root in sorted(roots):
        if not kept or not math.isclose(root, kept[-1], rel_tol=_SAME, abs_tol=1e-300):
            kept.append(root)
    return kept


def coefficients(size: Any, unknown: Any) -> list[float] | None:
    """Clear the fractions, and give the coefficients from the highest power down if a polynomial is left."""
    if not is_small(size) or any(part.exp.is_Number and abs(part.exp) > 40 for part in size.atoms(sympy.Pow)):
        return None
    above = sympy.together(size).as_numer_denom()[0]
    if not above.is_polynomial(unknown):
        return None
    return [float(each) for each in sympy.Poly(above, unknown).all_coeffs()]


def _bisected(is_left: Callable[[float], bool], left: float, right: float) -> tuple[float, float]:
    for _ in range(200):
        middle = (left + right) / 2
        if middle in (left, right):
            break
        left, right = (middle, right) if is_left(middle) else (left, middle)
    return left, right


def _samples(function: Callable[[float], float], low: float, high: float) -> list[tuple[float, float]]:
    decades = numpy.logspace(-15, 15, _POINTS)
    points: list[Any] = [-decades, [0.0], decades]
    if math.isfinite(high - low):
        points += [numpy.linspace(low, high, _POINTS), low + (high - low) * decades[: _POINTS // 2 : 10]]
    places = sorted({float(x) for x in numpy.concatenate(points) if low <= x <= high})
    samples = [(x, function(x)) for x in places]
    for (left, a), (right, b) in pairwise(list(samples)):
        if math.isnan(a) != math.isnan(b):
            # A root may lie between the last sample and the edge of the function's domain.
            ends = _bisected(lambda x, a=a: math.isnan(function(x)) == math.isnan(a), left, right)  # type: ignore[misc]
            samples += [(x, function(x)) for x in ends]
    return sorted(dict(samples).items())


def _scanned(function: Callable[[float], float], low: float, high: float) -> list[float]:
    samples = [(-math.inf, math.nan), *_samples(function, low, high), (math.inf, math.nan)]
    # A run of zeros is a value too small for a float, not a row of roots.
    roots = [
        x
        for (_, a), (x, y), (_, b) in zip(samples, samples[1:], samples[2:], strict=False)
        if y == 0 and a and b
    ]
    for (left, a), (right, b) in pairwise(samples):
        if a < 0 < b or b < 0 < a:
            ends = _bisected(lambda x, a=a: (function(x) < 0) == (a < 0), left, right)  # type: ignore[misc]
            root = min(ends, key=lambda x: abs(function(x)))
            # The sign also changes across a pole or a jump.
            if abs(function(root)) <= 1e-7 * max(abs(a), abs(b)):
                roots.append(root)
    return roots


def _in_time(work: Callable[[], Any]) -> Any:
    result = patiently(work)
    if result is None:
        raise LimitError(
            f"no root was found in {limits.SOLVE_SECONDS} s",
            hint="simplify the relation, or narrow it with between=",
        )
    return result


def real_roots(size: Any, unknown: Any, low: float = -math.inf, high: float = math.inf) -> list[float]:
    """Give every root of a polynomial; of anything else, those that a fine scan from `low` to `high` finds."""

    def work() -> list[float]:
        function, polynomial = as_function(size, [unknown]), coefficients(size, unknown)
        if polynomial is None:
            return distinct(_scanned(function, low, high))
        found = [float(root.real) for root in numpy.roots(polynomial) if abs(root.imag) <= _SAME * abs(root)]
        return distinct([root for root in found if not math.isnan(function(root))])

    return _in_time(work)  # type: ignore[no-any-return]


def _newton(functions: Sequence[Callable[..., float]], start: Any) -> tuple[float, ...] | None:
    def values(point: Any) -> Any:
        return numpy.array([function(*map(float, point)) for function in functions])

    point = start
    for _ in range(60):
        here, nudges = values(point), numpy.diag(1e-7 * (abs(point) + 1e-9))
        slopes = numpy.array([(values(point + nudge) - here) / nudge.sum() for nudge in nudges]).T
        try:
            step = numpy.linalg.solve(slopes, here)
        except numpy.linalg.LinAlgError:
            return None
        if not numpy.isfinite(step).all():
            return None
        point = point - step
        if (abs(step) <= 1e-11 * abs(point) + 1e-300).all():
            return tuple(map(float, point))
    return None


def common_roots(
    sizes: Sequence[Any], unknowns: Sequence[Any], ranges: Sequence[tuple[float, float]]
) -> list[tuple[float, ...]]:
    """Solve equations that cannot be taken one at a time, by Newton's method from many fixed starts."""

    def work() -> list[tuple[float, ...]]:
        functions = [as_function(size, unknowns) for size in sizes]
        chance = numpy.random.RandomState(0)
        found: list[tuple[float, ...]] = []
        for _ in range(_STARTS):
            start = [
                chance.uniform(low, high)
                if math.isfinite(high - low)
                else 10 ** chance.uniform(-2, 3) * (1 if low >= 0 else chance.choice((-1, 1)))
                for low, high in ranges
            ]
            with numpy.errstate(all="ignore"):
                root = _newton(functions, numpy.array(start))
            if root and not any(numpy.allclose(root, other, rtol=_SAME, atol=1e-12) for other in found):
                found.append(root)
        return sorted(found)

    return _in_time(work)  # type: ignore[no-any-return]
