"""Rounding as it is done by hand, in decimal and with halves going up."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

import numpy

from calcsheet.model.expression import Precision
from calcsheet.units.compound import short

MOST_DIGITS = 15


class Rounded(NamedTuple):
    """A number as it is written: `digits` × 10 ** `last`.

    `tolerance` is one unit of the last place that was asked for, also where an exact number stops sooner.
    """

    negative: bool
    digits: str
    last: int
    tolerance: float
    value: float

    @property
    def lead(self) -> int:
        """The power of ten of the first digit."""
        return self.last + len(self.digits) - 1


@lru_cache(maxsize=4096, typed=True)
def rounded(size: float, precision: Precision) -> Rounded:
    """Round to the precision. A number that is exact drops the zeros after its point: 0.75, not 0.750."""
    if type(size) is int and precision.decimals is None and abs(size) < 10**MOST_DIGITS and precision.exact:
        return Rounded(size < 0, str(abs(size)), 0, 0.5, size)
    # Fifteen figures first, so that 2.675 is rounded as 2.675 and not as the float just below it.
    text = f"{abs(size):.14e}"
    figures, lead = text[0] + text[2:16], int(text[17:])
    count = precision.digits if precision.decimals is None else lead + 1 + precision.decimals
    if precision.decimals is None:
        if precision.exact:
            count = max(count, len(f"{abs(size):.12e}"[:14].replace(".", "").rstrip("0")))
        if not size:
            return Rounded(False, "0", 0, 1.0, 0.0)
    last = lead - count + 1
    rest = figures[count:] if count >= 0 else "0"
    whole = (int(figures[:count].ljust(count, "0")) if count > 0 else 0) + (rest[:1] >= "5")
    digits = str(whole)
    if precision.decimals is None and len(digits) > count:
        digits, last = digits[:-1], last + 1
    tolerance = float(f"1e{last}")
    value = float(f"{digits}e{last}")
    is_exact = abs(value - abs(size)) <= 2e-14 * value
    if is_exact and precision.decimals is None and (precision.exact or not (precision.zeros or lead < -3)):
        # In a power of ten, as in a small number, the zeros of a result are all that shows its precision.
        floor = 0 if lead < 6 else lead if precision.exact else last
        while last < floor and digits[-1] == "0" and len(digits) > 1:
            digits, last = digits[:-1], last + 1
    negative = size < 0 and whole > 0
    return Rounded(negative, digits, last, tolerance, -value if negative else value)


def gained(precision: Precision, extra: int) -> Precision:
    """Add figures to a number that was rounded."""
    if not extra or precision.typed:
        return precision
    if precision.decimals is not None:
        return precision._replace(decimals=precision.decimals + extra)
    return precision._replace(digits=min(precision.digits + extra, MOST_DIGITS))


def rounded_size(size: Any, precision: Precision) -> Any:
    """Give the value that a reader sees: of a number, a complex number, a list or an array."""
    if isinstance(size, (int, float)):
        return rounded(size, precision).value
    if isinstance(size, complex):
        return complex(rounded_size(size.real, precision), rounded_size(size.imag, precision))
    if isinstance(size, tuple | list):
        return tuple(rounded_size(item, precision) for item in size)
    return numpy.array(rounded_size(size.tolist(), precision))


def as_found(size: Any, digits: int, most: int = 7) -> Precision:
    """Give the precision of a value of unknown origin: all of it if it is short, else the usual figures."""
    if type(size) is float or type(size) is int:
        return _real_as_found(size, digits, most)
    return Precision(digits, exact=_is_short(size, most))


@lru_cache(maxsize=1024, typed=True)
def _real_as_found(size: float, digits: int, most: int) -> Precision:
    return Precision(digits, exact=_is_short(size, most))


def _is_short(size: Any, most: int) -> bool:
    if isinstance(size, int):
        return bool(abs(size) < 10**MOST_DIGITS)
    if isinstance(size, float):
        return short(size, most) is not None
    if isinstance(size, complex):
        return _is_short(size.real, most) and _is_short(size.imag, most)
    if hasattr(size, "tolist"):
        return _is_short(size.tolist(), most)
    return isinstance(size, tuple | list) and all(_is_short(item, most) for item in size)
