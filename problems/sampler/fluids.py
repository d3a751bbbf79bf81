"""Flow in a pipe, and water at rest."""

from calcsheet import answer, grid, integrate, log10, pi, problem, solve, sqrt, unknown
from calcsheet.units import L, kN, m, mm, s


@problem("S4", title="Friction in a pipe", vary={"Q": grid(10 * L / s, 40 * L / s, 2 * L / s)})
def pipe_friction(Q=20 * L / s, D=100 * mm, ell=150 * m, epsilon=0.26 * mm, nu=1.0e-6 * m**2 / s):
    """Water with {nu=} flows at {Q} through {ell} of cast-iron pipe, {D} in bore, whose roughness is {epsilon}. Find
    the friction factor and the head that is lost."""
    V = Q / (pi * D**2 / 4)
    Re = V * D / nu
    if Re < 2300:
        f = 64 / Re
    else:
        "The flow is turbulent, so Colebrook's equation applies."
        f = unknown()
        f = solve(
            1 / sqrt(f) == -2 * log10(epsilon / (3.7 * D) + 2.51 / (Re * sqrt(f))), f, between=(0.005, 0.1)
        )
    g = 9.81 * m / s**2
    h_f = f * (ell / D) * (V**2 / (2 * g))
    answer(f, h_f)


@problem("S5", title="Water on a gate", vary={"H": grid(2.0 * m, 5.0 * m, 0.25 * m)})
def gate(H=3.0 * m, b=2.5 * m, gamma=9.81 * kN / m**3):
    """An upright gate, {b} wide, holds back water {H} deep that weighs {gamma}. Find the thrust, and the depth at
    which it acts."""
    y = unknown(m)
    p = gamma * y  # at the depth y
    F = integrate(p * b, y, 0, H)
    M = integrate(p * b * y, y, 0, H)  # about the surface
    y_p = M / F
    answer(F, y_p)
