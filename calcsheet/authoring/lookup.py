"""`Lookup`: a table that is called like a function, and prints the row that it used or its interpolation."""

from __future__ import annotations

import bisect
import itertools
import os
import sys
from collections import Counter
from pathlib import Path
from typing import Any, Literal, get_args

from msgspec.structs import replace

from calcsheet.authoring import lookup_data
from calcsheet.authoring.calls import Traceable
from calcsheet.authoring.comparisons import holds
from calcsheet.authoring.frame import CURRENT, Frame
from calcsheet.authoring.lookup_data import Cell
from calcsheet.authoring.operators import add, convert, divide, multiply, subtract
from calcsheet.authoring.tracing import Traced, described, finite, is_real, unit_words
from calcsheet.errors import ProblemError, UnitError, nearest
from calcsheet.model import blocks as b
from calcsheet.model import expression as e
from calcsheet.model.rounding import as_found, rounded
from calcsheet.model.tabular import folded
from calcsheet.units.compound import ONE, Amount, Compound, convertible
from calcsheet.units.spelling import unit_text

Mode = Literal["exact", "step", "linear"]


def _constant(amount: Amount) -> Traced:
    return e.Constant(amount, as_found(amount.size, 3)), amount.value


def _words(size: float, unit: Compound) -> str:
    return f"{size:.10g} {unit_text(unit)}".strip()


def _label(text: str) -> str:
    return " ".join(text.casefold().split())


def _suits(unit: Compound, other: Compound) -> bool:
    """A bare number would count as radians among degrees, which is never what is meant."""
    return convertible(unit, other) and unit.angle == other.angle


