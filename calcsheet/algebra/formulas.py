"""Formulas that SymPy finds: linear solutions, derivatives and integrals."""

from __future__ import annotations

import math
from typing import Any

import mpmath
import sympy

from calcsheet.algebra.patience import patiently
from calcsheet.algebra.roots import as_function
from calcsheet.algebra.translate import is_small

_LONGEST = 80


def linear_solution(difference: Any, unknown: Any) -> Any:
    """Gather the terms in an unknown that occurs more than once, if it is linear once fractions are cleared."""

    def work() -> Any:
        above = sympy.together(difference).as_numer_denom()[0]
        if not above.is_polynomial(unknown) or sympy.degree(above, unknown) != 1:
            return None
        slope, rest = sympy.Poly(above, unknown).all_coeffs()
        if slope.could_extract_minus_sign():
            slope, rest = -slope, -rest
        return sympy.factor_terms(sympy.expand(-rest)) / sympy.factor_terms(slope)

    formula = patiently(work, 0.3) if is_small(difference) else None
    return formula if formula is not None and formula.count_ops() <= _LONGEST else None


def derivative(formula: Any, variable: Any, order: int) -> Any:
    return patiently(lambda: sympy.diff(formula, variable, order))


def antiderivative(formula: Any, variable: Any) -> Any:
    """Give an antiderivative, or None if there is none to be had in good time."""

    def work() -> Any:
        try:
            return sympy.integrate(formula, variable, conds="none", meijerg=False)
        except Exception:  # SymPy gives up in many ways.
            return None

    found = patiently(work, 0.4)
    return None if found is None or found.has(sympy.Integral) else found


def between_limits(formula: Any, variable: Any, low: Any, high: Any) -> Any:
    """Give F(high) − F(low), with logarithms joined so that their arguments are ratios."""
    difference = formula.xreplace({variable: high}) - formula.xreplace({variable: low})
    if difference.has(sympy.log):
        logarithms = sorted(difference.atoms(sympy.log), key=sympy.default_sort_key)
        if len(logarithms) == 2:
            for first, second in (logarithms, logarithms[::-1]):
                factor = sympy.expand(difference, log=False).coeff(first)
                rest = sympy.expand(difference - factor * (first - second), log=False)
                if not rest.has(sympy.log) and not factor.could_extract_minus_sign():
                    return rest + factor * sympy.log(first.args[0] / second.args[0])
    return difference


def quadrature(size: Any, variable: Any, low: float, high: float) -> float | None:
    """Integrate numerically; None if the integral does not settle."""
    function = as_function(size, [variable])

    def sampled(x: Any) -> float:
        value = function(float(x))
        return 0.0 if math.isnan(value) and float(x) in (low, high) else value

    def work() -> float | None:
        # A context of its own, since mpmath's global one is not safe in threads.
        context = mpmath.MPContext()
        for pieces in (1, 16, 128) if math.isfinite(high - low) else (1,):
            edges = context.linspace(low, high, pieces + 1) if pieces > 1 else [low, high]
            total, error = context.quad(sampled, edges, error=True)
            scale = context.quad(lambda x: abs(sampled(x)), edges, maxdegree=3)
            if math.isfinite(total) and error <= 1e-7 * scale and abs(total) <= 1.5 * scale:
                return float(total) if abs(total) > 1e-12 * scale else 0.0
        return None

    return patiently(work, 0.5)
