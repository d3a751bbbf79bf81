"""Units as people write them: reading `k-ft` and `N/mm2`, and spelling a unit for the page and for data."""

from __future__ import annotations

import re
from functools import lru_cache

import pint

from calcsheet import limits
from calcsheet.errors import UnitError, nearest
from calcsheet.units.compound import ONE, Compound, compound, merged
from calcsheet.units.registry import WIDTHS, per_width, registry

# What an engineer means, where Pint would read something else or nothing.
_MEANT = {
    "k": "kip",
    "kn": "kilonewton",
    "#": "force_pound",
    "pound": "force_pound",
    "pounds": "force_pound",
    "'": "foot",
    "′": "foot",
    "’": "foot",
    '"': "inch",
    "″": "inch",
    "”": "inch",
    "°": "degree",
    "%": "percent",
    "‰": "permille",
    "rev": "turn",
    "revs": "turn",
    "mo": "month",
    "wk": "week",
    "y": "year",
    "cc": "cubic_centimeter",
    "MM": "millimeter",
    "CM": "centimeter",
    "KM": "kilometer",
    "PA": "pascal",
    "pa": "pascal",
    "Ohm": "ohm",
    "Ohms": "ohm",
}
_ANY_CASE = {
    word.lower(): word
    for word in (
        *("mm", "cm", "km", "in", "ft", "yd", "kg", "kN", "lb", "lbs", "lbf", "lbm", "kip", "kips"),
        *("kPa", "MPa", "GPa", "psi", "ksi", "psf", "ksf", "pcf", "kcf", "plf", "klf", "cfs", "gpm"),
        *("kW", "kWh", "kJ", "kV", "Hz", "kHz", "rpm", "hp", "Btu", "mph", "kNm", "deg", "rad", "sec"),
        *("inch", "inches", "foot", "feet", "day", "days"),
    )
}
_RUN_TOGETHER = (
    re.compile(r"([kMm]?N)(mm|cm|m|s)"),
    re.compile(r"(kips?|k|lbf?|lbs)(ft|in)"),
    re.compile(r"(ft|in)(kips?|k|lbf?|lbs)"),
    re.compile(r"([mk]?Pa)(s)"),
    re.compile(r"(kg|m)(K)"),
)
_LEAST_POWER, _MOST_POWER = 1e-4, 100
POWER_WORDS = {"sq": 2, "square": 2, "cu": 3, "cubic": 3}
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LOOKALIKES = str.maketrans(
    {"−": "-", "–": "-", "\u2010": "-", "\u2011": "-", "º": "°", "˚": "°", "μ": "µ", "\u2126": "Ω"}
)
_DEGREES = re.compile(
    r"(Δ|delta[ _]?)?(?:°|\bdeg(?:rees?)?|(?<=_)deg)\s*(C(?:elsius)?|F(?:ahrenheit)?|K|R)\b"
)
_TOKEN = re.compile(
    r"""\s*(?:
        (?P<word>[^\W\d]+_\w*|[^\W\d]+(?:\d[^\W\d]\w*)?|[°%‰#'′’"″”])\.?
      | (?:\^|\*\*)\s*[({]?\s*(?P<power>[-+]?\d+(?:\.\d+)?(?:e-\d+)?)(?:/(?P<root>[1-9]\d*)(?=\s*[)}]))?
      | (?P<bare>-?\d+)
      | (?P<mark>[-*·⋅•×./()\[\]])
    )""",
    re.VERBOSE,
)

_PRINTED = {
    "inch": "in.",
    "force_pound": "lb",
    "year": "yr",
    "day": "day",
    "week": "week",
    "degree": "°",
    "turn": "rev",
    "thou": "mil",
    "liter": "L",
    "milliliter": "mL",
    "microliter": "µL",
    "delta_degree_Celsius": "°C",
    "delta_degree_Fahrenheit": "°F",
    "delta_degree_Reaumur": "°Re",
    "percent": "%",
    "meter_of_width": "m",
    "foot_of_width": "ft",
}
_LENGTH_OF_WIDTH = {width: length for length, width in WIDTHS.items()}
_IN_DATA = {
    "year": "yr",
    "day": "day",
    "liter": "L",
    "thou": "mil",
    "turn": "rev",
    "degree_Celsius": "degC",
    "degree_Fahrenheit": "degF",
    "delta_degree_Celsius": "delta_degC",
    "delta_degree_Fahrenheit": "delta_degF",
}
COUNTED = frozenset({"day", "week", "month"})


@lru_cache(maxsize=4096)
def unit_names(word: str) -> tuple[str, ...]:
    """Give the named units in one word (`kNm` has two), or none where the word is no unit."""
    word = word.translate(_LOOKALIKES)
    if word in _MEANT:
        return (_MEANT[word],)
    for pattern in _RUN_TOGETHER:
        if (pair := pattern.fullmatch(word)) and word != "mK":
            return unit_names(pair[1]) + unit_names(pair[2])
    try:
        name = registry.get_name(word) if 0 < len(word) < 60 else ""
    except pint.PintError:
        usual = _ANY_CASE.get(word.lower(), word)
        return unit_names(usual) if usual != word else ()
    return (name,) if name else ()