class Lookup(Traceable):
    """A table of values by key. Call it in a problem: `k = FACTORS(n)`, or `A_b = BARS(size, "A_b")`.

    `rows` is a dict, a list of pairs or rows, or the path of a CSV or xlsx file beside the problem's own.
    An "exact" key must be in the table, "step" takes the last row at or below the key, and "linear"
    interpolates. `name` says where the table comes from, and `key` is the column of keys if not the first.
    """

    def __init__(
        self,
        rows: Any,
        mode: Mode = "exact",
        name: str = "",
        *,
        key: str | None = None,
        decimal_comma: bool | None = None,
    ) -> None:
        if mode not in get_args(Mode):
            hint = nearest(str(mode), get_args(Mode)) or f"choose from {', '.join(get_args(Mode))}"
            raise ProblemError(f"{mode!r} is not a mode of Lookup", hint=hint)
        self.mode, self.name = mode, str(name)
        self._path: Path | None = None
        if isinstance(rows, str | os.PathLike):
            self._path = Path(sys._getframe(1).f_globals.get("__file__", "")).parent / rows
            # A path built from __file__ already leads through the problem's folder.
            if not self._path.exists() and Path(rows).exists():
                self._path = Path(rows)
            data = lookup_data.from_file(self._path, decimal_comma, key)
        else:
            data = lookup_data.from_python(rows)
        self._fault, self._columns = data.fault, dict(data.cells)
        self._key_heading = next(iter(self._columns)) if key is None else self._heading(key)
        self._keys = self._columns.pop(self._key_heading)
        # Among labels such as 12 and 8A, the odd one that reads as a quantity must not set the unit.
        units = Counter(cell.amount.unit for cell in self._keys if cell.amount)
        self._unit = max(units, key=lambda unit: (units[unit], unit is ONE and mode == "exact"), default=ONE)
        self._labels: dict[str, int] = {}
        numbered = sorted(filter(None, itertools.starmap(self._indexed, enumerate(self._keys))))
        for (low, _), (high, row) in itertools.pairwise(numbered):
            if holds("=", low, high):
                raise self._fault(row, f"the key {self._keys[row].text} is there twice", "keep one of them")
        # The numeric keys in rising order, and the row of each.
        self._sizes, self._rows = [size for size, _ in numbered], [row for _, row in numbered]

    def __repr__(self) -> str:
        return f"<Lookup {self.name or ', '.join(self._columns)}: {len(self._keys)} rows, {self.mode}>"

    def rows(self) -> list[dict[str, Any]]:
        """Give the table's rows by heading, as `table` takes them."""
        columns = {self._key_heading: self._keys, **self._columns}
        return [
            {
                head: cell.amount.value if cell.amount else cell.text
                for head, cell in zip(columns, cells, strict=True)
            }
            for cells in zip(*columns.values(), strict=True)
        ]

    def _indexed(self, row: int, cell: Cell) -> tuple[float, int] | None:
        """Check a key and note its text. Gives its size and row if it is a number."""
        if not cell.text:
            raise self._fault(row, "there is no key", "fill it in, or remove the row")
        first = self._labels.setdefault(_label(cell.text), row)
        if cell.amount is not None and _suits(cell.amount.unit, self._unit):
            return cell.amount.to(self._unit).size, row
        if self.mode != "exact":
            kind = f"in a unit like {unit_text(self._unit)}" if self._unit is not ONE else "a number"
            raise self._fault(
                row,
                f"the key {cell.text!r} is not {kind}",
                'text keys need mode="exact"; key= names another column',
            )
        if first != row:
            raise self._fault(row, f"the key {cell.text!r} is there twice", "keep one of them")
        return None

    def _heading(self, column: str | None) -> str:
        names = list(self._columns)
        if column is None and len(names) == 1:
            return names[0]
        alike = [name for name in names if name == column] or [
            name for name in names if folded(name) == folded(str(column))
        ]
        if len(alike) == 1:
            return alike[0]
        raise ProblemError(
            f"{self._title} has {'several columns' if column is None else f'no column {column!r}'}",
            hint=nearest(str(column), names)
            or f"name one of them after the key: {', '.join(map(repr, names))}",
        )

    @property
    def _title(self) -> str:
        return self.name or (self._path.name if self._path else "the table")

    def _missing(self, key: str) -> ProblemError:
        keys = [cell.text for cell in self._keys]
        unit = f" ({unit_text(self._unit)})" if self._unit is not ONE else ""
        listing = f"its keys are {', '.join(keys[:20])}{', …' if len(keys) > 20 else ''}{unit}"
        close = "" if self._sizes else nearest(key.strip("'"), keys)
        return ProblemError(f"{self._title} has no row for {key}", hint=close or listing)

    def _located(self, key: e.Expr) -> tuple[int, bool]:
        """Give the place among the sorted keys of the last at or below this one, and whether it is equal."""
        size, unit = key.amount
        if not is_real(size):
            raise ProblemError(f"a key of {self._title} is one number or a text, and {described(key)} is not")
        if not self._sizes:
            raise self._missing(_words(size, unit))
        if not _suits(unit, self._unit) and not (unit is ONE and size == 0 and not self._unit.reading):
            raise UnitError(
                f"the keys of {self._title} have {unit_words(self._unit)}, so {described(key)} is not one",
                hint='a column gets its unit from its heading, as in "f_c (psi)"',
            )
        size = finite(key.amount.to(self._unit).size) if size or unit is not ONE else 0
        above = bisect.bisect_left(self._sizes, size)
        for at in (above, above - 1):
            if 0 <= at < len(self._sizes) and holds("=", self._sizes[at], size):
                return at, True
        if self.mode == "exact":
            raise self._missing(_words(size, self._unit))
        if not 0 < above < len(self._sizes):
            low, high = (_words(self._sizes[at], self._unit) for at in (0, -1))
            raise ProblemError(
                f"{_words(size, self._unit)} is out of the range of {self._title}, which is {low} to {high}",
                hint="a table is never extrapolated: add a row, or limit the key with min or max",
            )
        return above - 1, False

    def _value(self, column: str, row: int) -> Amount:
        cell = self._columns[column][row]
        if cell.empty:
            raise self._fault(row, f"there is no {column} for the key {self._keys[row].text}", "")
        return cell.amount or Amount(cell.text)

    def _key(self, at: int) -> Traced:
        return _constant(Amount(self._sizes[at], self._unit))

    def _interpolated(self, key: Traced, column: str, at: int) -> Traced:
        rows = self._rows[at : at + 2]
        values = [self._value(column, row) for row in rows]
        for row, value, size in zip(rows, values, self._sizes[at:], strict=False):
            if isinstance(value.size, str) or abs(size) == float("inf"):
                raise self._fault(row, "only finite numbers can be interpolated", 'use mode="step"')
        if key[0].amount.unit is ONE and not key[0].amount.size:
            key = _constant(Amount(0, self._unit)) if self._unit.dimension else key
        if key[0].amount.unit is not self._unit:
            key = convert(key, self._unit)
        y_0, y_1 = map(_constant, values)
        share = divide(subtract(key, self._key(at)), subtract(self._key(at + 1), self._key(at)))
        return add(y_0, multiply(share, subtract(y_1, y_0)))

    def _symbol(self, frame: Frame, column: str) -> e.Symbol:
        """Write the table as a function: by its name if that is a symbol, else its column or its variable."""
        variables = (*frame.scope.items(), *((name, each.value) for name, each in frame.known.items()))
        names = [self.name] if len(self._columns) == 1 else [column]
        names += [column] if column not in ("value", *frame.site.targets) else []
        names += [self.name, *(name for name, value in variables if value is self and name[0] != "_")]
        return frame.symbol(next(filter(str.isidentifier, names), frame.run.settings.words.table))

    def _bracket(self, frame: Frame, key: e.Expr, at: int) -> None:
        """Print why this step of the table applies: 15 ≤ n < 20."""
        sides = (self._key(at)[0], key, self._key(at + 1)[0])
        endless = [abs(self._sizes[each]) == float("inf") for each in (at, at + 1)]
        start, stop = int(endless[0]), 2 - endless[1]
        if start < stop:
            fact = b.Fact(sides[start : stop + 1], ("≤", "<")[start:stop], self._unit)
            frame.add(b.Reason((fact,), True, False, frame.site.place, uses=tuple(frame.touched)))

    def _cite(self, frame: Frame) -> None:
        if self._path is not None and self._path not in frame.run.files:
            frame.run.files.append(self._path)
        if not self.name.isidentifier() and self.name not in frame.site.note:
            frame.site = replace(frame.site, note="; ".join(filter(None, (frame.site.note, self.name))))

    def traced(self, *args: Traced, **keywords: Traced) -> Traced:
        if not args or len(args) + len(keywords) > 2 or keywords.keys() - {"column"}:
            raise ProblemError(
                "a lookup takes a key, and the name of a column if it has several", hint='BARS(size, "A_b")'
            )
        key, *chosen = (*args, *keywords.values())
        column = self._heading(str(chosen[0][1]) if chosen else None)
        if (frame := CURRENT.get()) is not None:
            self._cite(frame)
        if isinstance(key[1], str | bool):
            at, equal, row = 0, True, self._labels.get(_label(str(key[1])))
            if row is None:
                raise self._missing(repr(key[1]))
        else:
            at, equal = self._located(key[0])
            row = self._rows[at]
        amount = self._value(column, row)
        interpolated = self.mode == "linear" and not equal
        result = self._interpolated(key, column, at) if interpolated else _constant(amount)
        if frame is None:
            return result
        whole = None
        if interpolated:
            precision = as_found(amount.size, 1)
            frame.figures = result[0], len(rounded(amount.size, precision).digits.rstrip("0"))
        if self.mode == "step" and not equal and frame.printing:
            self._bracket(frame, key[0], at)
            whole = result
        if not interpolated:
            result = (
                e.Opaque(amount, as_found(amount.size, 3), self._symbol(frame, column), (key[0],)),
                result[1],
            )
        # A step that is only this call keeps the table's unit, and after a reason it needs only the value.
        frame.returned = result, whole or (convert(result, amount.unit) if amount.unit is not ONE else result)
        return result
