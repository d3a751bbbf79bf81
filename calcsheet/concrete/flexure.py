"""The strength in bending of singly reinforced sections, to ACI 318-19."""

from typing import Any

from calcsheet.authoring.functions import sqrt
from calcsheet.authoring.procedure import procedure
from calcsheet.authoring.solving import solve
from calcsheet.authoring.unknowns import unknown
from calcsheet.authoring.verbs import text
from calcsheet.errors import ProblemError
from calcsheet.units import ksi, psi

_STEEL_MODULUS = 29_000 * ksi


@procedure
def stress_block_factor(f_c_prime: Any) -> Any:
    """β₁, the depth of the stress block over that of the neutral axis (ACI 318-19, Table 22.2.2.4.3)."""
    if f_c_prime <= 4000 * psi:
        beta_1 = 0.85
    elif f_c_prime < 8000 * psi:
        beta_1 = 0.85 - 0.05 * ((f_c_prime - 4000 * psi) / (1000 * psi))
    else:
        beta_1 = 0.65
    return beta_1


@procedure
def strength_reduction_factor(epsilon_t: Any, epsilon_y: Any, spiral: bool = False) -> Any:
    """φ for moment and axial force, from the strain in the outermost steel (ACI 318-19, Table 21.2.2)."""
    _least, _range = (0.75, 0.15) if spiral else (0.65, 0.25)
    if epsilon_t >= epsilon_y + 0.003:
        phi = 0.90  # tension-controlled
    elif epsilon_t > epsilon_y:
        phi = _least + _range * ((epsilon_t - epsilon_y) / 0.003)  # transition zone
    else:
        phi = _least  # compression-controlled
    return phi


def _positive(**values: Any) -> None:
    for name, value in values.items():
        if getattr(value, "magnitude", value) <= 0:
            raise ProblemError(f"{name} must be more than zero")


@procedure
def flexural_strength(
    A_s: Any, f_y: Any, f_c_prime: Any, b: Any, d: Any, d_t: Any = None, E_s: Any = _STEEL_MODULUS
) -> Any:
    """φM_n of a rectangular section (ACI 318-19, 22.2). With layers of bars, `d_t` is the outermost's depth."""
    _positive(A_s=A_s, f_y=f_y, f_c_prime=f_c_prime, b=b, d=d)
    a = A_s * f_y / (0.85 * f_c_prime * b)  # if the steel yields
    beta_1 = stress_block_factor(f_c_prime)
    c = a / beta_1
    epsilon_y = f_y / E_s
    epsilon_s = (d - c) / c * 0.003
    if epsilon_s >= epsilon_y:  # the steel yields
        M_n = A_s * f_y * (d - a / 2)
    else:
        text("The steel stays elastic, so its stress follows from its strain.")
        c = unknown(d.units)
        c = solve(0.85 * f_c_prime * b * beta_1 * c == A_s * E_s * 0.003 * (d - c) / c, c, between=(0, d))
        a = beta_1 * c
        epsilon_s = (d - c) / c * 0.003
        f_s = E_s * epsilon_s
        M_n = A_s * f_s * (d - a / 2)
    epsilon_t = epsilon_s if d_t is None else (d_t - c) / c * 0.003
    phi = strength_reduction_factor(epsilon_t, epsilon_y)
    phiM_n = phi * M_n
    return phiM_n


@procedure
def flanged_strength(
    A_s: Any,
    f_y: Any,
    f_c_prime: Any,
    b_w: Any,
    d: Any,
    b_e: Any,
    h_f: Any,
    d_t: Any = None,
    E_s: Any = _STEEL_MODULUS,
) -> Any:
    """φM_n of a section whose flange, `b_e` wide and `h_f` thick, is in compression (ACI 318-19, 22.2)."""
    _positive(A_s=A_s, f_y=f_y, f_c_prime=f_c_prime, b_w=b_w, d=d, h_f=h_f)
    if b_e.to(b_w.units).magnitude < b_w.magnitude * (1 - 1e-9):
        raise ProblemError("the flange b_e is narrower than the web b_w", hint="b_w comes first")
    _yields = E_s * 0.003 * (stress_block_factor(f_c_prime) * d - h_f) / h_f >= f_y
    C_flange = 0.85 * f_c_prime * b_e * h_f  # the whole flange
    if _yields:
        T = A_s * f_y
    else:
        beta_1 = stress_block_factor(f_c_prime)
        T = A_s * E_s * 0.003 * (beta_1 * d - h_f) / h_f  # with the block just filling the flange
    if C_flange >= T:
        text("The stress block lies within the flange, and the section acts as a rectangle.")
        phiM_n = flexural_strength(A_s, f_y, f_c_prime, b_e, d, d_t, E_s)
        return phiM_n

    text("The stress block reaches into the web.")
    C_f = 0.85 * f_c_prime * (b_e - b_w) * h_f  # the overhangs
    a = (A_s * f_y - C_f) / (0.85 * f_c_prime * b_w)  # if the steel yields
    beta_1 = stress_block_factor(f_c_prime)
    c = a / beta_1
    epsilon_y = f_y / E_s
    epsilon_s = (d - c) / c * 0.003
    if epsilon_s < epsilon_y:
        text("The steel stays elastic, so its stress follows from its strain.")
        c = unknown(d.units)
        c = solve(
            C_f + 0.85 * f_c_prime * b_w * beta_1 * c == A_s * E_s * 0.003 * (d - c) / c, c, between=(0, d)
        )
        a = beta_1 * c
        epsilon_s = (d - c) / c * 0.003
    C_w = 0.85 * f_c_prime * b_w * a  # the web
    M_n = C_f * (d - h_f / 2) + C_w * (d - a / 2)
    epsilon_t = epsilon_s if d_t is None else (d_t - c) / c * 0.003
    phi = strength_reduction_factor(epsilon_t, epsilon_y)
    phiM_n = phi * M_n
    return phiM_n


@procedure
def minimum_steel(f_c_prime: Any, f_y: Any, b_w: Any, d: Any) -> Any:
    """A_s,min of a beam (ACI 318-19, 9.6.1.2).

    For a determinate beam with its flange in tension, give the lesser of 2 b_w and b_e as `b_w`.
    """
    _capped = f_y > 80 * ksi
    if _capped:
        f_y = 80 * ksi  # the most that may be counted here
    A_s_min = max(3 * sqrt(f_c_prime, psi) / f_y * b_w * d, 200 * psi / f_y * b_w * d)  # ACI 318-19, 9.6.1.2
    return A_s_min


@procedure
def effective_flange_width(b_w: Any, h_f: Any, ell_n: Any, s_w: Any, edge: bool = False) -> Any:
    """b_e of a T beam, or of an `edge` beam with a flange on one side (ACI 318-19, Table 6.3.2.1).

    `ell_n` is the clear span, and `s_w` the clear distance to the next web.
    """
    if edge:
        b_e = min(b_w + ell_n / 12, b_w + 6 * h_f, b_w + s_w / 2)  # ACI 318-19, 6.3.2.1
    else:
        b_e = min(b_w + 2 * (ell_n / 8), b_w + 2 * (8 * h_f), b_w + 2 * (s_w / 2))  # ACI 318-19, 6.3.2.1
    return b_e
