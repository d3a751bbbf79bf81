"""`grid`: evenly spaced values for a given to vary over."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calcsheet.authoring.tracing import is_real, snapshot, unit_words
from calcsheet.errors import ProblemError, UnitError
from calcsheet.units.compound import Amount, Compound, power


@dataclass(frozen=True, slots=True)
class Grid(Sequence[Any]):
    """Its values are counted in decimal, so that they are the same everywhere and print as they were typed."""

    start: Decimal
    step: Decimal
    length: int
    unit: Compound

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[each] for each in range(self.length)[index]]
        size = self.start + range(self.length)[index] * self.step
        whole = self.start == int(self.start) and self.step == int(self.step)
        return Amount(int(size) if whole else float(size), self.unit).value


def grid(start: Any, stop: Any, step: Any) -> Grid:
    """Give the values from `start` to `stop`, both included, `step` apart."""
    first, last, stride = amounts = [snapshot(value) for value in (start, stop, step)]
    if not all(is_real(amount.size) and math.isfinite(amount.size) for amount in amounts):
        raise ProblemError("a grid needs three numbers or quantities", hint="grid(18 * ft, 26 * ft, 1 * ft)")
    if len({amount.unit.dimension for amount in amounts}) > 1:
        raise UnitError(
            f"a grid's ends and step must be alike, not {', '.join(unit_words(each.unit) for each in amounts)}"
        )
    stride = Amount(stride.size, power(stride.unit, 1))
    unit = first.unit
    # 18 ft to 20 ft by 4 in. is counted in inches, where its values are whole.
    if not unit.reading and len(f"{stride.to(unit).size:.12g}") > 10:
        unit = stride.unit
    low, high = (Decimal(f"{amount.to(unit).size:.13g}") for amount in (first, last))
    apart = Decimal(f"{stride.to(power(unit, 1)).size:.13g}")
    if not apart or (high - low) / apart < 0:
        raise ProblemError(
            "this grid's step never reaches its end", hint="the step must lead from the start to the stop"
        )
    length = int((high - low) / apart + Decimal("1e-9")) + 1
    if length > 10**12:
        raise ProblemError("this grid's step is too fine to count")
    return Grid(low, apart, length, unit)
