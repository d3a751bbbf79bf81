"""Statics, steel and a little calculus."""

from calcsheet import (
    answer,
    at,
    beam,
    check,
    cos,
    diff,
    grid,
    pi,
    pin,
    point,
    problem,
    roller,
    shear_moment,
    sin,
    solve,
    sqrt,
    uniform,
    unknown,
)
from calcsheet.units import GPa, MPa, cm, deg, kg, kN, m, s


@problem(
    "S1",
    title="A hanging sign",
    vary={"M": grid(40 * kg, 120 * kg, 5 * kg), "alpha": grid(20 * deg, 40 * deg, 5 * deg)},
)
def hanging_sign(M=80 * kg, alpha=30 * deg, beta=45 * deg):
    """A sign of {M} hangs from two cables, which rise at {alpha} and {beta} above the horizontal on opposite sides.
    Find their tensions."""
    g = 9.81 * m / s**2
    W = (M * g).to(kN)
    T_1, T_2 = unknown(kN), unknown(kN)
    "The ring where the cables meet is in equilibrium, across and up:"
    T_1, T_2 = solve([T_1 * cos(alpha) == T_2 * cos(beta), T_1 * sin(alpha) + T_2 * sin(beta) == W], T_1, T_2)
    answer(T_1, T_2)


@problem(
    "S2",
    title="An overhanging beam",
    vary={"w": grid(8 * kN / m, 16 * kN / m, 1 * kN / m), "P": grid(10 * kN, 25 * kN, 5 * kN)},
)
def overhang(L=6 * m, a=2 * m, w=12 * kN / m, P=15 * kN):
    """A beam carries {w} over its span of {L}, and {P} at the tip of an overhang {a} long. Find the reactions and
    the largest sagging moment."""
    _loads = [uniform(w, 0 * m, L), point(P, L + a)]
    _supports = [pin(0 * m), roller(L)]
    beam(L + a, _loads, supports=_supports)
    R_B = (w * L**2 / 2 + P * (L + a)) / L  # moments about A
    R_A = w * L + P - R_B

    "Within the span the moment peaks where the shear is zero."
    x = unknown(m)
    M = R_A * x - w * x**2 / 2
    V = diff(M, x)
    x_0 = solve(V == 0, x)
    M_max = at(M, x, x_0)
    answer(R_A, R_B, M_max)
    shear_moment(L + a, _loads, supports=_supports)


@problem("S3", title="Buckling of a steel column", vary={"L": grid(3.0 * m, 5.5 * m, 0.25 * m)})
def steel_column(
    A=78.1 * cm**2, I=2003 * cm**4, L=4.5 * m, f_y=355 * MPa, E=210 * GPa, alpha=0.49, N_Ed=1000 * kN
):
    """A pinned steel column, {L} long, has {A=} and, about its weak axis, {I=}. With {f_y=}, {E=} and the
    imperfection factor {alpha=}, can it carry {N_Ed}?"""
    N_cr = pi**2 * E * I / L**2  # Euler's load
    lambda_bar = sqrt(A * f_y / N_cr)
    Phi = 0.5 * (1 + alpha * (lambda_bar - 0.2) + lambda_bar**2)
    chi = min(1 / (Phi + sqrt(Phi**2 - lambda_bar**2)), 1.0)  # EN 1993-1-1, 6.3.1.2
    N_b_Rd = chi * A * f_y
    check(N_b_Rd >= N_Ed)
    answer(N_b_Rd)
