"""A table of values as it is printed: units in the head, and equal decimals down a column."""

from __future__ import annotations

from calcsheet.model.blocks import Column, Tabulation
from calcsheet.model.expression import Precision
from calcsheet.model.rounding import rounded
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import PLUS, amount_items, unit_node
from calcsheet.notation.sheet import Maths, Run, Spans, Table
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.tree import row
from calcsheet.units.compound import ONE, Amount


def _is_real(cell: object) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _common(column: Column) -> Precision:
    """Choose one number of decimals that gives the largest its figures and the smallest at least two."""
    precision = column.precision
    figures = [rounded(cell, precision) for cell in column.cells if isinstance(cell, int | float) and cell]
    if precision.decimals is not None or not figures:
        return precision
    largest, smallest = max(figure.lead for figure in figures), min(figure.lead for figure in figures)
    if largest >= 9 or largest < -5:
        return precision
    needed = -min(figure.last for figure in figures)
    usual = precision.digits - 1 - largest
    decimals = needed if precision.exact else min(needed, max(usual, min(1 - smallest, usual + 4)))
    return Precision(decimals=max(0, decimals))


def _head(column: Column, settings: Settings) -> Spans:
    name = Run(column.head) if isinstance(column.head, str) else Maths(symbol_node(column.head))
    lead: Spans = (name, Run(f" {settings.words.change}")) if column.change else (name,)
    if column.unit is ONE:
        return lead
    return (*lead, Run(" ("), Maths(unit_node(column.unit, settings).body), Run(")"))


def _cell(cell: object, precision: Precision, column: Column, settings: Settings) -> Spans:
    if cell is None:
        return (Run("–"),)
    if isinstance(cell, str):
        return (Run(cell),)
    if isinstance(cell, Amount):
        return (Maths(row(*amount_items(cell, column.precision, settings))),)
    items = amount_items(Amount(cell), precision, settings)
    rose = column.change and isinstance(cell, float) and rounded(cell, precision).value > 0
    return (Maths(row(PLUS, *items) if rose else row(*items)),)


def table_block(tabulation: Tabulation, settings: Settings) -> Table:
    columns = tabulation.columns
    cells = []
    for column in columns:
        precision = _common(column)
        cells.append([_cell(cell, precision, column, settings) for cell in column.cells])
    return Table(
        head=tuple(_head(column, settings) for column in columns),
        rows=tuple(zip(*cells, strict=True)),
        align=tuple("right" if any(map(_is_real, column.cells)) else "left" for column in columns),
        caption=(Run(tabulation.caption),) if tabulation.caption else (),
        label=tabulation.label,
        place=tabulation.place,
    )
