"""Everything that an instrumented body calls."""

from __future__ import annotations

import operator

from calcsheet.authoring import aggregates, operators
from calcsheet.authoring.calls import (
    HANDLERS,
    attribute,
    call,
    comprehension,
    item,
    method,
    opaque,
    spread,
    spread_keywords,
    stream,
)
from calcsheet.authoring.comparisons import compare, inverse, logic
from calcsheet.authoring.frame import Frame
from calcsheet.authoring.functions import floor, matmul
from calcsheet.authoring.operators import add, caret, divide, multiply, negative, power, subtract
from calcsheet.authoring.steps import assign, bare, unpack
from calcsheet.authoring.tracing import Traced, is_number, is_real, listing
from calcsheet.authoring.verbs import text

__all__ = [
    "add",
    "aggregates",
    "assign",
    "attribute",
    "bare",
    "call",
    "caret",
    "compare",
    "comprehension",
    "divide",
    "inverse",
    "item",
    "listing",
    "logic",
    "matmul",
    "method",
    "multiply",
    "negative",
    "power",
    "spread",
    "spread_keywords",
    "stream",
    "subtract",
    "text",
    "unpack",
]

_IN_PLACE = {
    "add": operator.iadd,
    "subtract": operator.isub,
    "multiply": operator.imul,
    "caret": operator.ixor,
}


def floor_divide(a: Traced, b: Traced) -> Traced | None:
    if is_real(a[0].amount.size) and is_real(b[0].amount.size):
        return HANDLERS[floor](divide(a, b))
    return operators.untraced(operator.floordiv, a, b)


def modulo(frame: Frame, a: Traced, b: Traced) -> Traced:
    return opaque(frame, "mod", (a, b), a[1] % b[1])


def augmented(name: str, a: Traced, b: Traced) -> Traced:
    """Trace `a += b`. A list or a set is changed in place, as Python does it."""
    if not is_number(a[0].amount.size) and name in _IN_PLACE:
        return operators.untraced(_IN_PLACE[name], a, b)
    result: Traced = globals()[name](a, b)
    return result
