"""The verb that plots lists, arrays and functions of quantities."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

from calcsheet import limits
from calcsheet.authoring import frame
from calcsheet.authoring.picture_arguments import (
    described,
    number,
    symbol_of,
    text_of,
    tidied,
    width_of,
    within_limit,
)
from calcsheet.authoring.verbs import hidden
from calcsheet.errors import LimitError, ProblemError, UnitError
from calcsheet.model.expression import Symbol
from calcsheet.model.pictures import Axis, Curve, Plot, Spot, Value
from calcsheet.units.compound import ONE, Amount, Compound, convertible, named, split
from calcsheet.units.spelling import read_unit


def plot(
    x: Any,
    *ys: Any,
    xlabel: str = "",
    ylabel: str = "",
    labels: Sequence[Any] | str | None = None,
    points: bool | Sequence[Any] | Mapping[str, Any] = False,
    line: bool = True,
    xsymbol: str | None = None,
    ysymbol: str | None = None,
    xunit: Any = None,
    yunit: Any = None,
    xlog: bool = False,
    ylog: bool = False,
    equal: bool = False,
    samples: int = 121,
    width: Any = None,
    caption: str = "",
    label: str = "",
    statement: bool | None = False,
) -> None:
    """Plot each of `ys` against `x`: values, a function of x over `x=(lo, hi)`, or its own pair `(xs, ys)`.

    `points=True` marks the data. A list of `(x, y)` or `(x, y, "text")` picks those points out instead.
    """
    if not ys:
        raise ProblemError("a plot needs values or a function to draw against x")
    within_limit(len(ys), "curves")
    given = _amounts(x, "x")
    data = [_series(given, y, samples, log=xlog) for y in ys]
    across = _axis(x, [xs for xs, _ in data], "x", xlabel, xsymbol, xunit, xlog)
    up = _axis(
        ys[0] if len(ys) == 1 else None, [values for _, values in data], "y", ylabel, ysymbol, yunit, ylog
    )
    curves = tuple(
        Curve(_numbers(xs, across, "x"), _numbers(values, up, "y"), name, bool(line), marked)
        for (xs, values), name, y in zip(data, _names(labels, ys), ys, strict=True)
        for marked in [not line or (points is True and not callable(y))]
    )
    if equal and (xlog or ylog or across.unit is not up.unit):
        raise ProblemError("equal needs two linear axes in one unit", hint="set xunit and yunit alike")
    subject = Plot(across, up, curves, _spots(points, across, up), width_of(width), bool(equal))
    frame.add_picture(subject, caption=caption, label=label, statement=statement)


def _is_series(values: Any) -> bool:
    size = split(values).size
    return isinstance(size, Iterable) and not isinstance(size, str | bytes) and getattr(size, "ndim", 1) > 0


def _amounts(values: Any, what: str) -> list[Amount]:
    if not _is_series(values):
        raise ProblemError(f"{what} must be a list or an array, not {values!s:.40}")
    sizes, unit = split(values)
    items = list(islice(sizes, limits.PLOTTED_POINTS + 1))
    if len(items) > limits.PLOTTED_POINTS:
        raise LimitError(f"{what} has more than the limit of {limits.PLOTTED_POINTS:,} values")
    if not items:
        raise ProblemError(f"{what} is empty")
    amounts = map(split, items) if unit is ONE else (Amount(size, unit) for size in items)
    return [
        Amount(number(size, f"value {index} of {what}"), own) for index, (size, own) in enumerate(amounts, 1)
    ]


def _series(xs: list[Amount], y: Any, samples: int, *, log: bool) -> tuple[list[Amount], list[Amount]]:
    if callable(y):
        xs = _sampled(xs, samples, log=log) if len(xs) == 2 else xs
        # A procedure would otherwise print its steps at every sample.
        with hidden():
            return xs, _tidy([_called(y, x) for x in xs], getattr(y, "__name__", ""))
    if isinstance(y, tuple) and len(y) == 2 and _is_series(y[0]):
        return _series(_amounts(y[0], "x"), y[1], samples, log=log)
    values = _amounts(y, "y")
    if len(values) != len(xs):
        raise ProblemError(f"x has {len(xs)} values, but y has {len(values)}")
    return xs, _tidy(values, "") if _is_unwieldy(_first_unit(values)) else values


def _tidy(values: list[Amount], name: str) -> list[Amount]:
    """Take computed values out of the product of units that their arithmetic left them in."""
    unit = _first_unit(values)
    if len(unit.factors) < 2:
        return values
    peak = max(abs(size) for size, own in values if own is unit)
    shown = tidied(Amount(peak, unit), name).unit
    return [value.to(shown) if value.unit is unit else value for value in values]


def _sampled(ends: list[Amount], samples: int, *, log: bool) -> list[Amount]:
    if not isinstance(samples, int) or not 2 <= samples <= limits.PLOTTED_POINTS:
        raise ProblemError(f"samples must be a whole number from 2 to {limits.PLOTTED_POINTS:,}")
    unit = _first_unit(ends)
    low, high = _numbers(ends, Axis(unit, log=log), "x")
    if low == high:
        raise ProblemError("the two ends of x are the same")
    shares = [step / (samples - 1) for step in range(samples - 1)]
    sizes = [low * (high / low) ** share if log else low + (high - low) * share for share in shares]
    return [Amount(size, unit) for size in [*sizes, high]]


def _called(function: Callable[[Any], Any], x: Amount) -> Amount:
    try:
        size, unit = split(function(x.value))
    except (ArithmeticError, ValueError) as error:
        raise ProblemError(f"the plotted function fails at x = {x.value:g}: {error}") from None
    if not (isinstance(size, float) and math.isfinite(size)):
        size = number(size, f"the plotted function at x = {x.value:g}")
    return Amount(size, unit)


def _first_unit(amounts: Sequence[Amount]) -> Compound:
    return next((unit for _, unit in amounts if unit is not ONE), ONE)


def _axis(
    source: Any, series: list[list[Amount]], name: str, label: str, symbol: str | None, wanted: Any, log: bool
) -> Axis:
    amounts = [amount for values in series for amount in values]
    unit = _first_unit(amounts)
    if wanted is not None:
        unit = read_unit(wanted) if isinstance(wanted, str) else split(wanted).unit
    text = text_of(label, f"{name}label")
    if symbol is not None:
        return Axis(unit, symbol_of(symbol, f"{name}symbol"), text, bool(log))
    return Axis(unit, None if text else _symbol(source), text, bool(log))


def _is_unwieldy(unit: Compound) -> bool:
    """Tell a unit that only arithmetic would leave, such as kip·in²/ft."""
    kinds = [named(name).dimension for name, _ in unit.factors]
    return len(set(kinds)) < len(kinds)


def _symbol(source: Any) -> Symbol | None:
    if source is None:
        return None
    own = getattr(source, "__name__", "") if callable(source) else ""
    return frame.name_of(source) or (Symbol(own) if own.isidentifier() and not own.startswith("_") else None)


def _numbers(amounts: Sequence[Amount], axis: Axis, name: str) -> tuple[float, ...]:
    sizes = []
    for amount in amounts:
        if amount.unit is ONE and not amount.size:
            sizes.append(0.0)
        elif convertible(amount.unit, axis.unit):
            sizes.append(float(amount.to(axis.unit).size))
        else:
            raise UnitError(
                f"the {name} axis {described(axis.unit)}, but a value on it {described(amount.unit)}"
            )
    if axis.log and min(sizes) <= 0:
        raise ProblemError(f"a logarithmic {name} axis cannot show {min(sizes):g}")
    return tuple(sizes)


def _names(labels: Any, ys: Sequence[Any]) -> list[str | Symbol | Value | None]:
    if labels is None:
        return [_symbol(y) if len(ys) > 1 else None for y in ys]
    listed = list(labels) if _is_series(labels) else [labels]
    if len(listed) != len(ys):
        raise ProblemError(f"there are {len(listed)} labels for {len(ys)} curves")
    names: list[str | Symbol | Value | None] = []
    for item in listed:
        if item is None or isinstance(item, str):
            names.append(item and text_of(item, "a curve's label"))
        else:
            size, unit = split(item)
            names.append(Value(Amount(number(size, "a curve's label"), unit), frame.name_of(item)))
    return names


def _spots(points: Any, across: Axis, up: Axis) -> tuple[Spot, ...]:
    if points is None or isinstance(points, bool):
        return ()
    if isinstance(points, Mapping):
        points = [(*pair, text) if isinstance(pair, list | tuple) else pair for text, pair in points.items()]
    if not isinstance(points, list | tuple) or not all(
        isinstance(item, list | tuple) and len(item) in (2, 3) for item in points
    ):
        raise ProblemError('points must be True, or a list of (x, y) or (x, y, "text")')
    within_limit(len(points), "labelled points")
    spots = []
    for x, y, *text in points:
        (one,), (other,) = (
            _numbers(_amounts([x], "a point"), across, "x"),
            _numbers(_amounts([y], "a point"), up, "y"),
        )
        spots.append(Spot(one, other, text_of(text[0], "a point's label") if text else None))
    return tuple(spots)
