"""Computed values as the audit writes them in its messages."""

import re
from typing import Any

from calcsheet.model.expression import Precision
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import amount_node
from calcsheet.notation.text import to_text
from calcsheet.units.compound import Amount

FULL = 12


def is_numeric(size: Any) -> bool:
    """Tell a number, or a list or array of them, from text and from algebra."""
    if isinstance(size, Amount):
        return is_numeric(size.size)
    if isinstance(size, tuple | list):
        return all(map(is_numeric, size))
    return not isinstance(size, bool) and (isinstance(size, int | float | complex) or hasattr(size, "dtype"))


def written(amount: Amount, digits: int = FULL, settings: Settings = Settings()) -> str:  # noqa: B008
    text = to_text(amount_node(amount, Precision(digits), settings))
    # Before a power of ten, the page keeps zeros to show its precision. Here they would be clutter.
    return re.sub(r"([.,]\d+?)0+(?= × 10)", r"\1", text)