def _tokens(text: str) -> list[tuple[str, str]]:
    def degrees(match: re.Match[str]) -> str:
        return "K" if match[2] == "K" else f"{'delta_' if match[1] else ''}deg{match[2][0]}"

    plain = text.translate(_LOOKALIKES).replace("℃", "°C").replace("℉", "°F").replace("''", '"')
    plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda match: "^" + match[0].translate(SUPERSCRIPTS), plain)
    plain = _DEGREES.sub(lambda match: f" {degrees(match)}", plain).strip()
    tokens, position = [], 0
    while position < len(plain):
        match = _TOKEN.match(plain, position)
        # Digits count as a power only straight after a unit (mm2), or as the 1 of 1/s.
        if match is None or (
            match["bare"] and (match[0] != match["bare"] or not position) and match[0] != "1"
        ):
            raise UnitError(f"cannot read {plain[position:].strip()!r} in the unit {text!r}")
        position = match.end()
        if match["power"]:
            tokens.append(("power", str(float(match["power"]) / int(match["root"] or 1))))
            if re.search("[({]", match[0]):
                position += len(plain[position:]) - len(re.sub(r"^\s*[)}]", "", plain[position:]))
        elif match["bare"]:
            if tokens:
                tokens.append(("power", match["bare"]))
        elif match["word"] == "per":
            tokens.append(("mark", "/"))
        else:
            tokens.append(("word", match["word"]) if match["word"] else ("mark", match["mark"]))
    return tokens


def _product(tokens: list[tuple[str, str]], text: str, closing: bool) -> list[tuple[str, float]]:
    """Read factors up to a closing bracket. All that follows a slash is below the line, as in J/kg·K."""
    factors: list[tuple[str, float]] = []
    sign, lead, last, wanting = 1, 1, 0, False
    while tokens:
        kind, token = tokens.pop(0)
        if kind == "power":
            if not last or abs(float(token)) > _MOST_POWER:
                raise UnitError(f"cannot read the power in the unit {text!r}")
            factors[-last:] = [(name, order * float(token)) for name, order in factors[-last:]]
            last = 0
        elif token in POWER_WORDS:
            lead, wanting = POWER_WORDS[token], True
        elif token in ("squared", "cubed"):
            tokens.insert(0, ("power", "2" if token == "squared" else "3"))
        elif kind == "word":
            names = unit_names(token)
            if not names:
                raise UnitError(f"{token!r} is not a unit", hint=nearest(token, _ANY_CASE.values()))
            factors += [(name, sign * lead) for name in names]
            lead, last, wanting = 1, 1, False
        elif token in "([":
            inner = _product(tokens, text, closing=True)
            factors += [(name, sign * order) for name, order in inner]
            last, wanting = len(inner), False
        elif token in ")]":
            if not closing or wanting:
                break
            return factors
        elif wanting or (token != "/" and not factors):
            break
        else:
            sign, last, wanting = -1 if token == "/" else sign, 0, True
    else:
        if not closing and not wanting:
            return factors
    raise UnitError(f"cannot read the unit {text!r}")


@lru_cache(maxsize=4096)
def read_unit(text: str) -> Compound:
    """Read a unit as it is typed. Alone, °C is a reading; in a compound it is a difference."""
    if len(text) > limits.TYPED_CHARACTERS:
        raise UnitError(f"a unit has at most {limits.TYPED_CHARACTERS} characters")
    if text.strip() in ("", "dimensionless"):
        return ONE
    if (
        text[-1].isdigit()
        and len(whole := unit_names(text)) == 1
        and not unit_names(text.rstrip("0123456789"))
    ):
        return compound(((whole[0], 1),))  # Its digits are part of its name, as in ln10.
    factors = _product(_tokens(text), text, closing=False)
    if len(factors) == 3 and factors[2][1] == -1:
        above, below = (merged(part).container for part in (factors[:2], [(factors[2][0], 1)]))
        factors[2] = (next(iter(per_width(above, below))), -1)
    if any(name == "british_thermal_unit" for name, _ in factors):
        # Heat is reckoned for each pound of mass.
        factors = [
            ("pound" if f == ("force_pound", -1) and "lbf" not in text else f[0], f[1]) for f in factors
        ]
    unit = compound(tuple(factors)) if len(factors) == 1 and factors[0][1] == 1 else merged(factors)
    if any(not _LEAST_POWER <= abs(order) <= _MOST_POWER for _, order in unit.factors):
        raise UnitError(f"a power in the unit {text!r} is out of range")
    return unit


def target_unit(text: str) -> Compound:
    """Read the unit of `.to("…")`, where `a/b*c` means what it does in Python."""
    if re.search(r"/[^()]*[^*()]\*[^*]", text):
        try:
            return compound(tuple(registry.parse_units(text)._units.items()))
        except Exception:  # Pint's parser raises many kinds; ours names the fault.
            pass
    return read_unit(text)


@lru_cache(maxsize=4096)
def printed_name(name: str) -> str:
    """Give a named unit's symbol on the page."""
    return _PRINTED.get(name) or str(registry.get_symbol(name)).replace("μ", "µ").replace("_", " ")


def _data_name(name: str) -> str:
    for word in (_IN_DATA.get(name), registry.get_symbol(name), name, *registry._units[name].aliases):
        if word and word.isascii() and word.isidentifier() and unit_names(word) == (name,):
            return str(word)
    return name


@lru_cache(maxsize=4096)
def unit_text(unit: Compound) -> str:
    """Spell a unit for data and messages, in ASCII that `quantity` reads back: kip*ft, W/(m**2*K)."""

    def spelt(sign: int) -> list[str]:
        factors = ((_LENGTH_OF_WIDTH.get(name, name), order * sign) for name, order in unit.factors)
        powers = [(_data_name(name), order) for name, order in factors if order > 0]
        return [name if order == 1 else f"{name}**{order}" for name, order in powers]

    above, below = spelt(1), spelt(-1)
    if not below:
        return "*".join(above)
    return f"{'*'.join(above) or 1}/{below[0] if len(below) == 1 else '(' + '*'.join(below) + ')'}"
