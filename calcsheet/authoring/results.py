"""The unit in which a result is shown, from the units that its problem has used so far."""

from __future__ import annotations

import re
from typing import Any

import numpy
from msgspec import Struct, field

from calcsheet.authoring.slips import pi_power
from calcsheet.authoring.tracing import is_algebra, is_real
from calcsheet.model import expression as e
from calcsheet.units.choice import ENERGY, FREQUENCY, Sense, chosen_unit, is_energy
from calcsheet.units.compound import ONE, Amount, Compound, Factors, System, named
from calcsheet.units.registry import WIDTHS
from calcsheet.units.spelling import read_unit

_MOMENT = re.compile(r"(?:phi|Sigma|sum_?|[Dd]elta_?)?(?:M|T|tau|τ)(?![a-z]{3})|.*(?i:moment|torque)")
_ENERGY = re.compile(r"(?:[Dd]elta_?|Δ|d)?(?:[KP]?E|[WUQKH])(?![a-z]{2})|.*(?i:work|energy|heat)")
_ANGULAR = re.compile(r"(?i:omega|ω)")
_CYCLIC = re.compile(r"(?:f|nu|ν)(?![a-z])|.*(?i:freq)")
_FORCE = read_unit("N").dimension
_SMALL_LENGTH = {"US": read_unit("in"), "SI": read_unit("mm")}
_LEAVES = (e.Name, e.Constant, e.Opaque, e.Unknown)


def _sense(expr: e.Expr, name: str, units: list[Compound]) -> Sense | None:
    """Tell a moment from an energy, and cycles from radians, by the symbol and by what went in."""
    unit = expr.amount.unit
    if unit.dimension == FREQUENCY:
        turns = pi_power(expr)
        hertz = any(part.endswith("hertz") for part, _ in unit.factors)
        if (hertz and turns > 0) or (_ANGULAR.match(name) and not hertz and not unit.angle):
            return "radians"
        cyclic = turns < 0 or (_CYCLIC.match(name) and not unit.angle and not hertz)
        return "cycles" if cyclic and unit.angle >= 0 else None
    if _MOMENT.match(name) or unit.angle < 0:
        return "moment"
    if _ENERGY.match(name) or any(is_energy(named(part)) for each in units for part, _ in each.factors):
        return "energy"
    parts = [named(part).dimension for each in units for part, _ in each.factors]
    forceful = any(dimension[1:2] == _FORCE[1:2] and dimension[2:] == _FORCE[2:] for dimension in parts)
    weight = any(each.dimension == read_unit("m/s^2").dimension for each in units)
    return "moment" if forceful or weight else "energy"


def _typical(size: Any) -> float:
    if isinstance(size, (float, int, complex)):
        return abs(size)
    return 0.0 if is_algebra(size) else float(numpy.max(numpy.abs(size), initial=0))


def _is_per_width(unit: Compound) -> bool:
    return any(name in WIDTHS.values() for name, _ in unit.factors)


def _is_minute(length: Amount, expr: e.Expr) -> bool:
    """Tell a deflection or an expansion: a length far smaller than the largest that went into it."""
    lengths = (
        _typical(part.amount.size) * part.amount.unit.scale
        for part in e.walk(expr)
        if type(part) in _LEAVES
        and part.amount.unit.dimension == length.unit.dimension
        and is_real(part.amount.size)
    )
    return type(expr) is not e.Sum and 100 * _typical(length.size) * length.unit.scale < max(
        lengths, default=0
    )


def is_settled(expr: e.Expr) -> bool:
    """Tell an expression whose unit the author has chosen already."""
    if type(expr) is e.Extreme:
        return is_settled(expr.cases[expr.governs])
    if len(expr.amount.unit.factors) > 3 and isinstance(expr, (e.Constant, e.Name)):
        return expr.precision.typed != "" or (type(expr) is e.Name and expr.origin is not None)
    return type(expr) in (e.Convert, e.Name, e.Constant) or (type(expr) is e.WithUnit and not expr.empirical)


class Usage(Struct):
    """The units that a problem has used, by dimension, and how often it has used each system."""

    units: dict[Factors, list[Compound]] = field(default_factory=dict)
    systems: dict[System, int] = field(default_factory=dict)

    def note(self, unit: Compound) -> None:
        known = self.units.setdefault(unit.dimension, [])
        if unit not in known:
            known.append(unit)
            if unit.system:
                self.systems[unit.system] = self.systems.get(unit.system, 0) + 1

    def shown(self, expr: e.Expr, name: str = "", *, settled: bool | None = None) -> Amount:
        """Give an expression's amount in the unit that it should be printed in."""
        amount = expr.amount
        if amount.unit is ONE or (is_settled(expr) if settled is None else settled):
            return amount
        leaves: list[Compound] = []
        empirical: list[Compound] = []
        for part in e.walk(expr):
            if type(part) is e.WithUnit:
                (empirical if part.empirical else leaves).append(part.amount.unit)
            elif type(part) is e.Convert or (type(part) in _LEAVES and part is not expr):
                leaves.append(part.amount.unit)
        systems: set[System | None] = {unit.system for unit in leaves if unit.system} or {amount.unit.system}
        system = systems.pop() if len(systems) == 1 else None
        system = system or max(self.systems, key=self.systems.__getitem__, default=amount.unit.system or "SI")
        dimension = amount.unit.dimension
        near = [unit for unit in leaves + empirical if unit.dimension == dimension]
        used = dict.fromkeys(near + self.units.get(dimension, []))
        if dimension == _FORCE:
            # A moment per metre has the dimension of a force, so only its symbol or its own unit can tell.
            moment = name.removeprefix("phi").startswith("M") or _is_per_width(amount.unit)
            if moment and (widths := list(filter(_is_per_width, used))):
                return amount.to(widths[0])
            used = {unit: None for unit in used if not _is_per_width(unit)}
        if dimension == _SMALL_LENGTH[system].dimension and _is_minute(amount, expr):
            used[_SMALL_LENGTH[system]] = None
        sense = _sense(expr, name, leaves or [amount.unit]) if dimension in (ENERGY, FREQUENCY) else None
        return amount.to(chosen_unit(_typical(amount.size), amount.unit, used, system, sense))
