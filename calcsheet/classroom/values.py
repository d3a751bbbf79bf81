"""Answers as text: written for the key, and read as students type them. Nothing is ever evaluated."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy

from calcsheet import limits
from calcsheet.errors import UnitError
from calcsheet.units.compound import ONE, Amount, Compound, convertible, is_difference, merged, power
from calcsheet.units.spelling import read_unit, unit_names, unit_text
from calcsheet.units.typed import read_typed

# "M_u = ", "P ≤ " or "≈ " before the value.
_LEAD = re.compile(r"^(?:[^\W\d][\w′'.,{} ]{0,30}?(?:<=|>=|[=≈≤≥:])|[≈~]|approx\.?|about)\s*")
_CURRENCY_FIRST = re.compile(r"^(USD|EUR|GBP) ?([-+]?[\d.,]+)")
_COUNT = re.compile(r"(\d+) ([a-z]{3,}s)")
_REAL = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d{1,2})?"
_RECTANGULAR = re.compile(
    rf"\(?(?:(?P<real>[-+]?{_REAL}) ?(?=[-+]))?(?P<sign>[-+]?) ?"
    rf"(?:[ij] ?(?P<after>{_REAL})|(?P<before>{_REAL})? ?[ij](?![a-z]))\)?(?P<unit>.*)"
)
_POLAR = re.compile(rf"(?P<size>.+?) ?[∠<] ?(?P<angle>[-+]?{_REAL}) ?(?:°|deg)(?P<unit>.*)")


class Written(NamedTuple):
    """A value as `key.csv` and the record hold it. A list's items have semicolons between them."""

    value: str
    unit: str


def items(amount: Amount) -> Iterator[Amount]:
    """Give a value's single numbers or texts: itself, or what is in a list or a matrix, row by row."""
    size, unit = amount
    if isinstance(size, tuple | numpy.ndarray):
        for item in size if isinstance(size, tuple) else size.ravel().tolist():
            yield from items(item if isinstance(item, Amount) else Amount(item, unit))
    else:
        yield amount


def is_text(amount: Amount) -> bool:
    return isinstance(amount.size, str | bool)


def _digits(size: Any) -> str:
    if isinstance(size, bool):
        return "yes" if size else "no"
    return f"{size + 0:.12g}" if isinstance(size, float | complex) else str(size)


def written(amount: Amount) -> Written:
    each = list(items(amount))
    if len({item.unit for item in each}) > 1:
        return Written("; ".join(f"{_digits(size)} {unit_text(unit)}".strip() for size, unit in each), "")
    return Written("; ".join(_digits(item.size) for item in each), unit_text(each[0].unit) if each else "")


def _complex(text: str, decimal_comma: bool) -> Amount | None:
    def real(digits: str) -> float:
        return float(read_typed(digits, decimal_comma=decimal_comma).amount.size)

    if polar := _POLAR.fullmatch(text):
        size, unit = read_typed(polar["size"] + polar["unit"], decimal_comma=decimal_comma).amount
        return Amount(cmath.rect(size, math.radians(real(polar["angle"]))), unit)
    if parts := _RECTANGULAR.fullmatch(text):
        imaginary = real(parts["sign"] + (parts["after"] or parts["before"] or "1"))
        return Amount(complex(real(parts["real"] or "0"), imaginary), read_unit(parts["unit"]))
    return None


def _meant(unit: Compound, key: Compound) -> Compound:
    """Take a unit in the sense that suits the key: °C for a change of temperature, and lb for a mass."""
    if unit.reading and is_difference(key):
        return power(unit, 1)
    if unit.dimension != key.dimension and any(name == "force_pound" for name, _ in unit.factors):
        mass = merged(("pound" if name == "force_pound" else name, order) for name, order in unit.factors)
        return mass if convertible(mass, key) and "pound" in dict(key.factors) else unit
    return unit


def _item(text: str, key: Amount, decimal_comma: bool) -> Amount:
    if is_text(key):
        return Amount(text)
    if len(text) > limits.TYPED_CHARACTERS:
        raise UnitError(f"the response is longer than {limits.TYPED_CHARACTERS} characters")
    text = _LEAD.sub("", text.replace("−", "-"), count=1)
    text = _CURRENCY_FIRST.sub(r"\2 \1", text)
    counted = _COUNT.fullmatch(text) if type(key.size) is int and key.unit is ONE else None
    if counted and (counted[2] == "bars" or not unit_names(counted[2])):
        return Amount(int(counted[1]))
    amount = _complex(text, decimal_comma) if isinstance(key.size, complex) else None
    size, unit = amount or read_typed(text, decimal_comma=decimal_comma).amount
    return Amount(size, _meant(unit, key.unit))


def _pieces(text: str, count: int) -> list[str]:
    """Split a list at its semicolons, or else its commas: "[1, 2.5] kip" or "1 kip; 2,5 kip"."""
    text = _LEAD.sub("", text, count=1)
    text = re.sub(r"^\(([^()]*)\)", r"\1", text).replace("[", "").replace("]", "")
    splits = (re.split(mark, text) for mark in (";", r";|, | and ", "[;,]"))
    pieces = next((each for each in splits if len(each) == count), None)
    if pieces is None:
        raise UnitError(f"{count} values are wanted, with semicolons between them")
    return [piece.strip() for piece in pieces]


def read_like(text: str, key: Amount, *, decimal_comma: bool = False) -> list[Amount]:
    """Read text as a value of the key's shape, item by item. A unit after a list is that of every item."""
    keys = list(items(key))
    pieces = [text] if len(keys) == 1 else _pieces(text, len(keys))
    read = [_item(piece, each, decimal_comma) for piece, each in zip(pieces, keys, strict=True)]
    if len({each.unit for each in keys}) == 1 and all(each.unit is ONE for each in read[:-1]):
        return [Amount(each.size, read[-1].unit) for each in read]
    return read


def is_still(stored: Written, amount: Amount) -> bool:
    """Tell whether a value is the one that was recorded, whatever its unit and the noise in its last digits."""
    if stored == written(amount):
        return True
    try:
        pairs = zip(read_like(" ".join(stored).strip(), amount), items(amount), strict=True)
        return all(
            old == new
            if is_text(new)
            else convertible(old.unit, new.unit)
            and cmath.isclose(old.to(new.unit).size, new.size, rel_tol=1e-9, abs_tol=1e-14)
            for old, new in pairs
        )
    except UnitError:
        return False
