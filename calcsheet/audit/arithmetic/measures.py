"""What a word after a number may mean. Spellings come from `calcsheet.units`; here are the second meanings."""

import math
import re
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.errors import UnitError
from calcsheet.units.compound import Factors, compound, merged, zero_of
from calcsheet.units.spelling import unit_names


class Measure(Struct, frozen=True):
    """`zero` is how far a thermometer's zero is above absolute zero, in its own degrees.

    `play` is the share by which the unit's definitions differ. A unit of rotation `turns` by "angle" or "count".
    """

    scale: float
    dimension: Factors = ()
    zero: float = 0
    play: float = 0
    turns: str = ""


# Pint reads "at", "are", "has" and "mass" as units too. Only these are trusted to prove a line wrong.
_METRIC = re.compile(
    r"(pico|nano|micro|milli|kilo|mega|giga)?(meter|gram|second|newton|pascal|joule|watt|hertz|volt|ampere|ohm"
    r"|farad|henry|coulomb|tesla|weber|liter|mole|molar|electron_volt|watt_hour|becquerel|gray|sievert|radian"
    r"|bar|calorie|siemens|volt_ampere|ampere_hour|curie)"
)
_CUSTOMARY = frozenset(
    re.findall(
        r"\w+",
        """centimeter decimeter deciliter hectopascal kelvin inch foot yard mile force_pound pound kip minute hour
        day week year pound_force_per_square_inch kip_per_square_inch psf pcf plf klf ksf kcf pci cfs gpm gallon
        degree degree_Celsius degree_Fahrenheit percent permille turn revolutions_per_minute horsepower slug
        british_thermal_unit standard_atmosphere torr millimeter_Hg mile_per_hour hectare cubic_centimeter""",
    )
)
# A word's meanings, likeliest first. A number among them is a scale.
_MEANINGS: dict[str, tuple[str, ...]] = {
    "lb": ("lb", "lbm"),
    "lbs": ("lb", "lbm"),
    "k": ("kip", "K", "kohm", "1000"),
    "K": ("K", "kip", "kohm", "1000"),
    "C": ("C", "degC"),
    "F": ("F", "degF"),
    "R": ("degR",),
    "°C": ("degC",),
    "°F": ("degF",),
    "°R": ("degR",),
    "°K": ("K",),
    "Δ°C": ("delta_degC",),
    "Δ°F": ("delta_degF",),
    "g": ("g", "standard_gravity"),
    "G": ("gauss", "standard_gravity"),
    "t": ("tonne", "force_metric_ton"),
    "ton": ("ton", "force_ton", "tonne", "force_metric_ton", "long_ton"),
    "tons": ("ton", "force_ton", "tonne", "force_metric_ton", "long_ton"),
    "oz": ("oz", "force_ounce", "fluid_ounce"),
    "gal": ("gallon", "imperial_gallon"),
    "Cal": ("kcal",),
    "D": ("/m", "debye"),
    "′": ("ft", "arcminute"),
    "″": ("inch", "arcsecond"),
    "rev": ("turn", "1"),
    "rpm": ("rpm", "/min"),
    "cycle": ("1", "turn"),
    "cycles": ("1", "turn"),
    "turns": ("1", "turn"),
    "bars": ("1", "bar"),
    **{prefix + "Hz": (prefix + "Hz", prefix + "Hz turn") for prefix in ("", "k", "M", "G")},
    "hp": ("hp", "metric_horsepower"),
    "pint": ("pint", "imperial_pint"),
    "quart": ("quart", "imperial_quart"),
    "u": ("u", "hour"),
    "uur": ("hour",),
    "jaar": ("year",),
    "Mpa": ("MPa",),
    "Gpa": ("GPa",),
    "psia": ("psi",),
    "psig": ("psi",),
    "amp": ("A",),
    "amps": ("A",),
    "KN": ("kN",),
    "KJ": ("kJ",),
    "kj": ("kJ",),
    "KW": ("kW",),
    "Kg": ("kg",),
    "KΩ": ("kohm",),
    "dynes": ("dyne",),
    "μϵ": ("1e-6",),
    "με": ("1e-6",),
    "ppm": ("1e-6",),
    "ppb": ("1e-9",),
    "bps": ("/s", "1e-4"),
    "kbps": ("kHz",),
    "Mbps": ("MHz",),
    "Gbps": ("GHz",),
    "KB": ("KiB", "kB"),
    "kB": ("kB", "KiB"),
    "MB": ("MB", "MiB"),
    "GB": ("GB", "GiB"),
    "TB": ("TB", "TiB"),
    **{prefix + word: (prefix + "W",) for prefix in ("", "k", "M") for word in ("VAR", "VAr")},
    "kvar": ("kW",),
    "Mvar": ("MW",),
}
# A calorie is 4.184 J to some authors and 4.187 J to others, and a year 365 days or 365¼.
_PLAY = {"calorie": 1e-3, "british_thermal_unit": 1e-3, "horsepower": 5e-4, "year": 7e-4, "month": 0.015}
_ROTATION = re.compile(r"[kMG]?Hz|rpm|rev|cycles?|turns")
_RUN_TOGETHER = re.compile(r"(k?g|[kM]?N|k?J|k?W|k?Pa|mol|[cm]?m|[LVATCΩ])(mol|kg|[cm]?m|°C|[sKhA])(s|K)?")


