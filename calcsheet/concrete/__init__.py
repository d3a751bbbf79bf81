"""Reinforced-concrete procedures that print their working. Each says which edition of ACI 318 it follows."""

from calcsheet.concrete.bars import bar_area, bar_diameter, steel_area
from calcsheet.concrete.flexure import (
    effective_flange_width,
    flanged_strength,
    flexural_strength,
    minimum_steel,
    strength_reduction_factor,
    stress_block_factor,
)
from calcsheet.concrete.loads import factored_load
from calcsheet.concrete.materials import elastic_modulus, required_mean_strength, rupture_modulus

__all__ = [
    "bar_area",
    "bar_diameter",
    "effective_flange_width",
    "elastic_modulus",
    "factored_load",
    "flanged_strength",
    "flexural_strength",
    "minimum_steel",
    "required_mean_strength",
    "rupture_modulus",
    "steel_area",
    "strength_reduction_factor",
    "stress_block_factor",
]
