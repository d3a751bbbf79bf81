"""The one Pint registry, with the meanings that engineers give to lb, mil, Hz and degrees."""

from __future__ import annotations

import dataclasses
import math
import re
import shutil
from typing import Any

import pint
import platformdirs
from pint.util import UnitsContainer

_READINGS = ("degree_Celsius", "degree_Fahrenheit", "degree_Reaumur")
_DIFFERENCES = {name: f"delta_{name}" for name in _READINGS}
_TURNS = ("turn", "revolutions_per_minute", "revolutions_per_second")
WIDTHS = {"meter": "meter_of_width", "foot": "foot_of_width"}
_DEFINITIONS = (
    "psf = force_pound / foot ** 2",
    "pcf = force_pound / foot ** 3",
    "plf = force_pound / foot",
    "pci = force_pound / inch ** 3",
    "klf = kip / foot",
    "ksf = kip / foot ** 2",
    "kcf = kip / foot ** 3",
    "cfs = foot ** 3 / second",
    "gpm = gallon / minute",
    # Each currency is a dimension of its own, since no rate between them is fixed.
    "USD = [USD] = _ = dollar",
    "EUR = [EUR] = _ = euro",
    "GBP = [GBP]",
    # The metre below the line in kN·m/m, which must not cancel.
    "meter_of_width = meter",
    "foot_of_width = foot",
    "var = volt * ampere",
    "kvar = 1000 * var",
)


def is_reading(units: UnitsContainer) -> bool:
    """Tell a thermometer's scale (°C, °F) from units that can be multiplied."""
    return len(units) == 1 and any(name in units and units[name] == 1 for name in _READINGS)


def as_difference(units: UnitsContainer) -> UnitsContainer:
    if not any(name in units for name in _READINGS):
        return units
    return UnitsContainer({_DIFFERENCES.get(name, name): power for name, power in units.items()})


def per_width(units: UnitsContainer, divisor: UnitsContainer) -> UnitsContainer:
    """Give the divisor that keeps a moment per metre or per foot from turning into a force."""
    name = next(iter(divisor), "")
    if name in WIDTHS and dict(divisor) == {name: 1} and units.get(name) == 1 and len(units) == 2:
        other = next(each for each in units if each != name)
        if units[other] == 1 and registry.get_dimensionality(other) == registry.get_dimensionality("newton"):
            return UnitsContainer({WIDTHS[name]: 1})
    return divisor


def cycle_correction(source: UnitsContainer, target: UnitsContainer) -> float:
    """Give the factor that makes one turn a second 1 Hz, where Pint would make it 2π Hz."""
    left: Any = source / target
    turns = sum(left.get(name, 0) for name in _TURNS)
    hertz = -sum(power for name, power in left.items() if name.endswith("hertz"))
    return float(math.tau**-turns) if turns and turns == hertz else 1.0


def bare_quantity(size: Any, units: UnitsContainer) -> Any:
    """Make a Pint quantity without the checks of its constructor, which cost more than the arithmetic."""
    value: Any = object.__new__(registry.Quantity)
    value._magnitude = size
    value._units = units
    return value


class Unit(pint.UnitRegistry.Unit):
    """A Pint unit. A number times °F is a reading; in a compound unit a degree is a difference."""

    def __mul__(self, other: Any) -> Any:
        if type(other) is float or type(other) is int:
            return bare_quantity(other, self._units)
        if isinstance(other, Unit):
            return self.__class__(as_difference(self._units) * as_difference(other._units))
        if isinstance(other, pint.Quantity):
            return registry.Quantity(1, as_difference(self._units)) * other
        if isinstance(other, list | tuple) and any(isinstance(item, pint.Quantity) for item in other):
            return NotImplemented
        return registry.Quantity(other, self._units)

    def __rmul__(self, other: Any) -> Any:
        return self.__mul__(other)

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, Unit):
            return self.__class__(
                as_difference(self._units) / per_width(self._units, as_difference(other._units))
            )
        return registry.Quantity(1, as_difference(self._units)) / other

    def __rtruediv__(self, other: Any) -> Any:
        return other * self**-1

    def __pow__(self, other: Any) -> Any:
        return self.__class__(as_difference(self._units) ** other)

    def __reduce__(self) -> Any:
        return _rebuilt, (None, tuple(self._units.items()))


