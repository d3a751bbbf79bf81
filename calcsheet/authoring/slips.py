"""Slips that Python and Pint would work through in silence, giving a wrong number with a right-looking unit."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from calcsheet.authoring.tracing import described, is_real
from calcsheet.errors import CalcsheetWarning, Place, UnitError
from calcsheet.model import expression as e
from calcsheet.units.compound import DEGREE, KELVIN, ONE, Compound, Unit

_CHANGE = re.compile(r"(?i:delta|Δ)|d_?T")
_ABSOLUTE_ZEROS = (273, 273.15, 273.16, 273.2, 459.67, 460)


def is_change(expr: e.Expr) -> bool:
    """Tell a variable whose name says that it is a change of temperature."""
    return isinstance(expr, e.Name) and bool(_CHANGE.match(expr.symbol.name))


def turns_in(unit: Compound) -> bool:
    return any(name == "turn" or name.startswith("revolutions") for name, _ in unit.factors)


def _factors(expr: e.Expr, sign: int = 1) -> list[tuple[e.Expr, int]]:
    """List what is multiplied (1) and divided (-1) in a product."""
    match expr:
        case e.Product():
            return [each for factor in expr.factors for each in _factors(factor, sign)]
        case e.Quotient():
            return _factors(expr.above, sign) + _factors(expr.below, -sign)
    return [(expr, sign)]


def pi_power(expr: e.Expr) -> int:
    """Count the factors of π above the line, less those below it."""
    return sum(sign for factor, sign in _factors(expr) if isinstance(factor, e.Pi))


def no_second_conversion(expr: e.Product | e.Quotient) -> None:
    """Refuse the 2π or the 180/π that a calculator needs, where the angle already has its unit."""
    unit = expr.amount.unit
    if turns_in(unit) and pi_power(expr) > 0:
        raise UnitError(
            f"{described(expr)} counts 2π twice, since a revolution is already 2π radians",
            hint="leave out the 2π, or count the revolutions with n.to(Hz)",
        )
    if DEGREE.factors[0] not in unit.factors:
        return
    for factor, sign in _factors(expr):
        bare = isinstance(factor, e.Constant) and factor.amount.unit is ONE and is_real(factor.amount.size)
        if bare and factor.amount.size in (180, 360) and (sign < 0 or pi_power(expr) < 0):
            raise UnitError(
                f"{described(expr)} converts an angle that already has its unit",
                hint="leave out the 180 and the π, and choose the unit with .to(deg) or .to(rad); a turn is 360 * deg",
            )


def no_second_offset(x: e.Expr, y: e.Expr) -> None:
    """Refuse the 273.15 that a calculator needs, where the temperature already has its scale."""
    for temperature, number in ((x, y), (y, x)):
        offset = isinstance(number, e.Constant) and number.amount.size in _ABSOLUTE_ZEROS
        absolute = not number.amount.unit.reading and (
            number.amount.unit is ONE or number.amount.unit.dimension == KELVIN.dimension
        )
        if offset and absolute and (temperature.amount.unit.reading or number.amount.unit is ONE):
            raise UnitError(
                f"{described(temperature)} already has its scale, so {number.amount.size} would be counted twice",
                hint="to change the scale write .to(K) or .to(degC); for a true change use delta_degC",
            )


def warn_of_degrees(angle: e.Expr, place: Place | None) -> None:
    """Warn of a given angle with no unit that is more than a turn, and so is likely in degrees."""
    size, unit = angle.amount
    if (
        isinstance(angle, e.Name | e.Constant)
        and angle.precision.exact
        and unit is ONE
        and is_real(size)
        and 7 < abs(size) <= 360
    ):
        message = f"the angle {size:g} has no unit, so it is in radians; for degrees write {size:g} * deg"
        warnings.warn(f"{place}: {message}" if place else message, CalcsheetWarning, stacklevel=2)


def _hidden_unit(node: ast.expr, hidden: Iterable[str]) -> str:
    """Give the name in `9.81 * m` or `2 * m**2`, if it is a unit's name that a variable has taken."""
    if not (
        isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult) and isinstance(node.left, ast.Constant)
    ):
        return ""
    name = (
        node.right.left
        if isinstance(node.right, ast.BinOp) and isinstance(node.right.op, ast.Pow)
        else node.right
    )
    return name.id if isinstance(name, ast.Name) and name.id in hidden else ""


def warn_of_hidden_units(
    body: list[ast.stmt], own: Iterable[str], scope: Mapping[str, Any], file: str
) -> None:
    """Warn where a number is followed by what looks like a unit, but is one of the author's `own` variables."""
    units = {name for name, value in scope.items() if type(value) is Unit}
    hidden = units.intersection(own)
    for parent in (node for statement in body for node in ast.walk(statement)) if hidden else ():
        for node in ast.iter_child_nodes(parent):
            if not (isinstance(node, ast.expr) and (name := _hidden_unit(node, hidden))):
                continue
            goes_on = (
                isinstance(parent, ast.BinOp)
                and isinstance(parent.op, ast.Mult | ast.Div)
                and node is parent.left
            )
            # In 2 * m * v the m is surely a variable, and in 9.81 * m / s**2 it is surely meant as a unit.
            further = {each.id for each in ast.walk(parent) if isinstance(each, ast.Name)} - {name}
            if not goes_on or (further and further <= units - hidden):
                message = f"{name} here is the variable, not the unit; rename the variable, say to {name}_1"
                warnings.warn(f"{Place(file, node.lineno)}: {message}", CalcsheetWarning, stacklevel=2)
