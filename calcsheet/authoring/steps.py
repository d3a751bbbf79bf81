"""Turning an assignment into a step: its unit, its figures, and what its name stands for afterwards."""

from __future__ import annotations

import math
from typing import Any

import numpy
from msgspec.structs import replace

from calcsheet.authoring.comparisons import Relation
from calcsheet.authoring.frame import Binding, Frame
from calcsheet.authoring.tracing import (
    Traced,
    finite,
    is_algebra,
    is_number,
    is_real,
    leaf,
    listed,
    revived,
    snapshot,
)
from calcsheet.model import blocks as b
from calcsheet.model import expression as e
from calcsheet.model.rounding import as_found, rounded_size
from calcsheet.units.compound import MONEY, ONE, Amount, Unit, convertible, joined

_PLAIN = b.Display()


def precision_for(frame: Frame, expr: e.Expr, amount: Amount, display: b.Display = _PLAIN) -> e.Precision:
    """A copy keeps the figures of its original, a count keeps all its own, and a result gets the usual number."""
    digits = frame.run.settings.digits
    if display.digits is not None or display.decimals is not None:
        return e.Precision(display.digits or digits, display.decimals, zeros=True)
    while isinstance(expr, (e.Convert, e.Extreme)):
        expr = expr.operand if isinstance(expr, e.Convert) else expr.cases[expr.governs]
    if isinstance(expr, (e.Name, e.Constant)) or (type(expr) is e.Opaque and expr.precision.exact):
        if amount.unit is expr.amount.unit:
            return expr.precision._replace(digits=digits) if type(expr) is e.Constant else expr.precision
        if expr.precision.exact:
            return as_found(amount.size, digits, most=5)
    if type(expr) is e.Listing and all(precision_for(frame, item, item.amount).exact for item in expr.items):
        return as_found(amount.size, digits, most=12)
    if amount.unit in MONEY:
        return e.Precision(digits, decimals=2)
    if frame.figures is not None and frame.figures[0] is expr:
        return e.Precision(max(digits, frame.figures[1]))
    return e.Precision(digits, exact=type(amount.size) is int and amount.unit is ONE)


def _shown_list(frame: Frame, name: str, expr: e.Listing, value: Any) -> tuple[Amount, Any]:
    """Put a new list's items in their display units, like ones in the same unit."""
    items = expr.items
    if not all(is_number(item.amount.size) for item in items):
        return expr.amount, value
    amounts = [frame.run.usage.shown(item, name) for item in items]
    if not isinstance(expr.amount.size[0], Amount):
        largest = max(range(len(items)), key=lambda index: numpy.max(numpy.abs(expr.amount.size[index])))
        unit = amounts[largest].unit
        amounts = [amount.to(unit) if convertible(amount.unit, unit) else amount for amount in amounts]
    return listed(amounts), type(value)(map(revived, amounts, value))


def _carried(amount: Amount, precision: e.Precision, value: Any) -> tuple[Amount, e.Precision, Any]:
    """Round a result before it is used, as people do by hand."""
    is_list = isinstance(amount.size, tuple)
    if not (
        all(map(is_real, amount.size)) if is_list else is_number(amount.size) and not is_algebra(amount.size)
    ):
        return amount, precision, value
    size = rounded_size(amount.size, precision)
    precision = precision._replace(zeros=precision.zeros or not numpy.allclose(size, amount.size, 1e-13, 0))
    amount = Amount(size, amount.unit)
    if is_list:
        return (
            amount,
            precision,
            [revived(Amount(new, amount.unit), old) for new, old in zip(size, value, strict=True)],
        )
    return amount, precision, revived(amount, value)


def _worked_out(
    frame: Frame, name: str, traced: Traced, display: b.Display
) -> tuple[Amount, e.Precision, Any]:
    expr, value = traced
    amount = expr.amount
    if type(expr) is e.Listing and isinstance(amount.size, tuple):
        amount, value = _shown_list(frame, name, expr, value)
    elif is_number(amount.size):
        if is_algebra(amount.size) and not amount.size.free_symbols:
            # The unknowns have cancelled.
            expr = replace(expr, amount=snapshot(amount.value))
            amount, value = expr.amount, revived(expr.amount, value)
        # A search may start from infinity, but no step may arrive there.
        if not (
            isinstance(expr, (e.Constant, e.Name)) and type(amount.size) is float and math.isinf(amount.size)
        ):
            finite(amount.size)
        amount = frame.run.usage.shown(expr, name)
        if amount.unit is not expr.amount.unit:
            value = joined(*amount)
    precision = precision_for(frame, expr, amount, display)
    if frame.run.settings.rounding == "carry" and frame.printing and not precision.exact:
        amount, precision, value = _carried(amount, precision, value)
    if type(amount.size) is numpy.ndarray:
        amount = Amount(amount.size.copy(), amount.unit)
    return amount, precision, value


