"""Service and factored loads on a floor of slabs and beams."""

from calcsheet import answer, grid, problem, procedure, section
from calcsheet.concrete import factored_load
from calcsheet.units import ft, inch, kip, klf, pcf, plf, psf


@procedure
def own_weight(t, b, h, gamma_c=150 * pcf):
    q_slab = (t * gamma_c).to(psf)
    w_beam = ((h - t) * b * gamma_c).to(plf)  # the stem below the slab
    return q_slab, w_beam


@problem(
    "1.1",
    title="Service loads on an office floor",
    vary={"t": grid(6 * inch, 9 * inch, 0.5 * inch), "s": grid(16 * ft, 22 * ft, 0.5 * ft)},
)
def office_service(t=8 * inch, b=12 * inch, h=18 * inch, s=18.5 * ft, q_sdl=12 * psf, q_l=50 * psf):
    """An office floor is a slab {t} thick on beams {b} wide and {h} deep, spaced at {s}. Finishes add {q_sdl}, and
    the live load is {q_l}. Find the service loads on the slab and on a beam."""
    section(b, h, b_f=s, h_f=t)
    q_slab, w_beam = own_weight(t, b, h)
    q_s = q_slab + q_sdl + q_l
    w_s = (q_s * s + w_beam).to(klf)
    answer(q_s, w_s)


@problem(
    "1.2",
    title="Load on a column",
    vary={"ell": grid(18 * ft, 26 * ft, 1 * ft), "q_sdl": grid(8 * psf, 20 * psf, 2 * psf)},
)
def office_column(
    t=8 * inch, b=12 * inch, h=18 * inch, s=18.5 * ft, ell=21 * ft, q_sdl=12 * psf, q_l=50 * psf
):
    """An office floor has bays of {s} by {ell}. The slab is {t} thick, on beams {b} wide and {h} deep that span
    the longer way. Finishes add {q_sdl}, and the live load is {q_l}. What factored load does one floor put on
    an interior column?"""
    section(b, h, b_f=s, h_f=t)
    q_slab, w_beam = own_weight(t, b, h)
    A_t = s * ell  # tributary area
    P_D = (A_t * (q_slab + q_sdl) + w_beam * ell).to(kip)
    P_L = (A_t * q_l).to(kip)
    P_u = factored_load(P_D, P_L)
    answer(P_u)


@problem("1.3", title="Factored loads on an office floor")
def office_factored(t=8 * inch, b=12 * inch, h=18 * inch, s=18.5 * ft, q_sdl=12 * psf, q_l=50 * psf):
    """An office floor is a slab {t} thick on beams {b} wide and {h} deep, spaced at {s}. Finishes add {q_sdl}, and
    the live load is {q_l}. Find the factored loads on the slab and on a beam, and compare them with the service
    loads."""
    section(b, h, b_f=s, h_f=t)
    q_slab, w_beam = own_weight(t, b, h)
    q_u = factored_load(q_slab + q_sdl, q_l)
    w_u = (q_u * s + 1.2 * w_beam).to(klf)
    answer(q_u, w_u)

    q_s = q_slab + q_sdl + q_l
    w_s = (q_s * s + w_beam).to(klf)
    r = w_u / w_s
    "The overall factor of {r} is nearer 1.2 than 1.6, because most of the load is dead load."


@problem(
    "1.4",
    title="A lobby floor",
    vary={"t": grid(8 * inch, 12 * inch, 1 * inch), "s": grid(18 * ft, 24 * ft, 1 * ft)},
)
def lobby(t=10 * inch, b=14 * inch, h=24 * inch, s=21 * ft, q_sdl=15 * psf, q_l=100 * psf):
    """A lobby's slab is {t} thick, on beams {b} wide and {h} deep at {s}. Finishes add {q_sdl}, and the live load
    is {q_l}. Find the factored loads on the slab and on a beam."""
    section(b, h, b_f=s, h_f=t)
    q_slab, w_beam = own_weight(t, b, h)
    q_u = factored_load(q_slab + q_sdl, q_l)
    w_u = (q_u * s + 1.2 * w_beam).to(klf)
    answer(q_u, w_u)


@problem("1.5", title="A storage floor")
def storage(t=10 * inch, b=16 * inch, h=20 * inch, s=20 * ft, q_sdl=4 * psf, q_l=125 * psf):
    """A floor for light storage takes a live load of {q_l}. Its slab is {t} thick, on beams {b} wide and {h} deep
    at {s}, and sprinklers add {q_sdl}. Find the factored loads on the slab and on a beam."""
    section(b, h, b_f=s, h_f=t)
    q_slab, w_beam = own_weight(t, b, h)
    q_u = factored_load(q_slab + q_sdl, q_l)
    w_u = (q_u * s + 1.2 * w_beam).to(klf)
    answer(q_u, w_u)


@problem("1.6", title="A roof")
def roof(t=7 * inch, b=12 * inch, h=16 * inch, s=19 * ft, q_sdl=6 * psf, q_lr=20 * psf):
    """A roof slab is {t} thick, on beams {b} wide and {h} deep at {s}. Roofing adds {q_sdl}, and the roof live load
    is {q_lr}. Find the factored loads on the slab and on a beam."""
    section(b, h, b_f=s, h_f=t)
    q_slab, w_beam = own_weight(t, b, h)
    q_u = factored_load(q_slab + q_sdl, L_r=q_lr)
    w_u = (q_u * s + 1.2 * w_beam).to(klf)
    answer(q_u, w_u)