def _measure(spelling: str) -> Measure | None:
    if spelling[0].isdigit():
        return Measure(float(spelling))
    sign = -1 if spelling.startswith("/") else 1
    names = [unit_names(word) for word in spelling.lstrip("/").split()]
    if not all(names):
        return None
    factors = tuple((name, sign) for several in names for name in several)
    try:
        unit = compound(factors) if len(factors) == 1 else merged(factors)
    except UnitError:
        return None
    play = sum(share for name, _ in factors for ending, share in _PLAY.items() if name.endswith(ending))
    angle = any(name in ("radian", "turn", "revolutions_per_minute") for name, _ in factors)
    measure = Measure(unit.scale, unit.dimension, zero_of(unit), play, "angle" * angle)
    return measure if 0 < unit.scale < math.inf else None


@lru_cache(maxsize=4096)
def meanings(word: str) -> tuple[Measure, ...]:
    """Give what a word may mean as a unit, likeliest first: none if it is no unit."""
    if not word or word[0].isdigit():
        return ()
    spellings = list(_MEANINGS.get(word, (word,)))
    if word != "mm" and (parts := _RUN_TOGETHER.fullmatch(word)):
        spellings.append(" ".join(part.replace("°", "deg") for part in parts.groups() if part))
    found = tuple(dict.fromkeys(filter(None, map(_measure, spellings))))
    if _ROTATION.fullmatch(word):
        return tuple(replace(each, turns=each.turns or "count") for each in found)
    return found


@lru_cache(maxsize=4096)
def parted(word: str) -> tuple[str, str] | None:
    """Part a word such as `ms` or `kgm`, where a power after it is on its last unit alone."""
    parts = _RUN_TOGETHER.fullmatch(word)
    if parts is None:
        return None
    last = parts[3] or parts[2]
    return word.removesuffix(last), last


@lru_cache(maxsize=4096)
def is_common(word: str) -> bool:
    """Say whether a word is a unit in everyday use, and so is likely to be meant as one."""
    if word in _MEANINGS:
        return word not in ("R", "G", "u", "bars", "turns", "cycle", "cycles")
    names = unit_names(word) if word else ()
    if (
        len(word) <= 3
        and word.endswith("s")
        and word not in ("hrs", "yrs")
        and names == unit_names(word[:-1])
    ):
        return False
    usual = bool(names) and all(name in _CUSTOMARY or _METRIC.fullmatch(name) for name in names)
    return (usual and word not in ("a", "d", "y", "l")) or bool(_RUN_TOGETHER.fullmatch(word))
