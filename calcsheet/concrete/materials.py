"""The concrete itself: its stiffness, its cracking strength, and the mean strength that a mixture needs."""

from typing import Any

from calcsheet.authoring.functions import sqrt
from calcsheet.authoring.lookup import Lookup
from calcsheet.authoring.procedure import procedure
from calcsheet.authoring.verbs import text
from calcsheet.errors import ProblemError
from calcsheet.units import pcf, psi

_FEWEST_TESTS, _ENOUGH_TESTS = 15, 30
_WIDENING = Lookup({15: 1.16, 20: 1.08, 25: 1.03, 30: 1.00}, mode="linear", name="ACI 318-08, Table 5.3.1.2")


@procedure
def elastic_modulus(f_c_prime: Any, w_c: Any = None) -> Any:
    """E_c of normal-weight concrete, or of concrete that weighs `w_c` (ACI 318-19, 19.2.2.1)."""
    if w_c is None:
        E_c = 57_000 * sqrt(f_c_prime, psi)  # ACI 318-19, 19.2.2.1
        return E_c
    if not 90 * pcf <= w_c <= 160 * pcf:
        raise ProblemError("the formula for E_c holds for unit weights from 90 to 160 pcf")
    E_c = (w_c / pcf) ** 1.5 * 33 * sqrt(f_c_prime, psi)  # ACI 318-19, 19.2.2.1
    return E_c


@procedure
def rupture_modulus(f_c_prime: Any, lambda_: Any = None) -> Any:
    """f_r, with the factor λ for lightweight concrete (ACI 318-19, 19.2.3.1)."""
    if lambda_ is None:
        f_r = 7.5 * sqrt(f_c_prime, psi)  # ACI 318-19, 19.2.3.1
    else:
        f_r = 7.5 * lambda_ * sqrt(f_c_prime, psi)  # ACI 318-19, 19.2.3.1
    return f_r


@procedure
def required_mean_strength(f_c_prime: Any, s_s: Any = None, n: Any = None) -> Any:
    """f′_cr, from the standard deviation `s_s` of `n` tests or with no record (ACI 318-08, 5.3.2).

    Later editions leave these rules to ACI 301.
    """
    if (s_s is None) != (n is None):
        raise ProblemError("a record of tests needs both its standard deviation s_s and its count n")
    _usable = n is not None and n >= _FEWEST_TESTS
    if not _usable:
        text("With no usable record of tests, the margin is a fixed one.")
        if f_c_prime < 3000 * psi:
            f_cr_prime = f_c_prime + 1000 * psi  # ACI 318-08, Table 5.3.2.2
        elif f_c_prime <= 5000 * psi:
            f_cr_prime = f_c_prime + 1200 * psi  # ACI 318-08, Table 5.3.2.2
        else:
            f_cr_prime = 1.10 * f_c_prime + 700 * psi  # ACI 318-08, Table 5.3.2.2
        return f_cr_prime
    k = 1.00 if n >= _ENOUGH_TESTS else _WIDENING(n)
    if f_c_prime <= 5000 * psi:
        f_cr_prime = max(f_c_prime + 1.34 * k * s_s, f_c_prime + 2.33 * k * s_s - 500 * psi)
    else:
        f_cr_prime = max(f_c_prime + 1.34 * k * s_s, 0.90 * f_c_prime + 2.33 * k * s_s)
    return f_cr_prime
