"""Choosing the unit in which a result is shown."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from calcsheet.units.compound import (
    KELVIN,
    ONE,
    Compound,
    Factors,
    System,
    is_fractional,
    merged,
    named,
    ratio,
)
from calcsheet.units.spelling import read_unit, unit_text

# What the dimension alone does not settle: N·m or J, Hz or rad/s.
Sense = Literal["moment", "energy", "cycles", "radians"]

# Each group has one dimension, so only its first unit has to be read to pass it by.
_USUAL: dict[System, str] = {
    "US": """in ft, in^2 ft^2, in^3 ft^3, in^4, lb kip, kip*ft lb*ft lb*in Btu, psi ksi psf ksf,
        kip/ft lb/ft lb/in kip/in, pcf, lbm slug, ft/s, ft/s^2, ft^3/s, ft*lb/s hp Btu/h, lbm/ft^3 slug/ft^3, lbm/s,
        kip*in^2 lb*in^2 kip*ft^2 lb*ft^2, ft^2/s""",
    "SI": """m mm km µm nm, m^2 mm^2, m^3 mm^3, mm^4 m^4, N kN MN, kN*m N*m J kJ MJ, Pa kPa MPa GPa, kN/m N/m, kN/m^3,
        kg g, m/s, m/s^2, m^3/s, W kW MW mW, kg/m^3, kg/s, kN*m^2 N*m^2, W/m^2, W/(m^2*K), K/W, J/kg kJ/kg, Pa*s,
        m^2/s, kg*m/s""",
}
_EVERYWHERE = "s ms µs, A mA µA, V mV kV, ohm kohm Mohm, F µF nF pF, H mH, C mC µC, S mS, T mT, Wb, V/m, mol"
# Units that are kept where the author's own give them, but that nothing is converted to.
_FAMILIAR = frozenset(
    {"km/h", "mi/h", "kW*h", "W*h", "MW*h", "A*h", "mA*h", "eV", "atm", "bar", "mmHg", "L", "ml", "gal"}
    | {"mg/L", "g/L", "mol/L", "L/s", "L/min", "m**3/h", "g/cm**3", "g/ml", "m**2/s**2"}
)
_BASES = {
    "US": ("slug", "foot", "second", "degree_Rankine", "ampere", "mole"),
    "SI": ("kilogram", "meter", "second", "kelvin", "ampere", "mole"),
}
_ORDER = ("[length]", "[time]", "[temperature]")
ENERGY = read_unit("J").dimension
FREQUENCY = read_unit("Hz").dimension
_LENGTH = read_unit("m").dimension
_POWER = read_unit("W").dimension
_GIGAPASCAL = read_unit("GPa")
_STRESS = read_unit("Pa").dimension


@lru_cache(maxsize=1024)
def _usual(system: System, dimension: Factors) -> tuple[Compound, ...]:
    groups = (group.split() for group in f"{_USUAL[system]}, {_EVERYWHERE}".split(","))
    return tuple(
        map(read_unit, next((group for group in groups if read_unit(group[0]).dimension == dimension), ()))
    )


@lru_cache(maxsize=4096)
def is_energy(unit: Compound) -> bool:
    """Tell J, Btu and kWh from a force times a length."""
    force = read_unit("N").dimension
    return unit.dimension == ENERGY and not any(named(name).dimension == force for name, _ in unit.factors)


@lru_cache(maxsize=4096)
def tidied(unit: Compound, system: System) -> Compound:
    """Write like units as one (in²·ksi/(psi·in) is in), with forces before lengths."""
    names = sorted(
        unit.factors, key=lambda factor: (named(factor[0]).system not in (system, None), -factor[1])
    )
    first: dict[tuple[Factors, float], str] = {}
    for name, _ in names:
        first.setdefault((named(name).dimension, named(name).angle), name)
    alike = [(first[named(name).dimension, named(name).angle], order) for name, order in unit.factors]

    def place(factor: tuple[str, float]) -> int:
        bases = [base for base, _ in named(factor[0]).dimension]
        if bases == ["[time]"] and factor[1] > 0 and len(unit.factors) == 2:
            return len(_ORDER) + 1  # °C·day, as kW·h
        return _ORDER.index(bases[0]) + 1 if len(bases) == 1 and bases[0] in _ORDER else 0

    return merged(sorted(alike, key=place))


def _plainest(unit: Compound, system: System, angular: bool) -> Compound:
    """Keep the author's own units, unless they hide something simple, as √(N/(m·kg)) hides 1/s."""
    angles = [factor for factor in unit.factors if angular and not named(factor[0]).dimension]
    own = merged(factor for factor in unit.factors if named(factor[0]).dimension)
    whole = all(order == int(order) for _, order in unit.dimension)
    simple = len(unit.dimension) == 1 and len(own.factors) > 1
    if not whole or not (simple or is_fractional(own) or (own.angle and not angular)):
        return merged([*angles, *own.factors])
    bases = {named(name).dimension: name for name in _BASES[system]}
    bases |= {
        named(name).dimension: name for name, _ in own.factors[::-1] if named(name).system in (system, None)
    }
    if not all(((base, 1),) in bases for base, _ in unit.dimension):
        return merged([*angles, *own.factors])
    angles = angles or ([("radian", unit.angle)] if angular else [])
    return merged([*angles, *((bases[((base, 1),)], order) for base, order in unit.dimension)])


def _angular(unit: Compound) -> bool:
    """Tell whether an angle belongs in the unit (rad/s, N·m/rad), or has done its work (r θ, P/ω)."""
    timed = any(base == "[time]" for base, _ in unit.dimension) and len(unit.dimension) == 1
    if unit.angle > 0:
        return not unit.dimension or (timed and unit.dimension[0][1] < 0)
    rates = any(named(name).dimension in (FREQUENCY, read_unit("s").dimension) for name, _ in unit.factors)
    return unit.angle == -1 and unit.dimension == ENERGY and not rates


