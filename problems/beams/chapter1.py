"""Concrete and steel as materials, and plain concrete in bending."""

from calcsheet import (
    answer,
    beam,
    grid,
    point,
    problem,
    require,
    section,
    shear_moment,
    solve,
    sqrt,
    uniform,
    unknown,
)
from calcsheet.concrete import rupture_modulus
from calcsheet.units import ft, inch, kip, ksi, lb, pcf, psi


@problem("1-1", title="Hydration")
def hydration():
    """What is hydration, and how does it run its course?"""
    """
    Cement reacts with the mixing water, and the products bind the aggregate into stone. The paste first
    **sets** (it can no longer be worked), then **hardens**, and then **gains strength**. The reaction gives off
    heat, and it goes on slowly for years wherever the concrete stays moist.
    """


@problem("1-2", title="Compressive strength")
def compressive_strength():
    """Why does a designer need the compressive strength of concrete, and how is it found?"""
    r"""
    Concrete has little strength in tension, so a design relies on it for compression alone. A cylinder
    6 in. across and 12 in. tall is cured, usually for 28 days, and crushed slowly while its load and shortening
    are recorded. The peak of the stress–strain curve is the strength $f'_c$.
    """


@problem("1-3", title="Entrained air")
def entrained_air():
    """What does an air-entraining admixture do?"""
    """
    It fills the paste with tiny bubbles, into which freezing pore water can expand. The concrete then stands
    many more cycles of frost and thaw, at a small cost in strength.
    """


@problem("1-4", title="Modulus of elasticity")
def modulus_of_elasticity():
    """What is the modulus of elasticity of concrete, and where does its value come from?"""
    r"""
    It is the ratio of stress to strain at working loads, $E_c = f_c / \varepsilon_c$. It can be read from the early
    slope of a cylinder's stress–strain curve, or estimated from $f'_c$ and the unit weight by the code's formula.
    """


@problem("1-5", title="Modulus of rupture")
def modulus_of_rupture():
    """What is the modulus of rupture?"""
    r"""
    It is the tensile stress $f_r = M / S$ at which a plain concrete beam cracks, and so measures the strength
    of concrete in flexural tension.
    """


@problem("1-6", title="Kinds of reinforcement")
def kinds_of_reinforcement():
    """Compare deformed bars with welded wire reinforcement."""
    """
    - **Deformed bars** have rolled ribs that lock into the concrete. They are the main steel of beams, columns
      and footings.
    - **Welded wire** is a grid of light wires, supplied in sheets or rolls. It is quick to place over the wide
      areas of slabs and walls.
    """


@problem(
    "1-7",
    title="Reactions and moment",
    vary={"ell": grid(8 * ft, 16 * ft, 1 * ft), "w": grid(0.8 * kip / ft, 2.0 * kip / ft, 0.1 * kip / ft)},
)
def reactions_and_moment(b=12 * inch, h=24 * inch, ell=10 * ft, w=1.0 * kip / ft, w_c=110 * pcf):
    """A simple beam, {b} wide and {h} deep, spans {ell}. It carries {w} besides its own weight, and its
    lightweight concrete weighs {w_c}. Find the reactions and the largest moment."""
    beam(ell, uniform(w))
    w_b = w_c * b * h  # own weight
    w_T = w + w_b
    R = w_T * ell / 2  # at each end
    M_max = w_T * ell**2 / 8  # at midspan
    answer(R, M_max)
    shear_moment(ell, uniform(w_T))


@problem(
    "1-8", title="Stiffness and cracking stress", vary={"f_c_prime": grid(3000 * psi, 6000 * psi, 250 * psi)}
)
def stiffness_and_cracking(f_c_prime=3500 * psi):
    """Estimate the modulus of elasticity and the modulus of rupture of a normal-weight concrete with
    {f_c_prime=}."""
    E_c = (57_000 * sqrt(f_c_prime, psi)).to(ksi)
    f_r = 7.5 * sqrt(f_c_prime, psi)
    answer(E_c, f_r)


@problem(
    "1-9",
    title="Cracking load",
    vary={"ell": grid(4 * ft, 8 * ft, 0.5 * ft), "f_c_prime": [3000 * psi, 3500 * psi, 4000 * psi]},
)
def cracking_load(b=6 * inch, h=6 * inch, ell=6 * ft, w_c=120 * pcf, f_c_prime=3000 * psi, lambda_=0.85):
    """A plain beam, {b} by {h}, is simply supported over {ell}. Its sand-lightweight concrete weighs {w_c},
    with {f_c_prime=} and {lambda_=}. What load $P$ at midspan cracks it?"""
    P = unknown(lb)
    beam(ell, point(P, ell / 2))
    w = w_c * b * h  # own weight
    M_max = w * ell**2 / 8 + P * ell / 4

    "The moment that the uncracked section can take:"
    f_r = rupture_modulus(f_c_prime, lambda_)
    S = b * h**2 / 6
    M_R = f_r * S

    P_max = solve(M_max <= M_R, P)
    answer(P_max)


@problem(
    "1-10",
    title="Longest uncracked span",
    vary={
        "h": grid(10 * inch, 18 * inch, 2 * inch),
        "w": grid(1.0 * kip / ft, 3.0 * kip / ft, 0.25 * kip / ft),
    },
)
def longest_span(b=8 * inch, h=12 * inch, w=2 * kip / ft, w_c=150 * pcf, f_c_prime=4000 * psi):
    """A plain beam, {b} wide and {h} deep, carries {w} besides its own weight of {w_c}. With {f_c_prime=},
    how long can its simple span be before it cracks?"""
    ell = unknown(ft)
    beam(ell, uniform(w))
    section(b, h)
    w_b = w_c * b * h  # own weight
    w_T = w + w_b
    M_max = w_T * ell**2 / 8

    "The moment that the uncracked section can take:"
    f_r = rupture_modulus(f_c_prime)
    S = b * h**2 / 6
    M_R = f_r * S

    ell_max = solve(M_max <= M_R, ell)
    require(ell_max > 4 * h, "a shorter beam is a deep beam")
    answer(ell_max)
