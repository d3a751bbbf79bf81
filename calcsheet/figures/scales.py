"""The scale of a plot's axis: round limits, and ticks between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from calcsheet.model.expression import Precision
from calcsheet.notation.amounts import MINUS, number_items
from calcsheet.notation.tree import Node, Num, Script, row


class Scale(NamedTuple):
    """The first and last `ticks` are the limits. `step` is the distance between them, or 0 if it is logarithmic."""

    ticks: tuple[float, ...]
    step: float

    def share(self, value: float) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        if self.step:
            return (value - low) / (high - low)
        return (math.log(value) - math.log(low)) / (math.log(high) - math.log(low))

    def minor(self) -> list[float]:
        """Give the unlabelled ticks of a logarithmic scale of a few decades."""
        if self.step or self.ticks[-1] > 1.5e6 * self.ticks[0] or self.ticks[1] > 11 * self.ticks[0]:
            return []
        return [tick * times for tick in self.ticks[:-1] for times in range(2, 10)]

    def node(self, tick: float, decimal_comma: bool) -> Node:
        if not self.step:
            if self.ticks[0] >= 1e-3 and self.ticks[-1] <= 1e4:
                return row(*number_items(tick, Precision(1, exact=True), decimal_comma))
            power = round(math.log10(tick))
            digits = Num(str(abs(power)), str(abs(power)))
            return Script(Num("10", "10"), sup=row(MINUS, digits) if power < 0 else digits)
        place = math.floor(math.log10(self.step) + 1e-9)
        largest = max(abs(self.ticks[0]), abs(self.ticks[-1]))
        if tick and largest >= 1e-3 and largest < 1e7:
            return row(*number_items(tick, Precision(decimals=max(0, -place)), decimal_comma))
        return row(*number_items(tick, Precision(1, exact=True), decimal_comma))


def linear(values: Sequence[float], spaces: int) -> Scale:
    """Cover the values in about so many steps of 1, 2 or 5, from zero if that is near."""
    low, high = min(values), max(values)
    if high - low <= 1e-10 * max(abs(low), abs(high)):
        low, high = min(0, 1.25 * low), max(0, 1.25 * high) or float(not low)
    low, high = (0 if 0 < low < 0.25 * high else low), (0 if 0.25 * low < high < 0 else high)
    rough = (high - low) / spaces
    power = math.floor(math.log10(rough))
    digit = next(digit for digit in (1, 2, 5, 10) if digit * 10.0**power >= rough * (1 - 1e-9))
    step = float(f"{digit}e{power}")
    first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
    return Scale(tuple(float(f"{index * digit}e{power}") for index in range(first, last + 1)), step)


def logarithmic(values: Sequence[float], spaces: int) -> Scale:
    first = math.floor(math.log10(min(values)) + 1e-9)
    last = max(math.ceil(math.log10(max(values)) - 1e-9), first + 1)
    stride = math.ceil((last - first) / spaces)
    return Scale(tuple(float(f"1e{power}") for power in range(first, last + stride, stride)), 0)
