"""Say what a wrong line really gives, and how it most likely went wrong."""

import math

from msgspec.structs import replace

from calcsheet.audit.arithmetic.grammar import work_out
from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.arithmetic.tokens import Tokens, spelt
from calcsheet.audit.arithmetic.values import Digits, Unreadable, Value
from calcsheet.audit.rulings.agreement import Outcome, compare
from calcsheet.audit.rulings.rounding import Link

_FACTORS = {
    12: "feet and inches",
    144: "square feet and square inches",
    1728: "cubic feet and cubic inches",
    12_000: "lb·in. and kip·ft",
    60: "minutes and seconds",
    3600: "hours and seconds",
    2: "",
}
_CONVERSIONS = (*(10.0**power for power in range(13)), 12, 144, 1728, 12_000, 60, 3600, 180 / math.pi)
_BASES = {"[mass]": "mass", "[length]": "length", "[time]": "time"}
_BASE_UNITS = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[current]": "A"}
_BASE_UNITS |= {"[temperature]": "K", "[substance]": "mol"}
_KINDS: dict[tuple[float, ...], str] = {
    (): "a pure number",
    (0, 1, 0): "a length",
    (0, 2, 0): "an area",
    (0, 3, 0): "a volume",
    (1, 0, 0): "a mass",
    (0, 0, 1): "a time",
    (0, 1, -1): "a speed",
    (0, 1, -2): "an acceleration",
    (1, 1, -2): "a force",
    (1, 0, -2): "a force per length",
    (1, -1, -2): "a stress or pressure",
    (1, 2, -2): "a moment or energy",
    (1, 2, -3): "a power",
    (1, -3, 0): "a density",
}


def figure(number: complex, figures: int = 4) -> str:
    if abs(number.imag) > 1e-9 * abs(number):
        return f"{figure(number.real, figures)} {'−' if number.imag < 0 else '+'} j{figure(abs(number.imag), figures)}"
    size = float(f"{number.real:.{min(figures, 15)}g}")
    return f"{size:.15g}" if 1e-4 <= abs(size) < 1e7 or not size else f"{size:.{min(figures, 15)}g}"


def _unit_text(reading: Reading) -> str:
    """Give the unit that a result is printed in, without any remark after it."""
    unit = reading.operands[0].unit.replace("[", "").replace("]", "") if reading.result else ""
    return (unit.rpartition(" (")[0] or unit) if reading.value.united else ""


def amount(number: complex, like: Reading, figures: int | None = None) -> str:
    figures = figures or max(3, like.result.figures if like.result else 4)
    unit = _unit_text(like)
    tight = unit[:1] in "°′″%" and unit[1:2] not in ("C", "F")
    return figure(number, figures) + ("" if tight else " ") + unit


def is_conversion(ratio: float, slack: float = 0.01) -> bool:
    """Say whether a ratio is one that a change of unit gives."""
    size = max(abs(ratio), 1 / abs(ratio)) if ratio else 0
    return any(math.isclose(size, each, rel_tol=slack) for each in _CONVERSIONS)


def kind_of(value: Value) -> str:
    orders = dict(value.dimension)
    key = tuple(orders.get(base, 0) for base in _BASES) if orders else ()
    if key in _KINDS and orders.keys() <= _BASES.keys():
        return _KINDS[key]
    return " × ".join(base.strip("[]") + f"^{order:g}" * (order != 1) for base, order in orders.items())


def in_base_units(value: Value) -> str:
    """Write a quantity that is of another kind than the result whose unit it would take."""
    units = (_BASE_UNITS.get(base, base) + f"^{order:g}" * (order != 1) for base, order in value.dimension)
    return f"{figure(value.size, 12)} {'·'.join(units)}".strip()


def _quoted(member: Tokens) -> str:
    text = spelt(member).removesuffix(" .")
    text = text if text.endswith("in.") else text.removesuffix(".")
    return text if len(text) <= 90 else text[:87] + "…"


def explain(link: Link, outcome: Outcome, working: Tokens, result: Tokens) -> str:
    left, right = _quoted(working), _quoted(result)
    if outcome.kind == "dimension":
        fault = (
            outcome.note
            or f"it is {kind_of(link.working.value)}, but {right} is {kind_of(link.result.value)}"
        )
        return f"wrong dimensions in {left}: {fault}"
    cause = _cause(link, outcome.gives, working)
    return f"{left} gives {amount(outcome.gives, link.result)}, not {right}" + f"; {cause}" * bool(cause)


def swaps(digits: Digits) -> list[float]:
    """Give the numbers that are this one with two neighbouring digits swapped."""
    text = str(round(digits.size / digits.step)) + "0" * (digits.whole and digits.step > 1)
    step = digits.step / (10 if digits.whole and digits.step > 1 else 1)
    others = (text[:i] + text[i + 1] + text[i] + text[i + 2 :] for i in range(len(text) - 1))
    return [int(other) * step for other in others if other != text]


def _cause(link: Link, gives: complex, working: Tokens) -> str:
    printed = link.result.value.keyed
    if not gives or not printed:
        return ""
    scale = abs(link.working.value.size / gives) or 1

    def fits(factor: float) -> bool:
        return link.fits(gives * factor, scale / abs(factor))

    if fits(-1):
        return "the sign is wrong"
    if _angle_slip(link, working) or any(fits(factor) for factor in (math.pi / 180, 180 / math.pi)):
        return "degrees and radians may be mixed up"
    power = round(math.log10(abs(printed)) - math.log10(abs(gives)))
    if 0 < abs(power) < 300 and fits(10.0**power):
        factor = 10 ** abs(power) if abs(power) <= 3 else f"10^{abs(power)}"
        return f"it is off by a factor of {factor}, a power of ten"
    if fits(math.tau) or fits(1 / math.tau):
        return "it is off by a factor of 2π, as between turns and radians"
    for size, units in _FACTORS.items():
        if fits(size) or fits(1 / size):
            return f"it is off by a factor of {size}" + f", as between {units}" * bool(units)
    digits = link.result.result
    if (
        digits
        and digits.figures > 1
        and any(abs(other - abs(gives)) <= digits.step * 0.6 for other in swaps(digits))
    ):
        return "two digits seem to be swapped"
    return _swapped_operand(link, working)


def _reworked(link: Link, working: Tokens, reading: Reading) -> bool:
    try:
        return compare(replace(link, working=work_out(working, reading))).kind == "agrees"
    except Unreadable:
        return False


def _angle_slip(link: Link, working: Tokens) -> bool:
    own = link.working
    return _reworked(link, working, Reading(own.context, own.lookup, {**own.habits, "angle slip": 1}))


def _swapped_operand(link: Link, working: Tokens) -> str:
    own, result = link.working, link.result.result
    if result is None or result.figures < 3 or len(own.operands) > 12:
        return ""
    for index, digits in enumerate(operand.digits for operand in own.operands):
        if digits is None or not 3 <= digits.figures <= 8:
            continue
        for other in swaps(digits):
            if _reworked(link, working, Reading(own.context, own.lookup, own.habits, instead={index: other})):
                works = f"it works with {figure(other, 9)} for {figure(digits.size, 9)}"
                return f"two digits seem to be swapped: {works}"
    return ""
