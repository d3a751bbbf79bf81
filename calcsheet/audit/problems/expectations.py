"""`expect`: does a computed value round to what a source gives?"""

import math

from calcsheet.audit.findings import Finding, remark
from calcsheet.audit.problems.amounts import written
from calcsheet.model.blocks import Expectation
from calcsheet.units.typed import Typed, read_typed

_USUAL_FIGURES = 3


def _last_place(typed: Typed) -> float:
    """Zeros that end a whole number only hold places, past its third figure: 4080 is good to 10, 200 to 1."""
    size, place = abs(typed.amount.size), typed.last_digit
    if isinstance(size, int) and place == 1:
        while size % (10 * place) == 0 and size >= place * 10**_USUAL_FIGURES:
            place *= 10
    return place


def compared(expectation: Expectation, about: int | None) -> Finding:
    typed = read_typed(expectation.typed)
    computed, place = expectation.amount.to(typed.amount.unit), _last_place(typed)
    miss = abs(computed.size - typed.amount.size)
    agrees = miss <= place / 2 * (1 + 1e-9)
    figures = math.ceil(math.log10(max(abs(computed.size), place) / place)) + 1
    value = f"{expectation.name} is {written(computed, min(max(figures, _USUAL_FIGURES), 15))}"
    if agrees:
        return remark(
            expectation.place, f"{value}, which agrees with the expected {expectation.typed}", about, "ok"
        )
    return remark(expectation.place, f"{value}, but {expectation.typed} is expected", about, "wrong")