def record(
    frame: Frame, name: str, symbol: e.Symbol | None, traced: Traced, **more: Any
) -> tuple[Traced, tuple[int, ...]]:
    """Print a step. Gives the trace that stands for its result, and the steps that this result stands on."""
    run, display = frame.run, frame.display or _PLAIN
    if display.symbol:
        symbol = e.Symbol(name, display.symbol)
    expr = traced[0]
    amount, precision, value = _worked_out(frame, name, traced, display)
    form = None
    if is_algebra(amount.size):
        from calcsheet.authoring.unknowns import form_of

        form = form_of(frame, expr, amount)
    origin, origins = None, frame.uses()
    if frame.printing:
        run.serial = origin = run.serial + 1
        more.setdefault("note", frame.site.note)
        place = frame.site.place
        frame.add(
            b.Step(
                origin,
                name,
                symbol,
                expr,
                amount,
                precision,
                place,
                display=display,
                uses=origins,
                form=form,
                **more,
            )
        )
        run.usage.note(amount.unit)
        origins = (origin,)
    if symbol is None or name.startswith("_"):
        return (form or e.Constant(amount, precision), value), origins
    return (e.Name(amount, precision, symbol, origin, form, form and expr), value), origins


def assign(frame: Frame, name: str, traced: Traced, *index: Any) -> Any:
    """Trace `name = …`, or with an index `name[index] = …`, and give the value to be stored."""
    if frame.returned is not None and traced is frame.returned[0]:
        traced = frame.returned[1]
    run = frame.run
    slot = (name, run.assigned.get(name, 0))
    run.assigned[name] = slot[1] + 1
    if slot in run.carried:
        carried = run.carried[slot]
        traced = e.Constant(carried, as_found(carried.size, run.settings.digits)), revived(carried, traced[1])
    expr, value = traced
    symbol = frame.symbol(name, *map(str, index))
    if isinstance(expr, (e.Comparison, e.Logic)) and expr.amount.size is not None:
        # A condition is printed where it is used, unless it was worked out in private.
        traced = traced if frame.printing and not name.startswith("_") else leaf(value)
        origins = frame.uses()
    elif (name.startswith("_") or traced is frame.told) and not frame.site.hidden:
        site, frame.site = frame.site, replace(frame.site, hidden=True)
        traced, origins = (
            record(frame, name, symbol, traced) if expr.amount.size is not None else (traced, frame.uses())
        )
        frame.site = site
    elif isinstance(value, Relation) or (type(expr) is e.Unknown and expr.symbol.name in ("", name)):
        from calcsheet.authoring.unknowns import introduced

        traced, origins = introduced(frame, symbol, traced), frame.uses()
    elif expr.amount.size is None or type(value) is Unit or isinstance(expr, (e.Comparison, e.Logic)):
        origins = frame.uses()
    elif type(expr) is e.Name and expr.symbol == symbol and expr.origin and frame.display is None:
        # A procedure or `solve` has just printed this very line.
        frame.uses()
        origins = (expr.origin,)
    else:
        traced, origins = record(frame, name, symbol, traced)
    if not index:
        earlier = frame.known.pop(name, None)
        if (
            earlier is not None
            and isinstance(old := earlier.traced[0], e.Unknown)
            and old.amount.size in run.found
        ):
            # From here on, whatever was written in terms of this unknown has a value.
            run.solved[old.amount.size] = traced
        frame.known[name] = Binding(traced[1], traced, origins, slot)
    elif name in frame.known:
        frame.known[name] = frame.known[name]._replace(origins=(*frame.known[name].origins[-50:], *origins))
    return traced[1]


def unpack(frame: Frame, names: tuple[str, ...], traced: Traced) -> list[Any]:
    """Trace `a, b = …`: every value is found before any name changes."""
    if frame.returned is not None and traced is frame.returned[0]:
        traced = frame.returned[1]
    expr, values = traced[0], list(traced[1])
    if len(values) != len(names):
        return values  # Python's own message says it well.
    items = list(zip(expr.items, values, strict=True)) if type(expr) is e.Listing else list(map(leaf, values))
    touched, site, display = frame.uses(), frame.site, frame.display
    stored: list[Any] = []
    for name, item in zip(names, items, strict=True):
        frame.touched, frame.display = list(touched), display
        changed = {frame.symbol(earlier) for earlier in names[: len(stored)]}
        if any(isinstance(part, e.Name) and part.symbol in changed for part in e.walk(item[0])):
            # The line above has just given one of its symbols a new value, so its formula would be false.
            shown = display or _PLAIN
            frame.display = replace(shown, members=tuple(each for each in shown.members if each != "formula"))
        stored.append(assign(frame, name, item))
        frame.site = replace(site, note="")
    return stored


def bare(frame: Frame, traced: Traced, arithmetic: bool) -> None:
    """Print an expression that is a statement by itself, if it is arithmetic or `show` was used."""
    expr = traced[0]
    if (
        (arithmetic or frame.display is not None)
        and expr.amount.size is not None
        and traced is not frame.told
    ):
        frame.run.consumed.update(
            record(frame, expr.symbol.name if type(expr) is e.Name else "", None, traced)[1]
        )
