"""Problem 4-1 in handcalcs with Pint. As a program, it writes the LaTeX."""

import sys
from pathlib import Path

import pint
from handcalcs.decorator import handcalc

u = pint.UnitRegistry()


def beam(b, h, d, ell, w_D, w_L, f_c, f_y, gamma_c, A_b, E_s, f_0, f_1):
    w_b = b * h * gamma_c
    w_u = max(1.4 * (w_b + w_D), 1.2 * (w_b + w_D) + 1.6 * w_L)
    M_u = w_u * ell**2 / 8
    A_s = 3 * A_b
    a = A_s * f_y / (0.85 * f_c * b)
    beta_1 = 0.85 - 0.05 * (f_c - f_0) / f_1
    c = a / beta_1
    epsilon_y = f_y / E_s
    epsilon_t = (d - c) / c * 0.003
    M_n = A_s * f_y * (d - a / 2)
    phi_M_n = 0.9 * M_n
    return phi_M_n


rendered = handcalc()(beam)
GIVENS = {
    "b": 12 * u.inch,
    "h": 24 * u.inch,
    "w_D": 1.5 * u.kip / u.ft,
    "w_L": 1.2 * u.kip / u.ft,
    "f_c": 4500 * u.psi,
    "f_y": 60 * u.ksi,
    "gamma_c": 150 * u.lbf / u.ft**3,
    "A_b": 0.79 * u.inch**2,
    "E_s": 29_000 * u.ksi,
    "f_0": 4000 * u.psi,
    "f_1": 1000 * u.psi,
}
MOMENT = u.kip * u.ft


def printed(span, depth):
    latex, strength = rendered(ell=span * u.ft, d=depth * u.inch, **GIVENS)
    return latex, strength.m_as(MOMENT)


def bare(span, depth):
    return "", beam(ell=span * u.ft, d=depth * u.inch, **GIVENS).m_as(MOMENT)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(printed(20, 21.5)[0], encoding="utf-8")
