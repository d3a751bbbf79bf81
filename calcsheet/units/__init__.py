"""Every Pint unit by name, and psf, pcf, plf, klf, ksf, kcf, pci, cfs and gpm. `lb` is a force, `lbm` a mass."""

from typing import Any

import pint

from calcsheet.units.compound import Quantity, Unit, merged
from calcsheet.units.registry import registry
from calcsheet.units.spelling import unit_names
from calcsheet.units.typed import quantity

# What `import *` gives. Any other unit can be imported by name.
__all__ = ["Quantity", "Unit", "quantity", "registry"]
_COMMON = """inch ft yd mi mm cm m km lb lbf lbm kip N kN MN kg psi ksi psf ksf pcf kcf pci plf klf Pa kPa MPa GPa s
minute hour day yr deg rad rpm Hz percent cfs gpm liter degC degF K delta_degC delta_degF J kJ W kW hp Btu ohm
gram tonne mol mL atm bar ms year mph kHz MJ MW kWh volt ampere mA mV kV kohm uF mH USD EUR"""
__all__ += _COMMON.split()


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    names = unit_names(name)
    if len(names) > 1 or name == "rev":
        return Unit(merged((part, 1) for part in names).container)
    try:
        return Unit(pint.util.UnitsContainer({registry.get_name(name): 1}))
    except pint.PintError:
        raise AttributeError(f"there is no unit named {name!r}") from None