@lru_cache(maxsize=8192)
def _candidates(
    unit: Compound, used: tuple[Compound, ...], system: System, sense: Sense | None
) -> tuple[tuple[Compound, ...], Compound | None, bool]:
    """List the units that would do, the one that needs no conversion, and whether the problem uses them."""
    tidy = tidied(unit, system)
    if unit.dimension == FREQUENCY and sense and not any("revolution" in n for n, _ in unit.factors):
        return (read_unit("Hz" if sense == "cycles" else "rad/s"),), None, True
    if not unit.dimension:
        angles = merged(factor for factor in tidy.factors if named(factor[0]).angle)
        return (unit if unit in used else angles if angles.angle == 1 else ONE,), None, True
    if unit.dimension == KELVIN.dimension:
        # A kelvin may be a reading or a difference, so it is never turned into degrees unasked.
        degrees = [
            name for name, order in tidy.factors if named(name).dimension == unit.dimension and order > 0
        ]
        return (named(degrees[0]) if degrees else KELVIN if system == "SI" else named("degR"),), None, True
    angle = tidy.angle if _angular(tidy) else 0

    def suits(other: Compound) -> bool:
        if other.dimension != unit.dimension or other.angle != angle or other.system not in (system, None):
            return False
        if unit.dimension == FREQUENCY and not angle:
            # A rate of decay is not a number of cycles.
            return other is unit or not other.factors[0][0].endswith("hertz")
        return unit.dimension != ENERGY or is_energy(other) == (sense == "energy")

    units = tuple(filter(suits, used))
    in_use = bool(units)
    if in_use and unit.dimension == _LENGTH and len(unit.factors) == 1 and suits(unit):
        units += (unit,)  # √(I/A) is in the inches of I and A.
    if not in_use and unit_text(tidy) in _FAMILIAR:
        units = (tidy,)
    elif not in_use and unit_text(tidy) == "mol/ml":
        units = (read_unit("mol/L"),)
    elif not in_use:
        units = tuple(filter(suits, _usual(system, unit.dimension)))
        one_name = len(tidy.factors) == 1 and tidy.factors[0][1] > 1 and tidy.system == system
        heat = any("thermal_unit" in name for name, _ in tidy.factors)
        if (
            one_name
            and len(unit.factors) > 1
            and all(named(name).dimension == _LENGTH for name, _ in unit.factors)
        ):
            # mm × m may be better in m² than in mm².
            own = (merged([(name, tidy.factors[0][1])]) for name, _ in unit.factors)
            return tuple(other for other in own if other.system == system), None, False
        if one_name or (sense == "energy" and system == "US" and unit.dimension == ENERGY and not heat):
            own_will_do = one_name or (
                len(tidy.factors) <= 2 and all(order == 1 for _, order in tidy.factors)
            )
            units = (tidy if own_will_do else read_unit("ft*lb"),)
        elif unit.dimension == _POWER and system == "US":
            units = tuple(other for other in units if ("thermal_unit" in other.factors[0][0]) == heat)
        elif unit.dimension == _STRESS and system == "US":
            by_the_inch = any(
                "square_inch" in name or (name == "inch" and order < 0) for name, order in unit.factors
            )
            units = tuple(other for other in units if other.factors[0][0].endswith("sf") != by_the_inch)
    if not units:
        # Of mm and m in one unit the metre stays, since W, J and Pa are made from it.
        metric = system == "SI" and "meter" in dict(unit.factors)
        plain = merged(
            ("meter" if metric and named(name).dimension == _LENGTH else name, order)
            for name, order in tidy.factors
        )
        units = (_plainest(plain, system, bool(angle)),)
    direct = [other for wanted in (unit, tidy) for other in units if other is wanted]
    direct += [other for wanted in (unit, tidy) for other in units if ratio(wanted, other) == 1]
    return units, direct[0] if direct else None, in_use


def chosen_unit(
    size: float, unit: Compound, used: Iterable[Compound], system: System, sense: Sense | None = None
) -> Compound:
    """Pick a unit that the problem uses, else a usual one of its system, so that the number reads well.

    `used` holds the problem's units of this dimension, the most relevant first.
    """
    if unit is ONE or unit.reading:
        return unit
    units, direct, in_use = _candidates(unit, tuple(used), system, sense)
    if _GIGAPASCAL in units and 0 < abs(size) * ratio(unit, _GIGAPASCAL) < 1:
        # GPa is the unit of a modulus; the stresses beside it are in MPa.
        units = tuple(other for other in units if other is not _GIGAPASCAL) or _usual("SI", _STRESS)
        direct = direct if direct in units else None
    if unit.dimension == _LENGTH and all(abs(size) * ratio(unit, other) >= 1e5 for other in units):
        # A journey is not measured in the unit of a bolt.
        units, direct = units + _usual(system, _LENGTH), None
    if len(units) == 1:
        return units[0]
    size = abs(size)
    if direct is not None:
        low, high = (0.1, 1e6) if in_use else (0.1, 1e5 if system == "US" else 1e4)
        if not size or low <= size * ratio(unit, direct) < high:
            return direct

    def awkwardness(other: Compound) -> float:
        decades = math.log10(size * ratio(unit, other) or 1)
        return max(0.0, -decades, decades - 3)

    best = min(units, key=awkwardness)
    # A number that needs a power of ten anyway is best in the unit with no prefix.
    plain = (other for other in units if other.scale == 1000.0 ** dict(other.dimension).get("[mass]", 0))
    return next(plain, best) if awkwardness(best) > 3 else best
