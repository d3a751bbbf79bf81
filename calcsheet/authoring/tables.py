"""`table`: columns of values, with their units in the head."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from calcsheet import limits
from calcsheet.authoring.calls import verb
from calcsheet.authoring.frame import Frame, current
from calcsheet.authoring.lookup import Lookup
from calcsheet.authoring.tracing import Traced, finite, is_algebra, is_number, leaf, plain, snapshot
from calcsheet.errors import LimitError, ProblemError
from calcsheet.model import expression as e
from calcsheet.model.blocks import Column, Tabulation
from calcsheet.model.rounding import as_found
from calcsheet.units.compound import ONE, Amount, convertible


def _cell(frame: Frame, value: Any) -> Amount | str | None:
    amount = snapshot(value)
    if value is None or amount.size is None or isinstance(amount.size, str) or is_algebra(amount.size):
        return None if value is None else str(value)
    if not is_number(amount.size):
        return amount
    finite(amount.size)
    used = frame.run.usage.units.get(amount.unit.dimension, ())
    plain_unit = (
        amount.unit in used
        or (len(amount.unit.factors) < 3 and bool(amount.unit.dimension))
        or len(amount.unit.factors) < 2
    )
    return amount if plain_unit else frame.run.usage.shown(leaf(value)[0], settled=False)


def column(
    frame: Frame, head: e.Symbol | str, values: Any, digits: int | None = None, decimals: int | None = None
) -> Column:
    """Bring a column's numbers to one unit, where they have one dimension."""
    name = head if isinstance(head, str) else head.name
    if (
        isinstance(values, str)
        or not isinstance(values, Iterable)
        or type(snapshot(values).size) in (int, float)
    ):
        raise ProblemError(
            f"the column {name!r} must be a list of values", hint="table(d=[28 * inch, 32 * inch], M=moments)"
        )
    cells = []
    for value in values:
        cells.append(_cell(frame, value))
        if len(cells) > limits.PRINTED_ROWS:
            raise LimitError(f"a printed table may have {limits.PRINTED_ROWS:,} rows")
    amounts = [
        cell for cell in cells if isinstance(cell, Amount) and (cell.size != 0 or cell.unit is not ONE)
    ]
    unit = amounts[0].unit if amounts else ONE
    if not all(
        isinstance(amount.size, int | float | complex) and convertible(amount.unit, unit)
        for amount in amounts
    ):
        return Column(head, tuple(cells), ONE, e.Precision(digits or frame.run.settings.digits, decimals))
    sizes = tuple(
        (cell.to(unit) if cell in amounts else cell).size if isinstance(cell, Amount) else cell
        for cell in cells
    )
    if digits is not None or decimals is not None:
        return Column(
            head, sizes, unit, e.Precision(digits or frame.run.settings.digits, decimals, zeros=True)
        )
    numbers = [size for size in sizes if isinstance(size, int | float | complex)]
    return Column(head, sizes, unit, as_found(numbers, frame.run.settings.digits, most=5))


def _columns(frame: Frame, traced: Traced) -> list[tuple[e.Symbol | str, Any]]:
    expr, value = traced[0], plain(traced)
    if isinstance(value, Lookup):
        value = value.rows()
    if isinstance(value, Mapping):
        return [(str(head), cells) for head, cells in value.items()]
    if isinstance(value, list | tuple) and value and all(isinstance(row, Mapping) for row in value):
        heads = dict.fromkeys(head for row in value for head in row)
        return [(_head(frame, str(head)), [row.get(head) for row in value]) for head in heads]
    if isinstance(expr, e.Name):
        return [(expr.symbol, value)]
    raise ProblemError("this column has no name", hint='write table(P=loads), or table({"Load": loads})')


def _head(frame: Frame, key: str) -> e.Symbol | str:
    """In a row, a key that is a Python name is a symbol, unless it is a capitalised word."""
    return (
        frame.symbol(key)
        if key.isidentifier() and not (key.istitle() and key.isalpha() and len(key) > 2)
        else key
    )


@verb
def table(
    *columns: Traced,
    caption: str = "",
    label: str = "",
    digits: Any = None,
    decimals: Any = None,
    statement: bool | None = None,
    **named: Traced,
) -> None:
    """Print columns: variables, keywords (headed by their symbols), a dict (by its text), or a list of dict rows.

    `digits` and `decimals` are for every column, or are dicts by the column's name.
    """
    frame = current("table")
    found = [each for traced in columns for each in _columns(frame, traced)]
    found += [(frame.symbol(name), plain(traced)) for name, traced in named.items()]
    made = []
    for head, values in found:
        name = head if isinstance(head, str) else head.name
        figures = (each.get(name) if isinstance(each, Mapping) else each for each in (digits, decimals))
        made.append(column(frame, head, values, *figures))
    if not made or len({len(each.cells) for each in made}) > 1:
        counts = ", ".join(f"{getattr(each.head, 'name', each.head)} has {len(each.cells)}" for each in made)
        raise ProblemError(f"a table needs columns of one length{counts and ': '}{counts}")
    frame.add(
        Tabulation(tuple(made), frame.site.place, str(caption), str(label), frame.in_statement(statement))
    )
