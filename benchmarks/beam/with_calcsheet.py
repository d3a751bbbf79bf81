"""Problem 4-1 in calcsheet. As a program, it writes the handwritten PDF."""

import sys

from calcsheet import answer, check, problem
from calcsheet.units import ft, inch, kip, ksi, pcf, psi


@problem("4-1", title="Simply supported beam")
def beam(
    b=12 * inch,
    h=24 * inch,
    d=21.5 * inch,
    ell=20 * ft,
    w_D=1.5 * kip / ft,
    w_L=1.2 * kip / ft,
    f_c_prime=4500 * psi,
    f_y=60 * ksi,
):
    r"""A beam with three No. 8 bars spans {ell}. Show that $\phi M_n \ge M_u$."""
    w_b = b * h * (150 * pcf)
    w_u = max(1.4 * (w_b + w_D), 1.2 * (w_b + w_D) + 1.6 * w_L)
    M_u = w_u * ell**2 / 8
    A_s = 3 * (0.79 * inch**2)
    a = A_s * f_y / (0.85 * f_c_prime * b)
    beta_1 = 0.85 - 0.05 * (f_c_prime - 4000 * psi) / (1000 * psi)
    c = a / beta_1
    epsilon_y = f_y / (29_000 * ksi)
    epsilon_t = (d - c) / c * 0.003
    check(epsilon_t >= epsilon_y)
    M_n = (A_s * f_y * (d - a / 2)).to(kip * ft)
    phiM_n = 0.9 * M_n
    check(phiM_n >= M_u)
    answer(phiM_n)


def printed(span, depth):
    solution = beam(ell=span * ft, d=depth * inch)
    return solution.latex(), solution["phiM_n"].magnitude


if __name__ == "__main__":
    beam().save(sys.argv[1])
