"""Quantities as people type them. The text is parsed, never evaluated."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import Any

from msgspec import Struct

from calcsheet import limits
from calcsheet.errors import UnitError
from calcsheet.units.compound import DEGREE, Amount, Compound, converted, joined, named, short
from calcsheet.units.spelling import SUPERSCRIPTS, read_unit

_DIGITS = r"(?:\d{1,3}(?:[ ]\d{3})+(?![\d/])(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)"
_NUMBER = re.compile(
    rf"""(?:(?P<whole>\d+)[ -]+)?(?P<above>\d+)\s*/\s*(?P<below>\d+)(?![\d.,])
      | 10\s*(?:\^|\*\*)\s*[({{]?(?P<only>[-+]?\d+)[)}}]?
      | (?P<digits>{_DIGITS})
        (?: [eE](?P<e>[-+]?\d+) | \s*[x×*·⋅]\s*10\s*(?:\^|\*\*)\s*[({{]?(?P<ten>[-+]?\d+)[)}}]? )?""",
    re.VERBOSE | re.ASCII,
)
# A unit that is followed by a smaller part, as in 5 ft 6 in and 18'-6".
_LEADING_UNIT = re.compile(
    r"""\s*(?:([A-Za-z]+)\.?,?(?:\s+-?\s*|-(?=\d.*[A-Za-z"″]))|(['′’°])\s*-?\s*)(?=[\d.])"""
)
_ARC = {"foot": "arcminute", "inch": "arcsecond"}


class Typed(Struct, frozen=True):
    """A typed quantity. `last_digit` is the size of one unit in the last place that was written."""

    amount: Amount
    last_digit: float


def _plain(digits: str, decimal_comma: bool | None) -> str:
    """Take the grouping out of a number, and make its decimal mark a point."""
    digits = digits.replace(" ", "").removesuffix(".")
    point, comma = (",", ".") if decimal_comma else (".", ",")
    if re.fullmatch(rf"\d*\{point}?\d+", digits):
        return digits.replace(",", ".")
    grouped = re.fullmatch(rf"[1-9]\d{{0,2}}(\{comma}\d{{3}})+(\{point}\d+)?", digits)
    if grouped and not (decimal_comma and re.fullmatch(r"\d+\.\d{3}", digits)):
        return digits.replace(comma, "").replace(",", ".")
    if decimal_comma and not grouped and re.fullmatch(r"\d*\.\d+", digits):
        return digits
    raise UnitError(
        f"{digits!r} is ambiguous: its {'point' if decimal_comma else 'comma'} may mark decimals or thousands",
        hint=f"write decimals with a {'comma' if decimal_comma else 'point'}, and leave thousands unmarked",
    )


def _number(match: re.Match[str], decimal_comma: bool | None) -> tuple[float, float]:
    if match["above"]:
        below = int(match["below"])
        if not below:
            raise UnitError(f"{match[0]!r} divides by zero")
        return int(match["whole"] or 0) + int(match["above"]) / below, 1 / below
    plain = _plain(match["digits"] or "1", decimal_comma)
    exponent = int(match["e"] or match["ten"] or match["only"] or 0)
    if abs(exponent) > 300 or not math.isfinite(size := float(f"{plain}e{exponent}")):
        raise UnitError(f"{match[0]!r} is out of range")
    decimals = len(plain.partition(".")[2])
    whole = not decimals and not exponent and size < 1e15
    return int(plain) if whole else size, float(f"1e{exponent - decimals}")


def _normal(text: str) -> str:
    text = re.sub("(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda match: "^" + match[0].translate(SUPERSCRIPTS), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub(r"^\s*([-−+]?)\s*([$€£])\s*([\d.,]+)", r"\1\3 \2", text)
    text = text.replace("$", "USD").replace("€", "EUR").replace("£", "GBP")
    return " ".join(re.sub("[−–\u2010\u2011]", "-", text.replace("⁄", "/")).split())


def read_typed(text: str, *, decimal_comma: bool | None = None) -> Typed:
    """Read a number and its unit, or several that add up (5 ft 6 in)."""
    if len(text) > limits.TYPED_CHARACTERS:
        raise UnitError(f"a typed quantity has at most {limits.TYPED_CHARACTERS} characters")
    rest = _normal(text)
    sign = -1 if rest.startswith("-") else 1
    rest = re.sub(r"^[-+] ?", "", rest)
    parts: list[tuple[float, Compound]] = []
    while True:
        match = _NUMBER.match(rest)
        if match is None:
            raise UnitError(
                f"{text!r} does not start with a number", hint="write a number and its unit: 20 ft"
            )
        size, last_digit = _number(match, decimal_comma)
        rest = rest[match.end() :]
        leading = _LEADING_UNIT.match(rest)
        spelt = (leading[1] or leading[2]) if leading else rest.strip()
        if re.match(r"[-*^+.,]|1?\d(?!\s*/\s*[^\W\d])", spelt):
            raise UnitError(
                f"cannot read {text!r} as a number and a unit", hint="arithmetic is not worked out"
            )
        unit = read_unit(spelt)
        if parts and not spelt and parts[-1][1] is named("foot"):
            unit = named("inch")
        if parts and parts[0][1] is DEGREE and len(unit.factors) == 1 and unit.factors[0][0] in _ARC:
            unit = named(_ARC[unit.factors[0][0]])
        if parts and (unit.dimension != parts[0][1].dimension or unit.scale >= parts[-1][1].scale):
            raise UnitError(f"the parts of {text!r} do not add up to one quantity")
        parts.append((size, unit))
        if leading is None:
            break
        rest = rest[leading.end() :]
    if len(parts) == 1:
        return Typed(Amount(sign * size, unit), last_digit)
    total = sum(converted(part, own, unit) for part, own in parts)
    largest = parts[0][1]
    # 18'-6" is 18.5 ft, but 18'-4" stays exact as 220 in.
    if (neat := short(converted(total, unit, largest), 6)) is not None:
        return Typed(Amount(sign * neat, largest), converted(last_digit, unit, largest))
    return Typed(Amount(sign * total, unit), last_digit)


def quantity(text: str, *, decimal_comma: bool | None = None) -> Any:
    """Read a quantity as people type it: `18'-6"`, `1 1/2 in.`, `213 k-ft`, `235 N/mm2`, `70 °F`, `5 %`."""
    if not isinstance(text, str):
        raise UnitError(f"quantity() reads text such as '20 ft', not {type(text).__name__}")
    return joined(*read_typed(text, decimal_comma=decimal_comma).amount)