class Quantity(pint.UnitRegistry.Quantity):  # type: ignore[type-arg]
    """A Pint quantity that also converts to units as people type them."""

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Unit):
            return registry.Quantity(
                self._magnitude, as_difference(self._units) * as_difference(other._units)
            )
        return super().__mul__(other)  # type: ignore[no-untyped-call]

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, Unit):
            if is_reading(self._units) and is_reading(other._units):
                return registry.Quantity(self.m_as(other))
            return self * registry.Unit(per_width(self._units, other._units)) ** -1
        return super().__truediv__(other)  # type: ignore[no-untyped-call]

    def __format__(self, spec: str) -> str:
        # With a format for the number alone, Pint would spell the unit out: 6.0 foot.
        return super().__format__(f"{spec}~P" if re.fullmatch(r"[^A-Z~]*[efg]", spec) else spec)

    def to(self, other: Any = None, *contexts: Any, **options: Any) -> Any:
        if isinstance(other, str):
            from calcsheet.units.spelling import target_unit

            other = target_unit(other).container
        return super().to(other, *contexts, **options)

    def __reduce__(self) -> Any:
        # Pint would unpickle into its application registry, where lb is a mass.
        return _rebuilt, (self._magnitude, tuple(self._units.items()))


class _Registry(pint.registry.GenericUnitRegistry):  # type: ignore[type-arg]
    Quantity = Quantity
    Unit = Unit

    def _convert(self, value: Any, src: Any, dst: Any, *args: Any, **options: Any) -> Any:
        converted: Any = super()._convert(value, src, dst, *args, **options)
        correction = cycle_correction(src, dst)
        return converted if correction == 1 else converted * correction


def _rebuilt(magnitude: Any, factors: tuple[tuple[str, float], ...]) -> Any:
    units = UnitsContainer({registry.get_name(name): power for name, power in factors})
    return registry.Unit(units) if magnitude is None else registry.Quantity(magnitude, units)


def _loaded() -> Any:
    folder = platformdirs.user_cache_path("calcsheet", appauthor=False) / "units"
    try:
        return _Registry(cache_folder=folder, on_redefinition="ignore")
    except Exception:
        # The cache only saves time: whatever is wrong with it, start afresh.
        shutil.rmtree(folder, ignore_errors=True)
        return _Registry(on_redefinition="ignore")


def _built() -> Any:
    units = _loaded()
    for definition in _DEFINITIONS:
        units.define(definition)
    names = units._units
    names["pound"] = names["lbm"] = dataclasses.replace(names["pound"], defined_symbol="lbm")
    names["lb"] = names["force_pound"]
    names["mil"] = names["thou"]
    units._units_casei["lbm"].add("lbm")
    units.formatter.default_format = "~P"
    return units


registry: Any = _built()


def adopted(value: Any) -> Any:
    """Take in a quantity or unit of another Pint registry, with the meaning that it has there."""
    home = getattr(value, "_REGISTRY", registry)
    if home is registry:
        return value
    is_unit = isinstance(value, pint.Unit)
    root = (1.0 * home.Quantity(1.0, as_difference(value._units))).to_root_units()
    try:
        units = UnitsContainer({registry.get_name(name): power for name, power in value._units.items()})
        ours = registry.Quantity(1.0, as_difference(units)).to_root_units()
        if dict(ours._units) == dict(root._units) and math.isclose(ours.magnitude, root.magnitude):
            return registry.Unit(units) if is_unit else registry.Quantity(value.magnitude, units)
    except pint.UndefinedUnitError:
        pass
    # That registry has defined or redefined the unit, so only its base units can be trusted.
    base = (1.0 * value).to_base_units()
    return registry.Quantity(base.magnitude, registry.parse_units(format(base.units, "D"))._units)
