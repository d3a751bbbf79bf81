"""How near a response is to an answer. A response is a list of items, as many as the answer has."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from calcsheet.classroom.values import is_text, items
from calcsheet.classroom.wording import says
from calcsheet.model.blocks import Answer
from calcsheet.model.settings import Settings
from calcsheet.units.compound import ONE, Amount, convertible, is_ratio, power

_NOISE = 1e-9


def suits(response: Amount, key: Amount) -> bool:
    """A bare 0 suits any unit but a temperature's. A bare number is in radians, but nothing else is an angle."""
    if response.unit is ONE:
        return not key.unit.dimension or (not response.size and not key.size and not key.unit.reading)
    angular = not key.unit.dimension and bool(response.unit.angle) != bool(key.unit.angle)
    return convertible(response.unit, key.unit) and not (
        angular and is_ratio(key.unit) != is_ratio(response.unit)
    )


def size_like(response: Amount, key: Amount) -> Any:
    """Give a response's number in the key's unit."""
    return response.size if response.unit is ONE and key.unit.dimension else response.to(key.unit).size


def all_suit(response: Sequence[Amount], key: Amount) -> bool:
    return all(is_text(each) or suits(own, each) for own, each in zip(response, items(key), strict=True))


def _within(size: Any, key: Amount, tolerance: float | Amount) -> bool:
    allowed = (
        tolerance.to(power(key.unit, 1)).size if isinstance(tolerance, Amount) else tolerance * abs(key.size)
    )
    return bool(size == key.size or abs(size - key.size) <= allowed + _NOISE * max(abs(key.size), allowed))


def agrees(response: Sequence[Amount], answer: Answer, settings: Settings, factor: float = 1) -> bool:
    """Tell whether a response is the answer, or is `factor` times the answer."""
    keys = list(items(answer.amount))
    return len(keys) == len(response) and all(
        says(str(own.size), key.size, settings.words)
        if is_text(key)
        else not is_text(own)
        and suits(own, key)
        and _within(size_like(own, key) / factor, key, answer.tolerance)
        for own, key in zip(response, keys, strict=True)
    )


def distance(response: Sequence[Amount], answer: Answer) -> float:
    """Give how many factors of e a response is from the answer."""
    pairs = zip(response, items(answer.amount), strict=True)
    sizes = [(size_like(own, key), key.size) for own, key in pairs if not is_text(key) and suits(own, key)]
    return sum(abs(math.log(abs(own)) - math.log(abs(key))) for own, key in sizes if own and key)


def in_key_units(response: Sequence[Amount], answer: Answer) -> list[Amount]:
    """Take bare numbers to be in the answer's unit."""
    pairs = zip(response, items(answer.amount), strict=True)
    return [Amount(own.size, key.unit) if own.unit is ONE else own for own, key in pairs]
