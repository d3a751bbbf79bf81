"""Functions of many values: max and min with their governing case, sums, means and deviations."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable
from typing import Any, Literal

import numpy

from calcsheet.authoring import operators
from calcsheet.authoring.calls import HANDLERS, MEMBERS, pattern_of, verb
from calcsheet.authoring.comparisons import alike, holds
from calcsheet.authoring.frame import CURRENT
from calcsheet.authoring.functions import alias, sqrt, usage
from calcsheet.authoring.results import is_settled
from calcsheet.authoring.tracing import (
    Stream,
    Traced,
    is_algebra,
    is_number,
    is_real,
    leaf,
    listed,
    revived,
    typed,
)
from calcsheet.errors import AlgebraError, ProblemError
from calcsheet.model import expression as e
from calcsheet.model.rounding import as_found
from calcsheet.units.compound import Amount

_MOST_CASES, _MOST_PLAIN_CASES = 10, 4


def _items(arguments: tuple[Traced, ...]) -> tuple[list[Traced], e.Expr | None]:
    """Give the traced items of the arguments or of the one list among them, and the pattern that they share."""
    if len(arguments) != 1:
        return list(arguments), None
    expr, value = arguments[0]
    if type(value) is Stream:
        items = list(value.items)
        return items, pattern_of(items)
    if isinstance(expr, e.Listing):
        return list(zip(expr.items, value, strict=True)), expr.pattern
    items = list(map(leaf, value))
    if not isinstance(expr, e.Name):
        return items, None
    # Every item is written to the figures of the list as a whole.
    precision = expr.precision._replace(typed="")
    return [(e.Constant(item.amount, precision), value) for item, value in items], expr


def _digits() -> int:
    frame = CURRENT.get()
    return frame.run.settings.digits if frame else 3


def _extreme(name: Literal["max", "min"]) -> Callable[..., Traced | None]:
    builtin, better = (max, ">") if name == "max" else (min, "<")

    def function(*arguments: Traced, **keywords: Traced) -> Traced | None:
        if keywords or not arguments:
            return None
        items, _ = _items(arguments)
        if any(is_algebra(expr.amount.size) for expr, _ in items):
            raise AlgebraError(
                f"{name} cannot choose among values that hold an unknown", hint="solve each case by itself"
            )
        if not items or not all(is_real(expr.amount.size) for expr, _ in items):
            return leaf(builtin(value for _, value in items))
        best = 0
        for index, (expr, _) in enumerate(items):
            best = index if holds(better, *alike(expr, items[best][0])) else best
        chosen, value = items[best]
        # A bare 0 that governs still has the unit of the others.
        lead = (
            chosen
            if chosen.amount.unit.factors
            else next((x for x, _ in items if x.amount.unit.dimension), chosen)
        )
        amount = (
            usage().shown(lead) if lead is chosen else Amount(chosen.amount.size, usage().shown(lead).unit)
        )
        precision = e.Precision(_digits())
        if isinstance(chosen, e.Name | e.Constant) and is_settled(chosen):
            precision = chosen.precision
        cases = tuple(expr for expr, _ in items)
        whole = arguments[0][0]
        # The items of a named list have no working of their own to show.
        if len(cases) <= (
            _MOST_PLAIN_CASES if len(arguments) == 1 and isinstance(whole, e.Name) else _MOST_CASES
        ):
            return e.Extreme(amount, precision, name, cases, best), revived(amount, value)
        if len(arguments) > 1 or not isinstance(whole, e.Name):
            every = listed([usage().shown(case) for case in cases])
            whole = e.Constant(every, as_found(every.size, _digits()))
        amount = chosen.amount.to(whole.amount.unit) if lead is chosen else amount
        return e.Call(amount, name, (whole,)), revived(amount, value)

    return function


def _total(items: list[Traced], pattern: e.Expr | None) -> Traced:
    total = items[0]
    for item in items[1:]:
        # Only the amount is wanted here; a tree that grew by one term at a time would take quadratic time.
        total = operators.add((e.Constant(total[0].amount, e.Precision()), total[1]), item)
    if len(items) == 1 or not all(is_number(expr.amount.size) for expr, _ in items):
        return total
    amount = total[0].amount
    expanded = e.Sum(amount, tuple(expr for expr, _ in items), (1,) * len(items))
    return (e.Series(amount, pattern, expanded) if pattern else expanded), total[1]


def _sum(values: Traced, start: Traced | None = None, **others: Traced) -> Traced | None:
    if others:
        return None
    items, pattern = _items((values,))
    if not items:
        return start or typed(0)
    total = _total(items, pattern)
    size = start[0].amount.size if start else 0
    return total if start is None or (is_real(size) and not size) else operators.add(start, total)


def _sample(name: str, values: tuple[Traced, ...], least: int) -> tuple[list[Traced], e.Expr | None]:
    items, pattern = _items(values)
    if len(items) < least:
        raise ProblemError(f"{name} needs at least {least} value{'s' * (least > 1)}, and has {len(items)}")
    return items, pattern


def _mean(items: list[Traced], pattern: e.Expr | None) -> Traced:
    unit = items[0][0].amount.unit
    if not unit.reading:
        return operators.divide(_total(items, pattern), typed(len(items)))
    # Readings cannot be added, but their numbers on one scale can.
    average = _mean([operators.number_in(item, unit) for item in items], pattern)
    return operators.multiply(average, operators.unit_leaf(unit))


@verb
def mean(*values: Traced) -> Traced:
    """The average of a list, or of the arguments."""
    return _mean(*_sample("mean", values, 1))


@verb
def stdev(*values: Traced) -> Traced | None:
    """The sample standard deviation, with n − 1."""
    items, pattern = _sample("stdev", values, 2)
    amount = usage().shown(_mean(items, pattern)[0])
    stem = pattern.symbol.name if isinstance(pattern, e.Name) and not pattern.symbol.latex else "x"
    average = e.Name(amount, e.Precision(_digits()), e.Symbol(f"{stem}_bar")), revived(amount)
    squares = [operators.power(operators.subtract(item, average), typed(2)) for item in items]
    shared = None
    if pattern is not None:
        deviation = e.Sum(squares[0][0].amount, (pattern, average[0]), (1, -1))
        shared = e.Power(squares[0][0].amount, deviation, typed(2)[0])
    freedom = operators.subtract(typed(len(items)), typed(1))
    return HANDLERS[sqrt](operators.divide(_total(squares, shared), freedom))


def _flat(handler: Callable[..., Traced | None]) -> Callable[[Traced], Traced | None]:
    """NumPy's reductions take in a whole matrix, where Python's go row by row."""

    def function(x: Traced, *more: Any) -> Traced | None:
        size = x[0].amount.size
        return handler(x) if not more and size is not None and numpy.ndim(size) == 1 else None

    return function


HANDLERS.update({max: _extreme("max"), min: _extreme("min"), sum: _sum})
alias(_sum, math.fsum, numbers=False)
alias(HANDLERS[mean], statistics.mean, statistics.fmean, numbers=False)
alias(HANDLERS[stdev], statistics.stdev, numbers=False)
for _name, _handler in (
    ("sum", _sum),
    ("mean", HANDLERS[mean]),
    ("max", HANDLERS[max]),
    ("min", HANDLERS[min]),
):
    alias(_flat(_handler), getattr(numpy, _name))
    MEMBERS[_name] = _flat(_handler)
