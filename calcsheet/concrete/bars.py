"""The sizes of reinforcing bars, written into the caller's own line."""

from __future__ import annotations

import math
from functools import reduce
from typing import Any

from calcsheet.authoring.calls import verb
from calcsheet.authoring.operators import add, divide, multiply, power
from calcsheet.authoring.tracing import Traced, literal, typed
from calcsheet.errors import ProblemError
from calcsheet.model.bars import US_BARS, Bars, read_bars
from calcsheet.model.expression import Pi
from calcsheet.units.compound import Amount
from calcsheet.units.spelling import read_unit


def _us_size(size: Any) -> tuple[str, str]:
    if size not in US_BARS:
        raise ProblemError(
            f"there is no No. {size} bar", hint=f"the sizes are {', '.join(map(str, US_BARS))}"
        )
    return US_BARS[size]


@verb
def bar_diameter(size: int) -> Traced:
    """The nominal diameter of a US bar, by its number (ASTM A615)."""
    return literal(_us_size(size)[0], read_unit("in"))


@verb
def bar_area(size: int) -> Traced:
    """The nominal area of a US bar, by its number (ASTM A615)."""
    return literal(_us_size(size)[1], read_unit("in^2"))


def _area(bars: Bars, text: str) -> Traced:
    if bars.kind == "numbered":
        one = literal(_us_size(bars.size)[1], read_unit("in^2"))
    elif bars.kind == "millimetres":
        squared = power(literal(str(bars.size), read_unit("mm")), typed(2))
        one = divide(multiply((Pi(Amount(math.pi)), math.pi), squared), typed(4))
    else:
        raise ProblemError(f"cannot tell the size of the bars in {text!r}", hint='write "3 No. 8" or "4 φ20"')
    return one if bars.number == 1 else multiply(typed(bars.number), one)


@verb
def steel_area(bars: str | list[str]) -> Traced:
    """The area of bars such as "3 No. 8", "2 #9 + 1 #8" or "4 φ20", or of a list of such layers."""
    text = " + ".join(map(str, bars)) if isinstance(bars, list | tuple) else str(bars)
    return reduce(add, (_area(group, text) for group in read_bars(text)))
