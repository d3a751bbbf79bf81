"""The strength in bending of rectangular and flanged beams."""

from calcsheet import (
    answer,
    beam,
    check,
    grid,
    part,
    point,
    problem,
    require,
    section,
    solve,
    stress_block,
    study,
    uniform,
    unknown,
)
from calcsheet.concrete import (
    effective_flange_width,
    factored_load,
    flanged_strength,
    flexural_strength,
    minimum_steel,
    steel_area,
    strength_reduction_factor,
    stress_block_factor,
)
from calcsheet.units import ft, inch, kip, ksi, pcf, psi


@problem(
    "4-1",
    title="Simply supported beam",
    vary={
        "ell": grid(16 * ft, 22 * ft, 1 * ft),
        "w_L": grid(0.8 * kip / ft, 1.4 * kip / ft, 0.1 * kip / ft),
        "f_c_prime": [4000 * psi, 4500 * psi, 5000 * psi],
    },
)
def simple_beam(
    b=12 * inch,
    h=24 * inch,
    d=21.5 * inch,
    bars="3 No. 8",
    ell=20 * ft,
    w_D=1.5 * kip / ft,
    w_L=1.2 * kip / ft,
    f_c_prime=4500 * psi,
    f_y=60 * ksi,
):
    r"""A simple beam of normal-weight concrete spans {ell}. Besides its own weight it carries a dead load of {w_D}
    and a live load of {w_L}. With {f_c_prime=} and {f_y=}, check that $\phi M_n \ge M_u$ at midspan."""
    beam(ell, uniform(w_D), uniform(w_L))
    section(b, h, d, bars)

    "The factored moment at midspan:"
    gamma_c = 150 * pcf
    w_b = b * h * gamma_c  # own weight
    w_u = factored_load(w_b + w_D, w_L)  # ACI 318-19, 5.3.1
    M_u = w_u * ell**2 / 8

    "The stress block, if the steel yields:"
    A_s = steel_area(bars)
    a = A_s * f_y / (0.85 * f_c_prime * b)
    beta_1 = stress_block_factor(f_c_prime)
    c = a / beta_1
    E_s = 29_000 * ksi
    epsilon_y = f_y / E_s
    epsilon_t = (d - c) / c * 0.003
    check(epsilon_t >= epsilon_y)  # it does yield
    stress_block(b, h, d, c, a, epsilon_t, bars=bars)

    "The design strength:"
    M_n = A_s * f_y * (d - a / 2)
    phi = strength_reduction_factor(epsilon_t, epsilon_y)
    phiM_n = phi * M_n
    check(phiM_n >= M_u)
    answer(M_u, phiM_n)


@problem(
    "4-2",
    title="Cantilever",
    vary={"ell": grid(8 * ft, 11 * ft, 0.5 * ft), "P_L": grid(8 * kip, 14 * kip, 1 * kip)},
)
def cantilever(
    b=30 * inch,
    h=18 * inch,
    d=15.5 * inch,
    bars="6 No. 8",
    ell=10 * ft,
    w_D=1 * kip / ft,
    P_L=12 * kip,
    e=1 * ft,
    f_c_prime=4000 * psi,
    f_y=60 * ksi,
):
    r"""A cantilever of normal-weight concrete, {ell} long, carries its own weight, a dead load of {w_D}, and a live
    load of {P_L} at {e} from its tip. With {f_c_prime=} and {f_y=}, check that $\phi M_n \ge |M_u|$ at the wall."""
    beam(ell, uniform(w_D), point(P_L, ell - e), supports="cantilever")
    section(b, h, d, bars, tension="top")

    "The factored moment at the wall:"
    w_b = b * h * (150 * pcf)  # own weight
    w_u = 1.2 * (w_b + w_D)
    P_u = 1.6 * P_L
    M_u = -(w_u * ell**2 / 2) - P_u * (ell - e)

    "The design strength:"
    A_s = steel_area(bars)
    phiM_n = flexural_strength(A_s, f_y, f_c_prime, b, d)
    check(phiM_n >= abs(M_u))
    answer(M_u, phiM_n)


@problem("4-3", title="What makes a beam stronger")
def what_strengthens(b=12 * inch, d=22 * inch, bars="3 No. 7", f_c_prime=4000 * psi, f_y=60 * ksi):
    r"""A beam has {b=}, {d=} and {bars} bars, with {f_c_prime=} and {f_y=}. Five others each differ from it in one
    way: 2 No. 9 and 1 No. 8 bars; 80 ksi steel; 6000 psi concrete; a depth of 33 in.; a width of 18 in.

    (a) Find $\phi M_n$ for all six.

    (b) Discuss the effect of each change.

    (c) Which is the best way to add strength, and which the worst?"""
    section(b, d=d, bars=bars, caption="The first beam")
    part("a")
    A_s = steel_area(bars)
    A_s2 = steel_area("2 No. 9 + 1 No. 8")
    phiM_n = study(
        flexural_strength,
        A_s=A_s,
        f_y=f_y,
        f_c_prime=f_c_prime,
        b=b,
        d=d,
        cases=[
            {},
            {"A_s": A_s2},
            {"f_y": 80 * ksi},
            {"f_c_prime": 6000 * psi},
            {"d": 33 * inch},
            {"b": 18 * inch},
        ],
    )
    answer(phiM_n)

    part("b")
    _steel, _grade = A_s2 / A_s - 1, 80 * ksi / f_y - 1
    _concrete, _depth, _width = 6000 * psi / f_c_prime - 1, 33 * inch / d - 1, 18 * inch / b - 1
    r"""
    - **Steel area.** {_steel:.0%} more gives {phiM_n.change[1]:.0%} more strength, and less ductility.
    - **Steel grade.** {_grade:.0%} more gives {phiM_n.change[2]:.0%}. Only the force $A_s f_y$ matters, so this acts
      as more area does.
    - **Concrete strength.** {_concrete:.0%} more gives just {phiM_n.change[3]:.0%}, though $\varepsilon_t$ rises.
    - **Depth.** {_depth:.0%} more gives {phiM_n.change[4]:.0%}, and $\varepsilon_t$ rises as well.
    - **Width.** {_width:.0%} more gives just {phiM_n.change[5]:.0%}, as stronger concrete does.
    """
    part("c")
    """
    Depth is best: it is the only change that returns more than it takes, and it costs no ductility. Steel comes
    next. Width and concrete strength do least, since they only thin a stress block that is thin already.
    """


@problem(
    "4-4",
    title="Largest live load",
    vary={"ell": grid(10 * ft, 14 * ft, 1 * ft), "w_D": grid(0.3 * kip / ft, 0.8 * kip / ft, 0.1 * kip / ft)},
)
def largest_live_load(
    b=16 * inch,
    h=18 * inch,
    d=15.5 * inch,
    bars="4 No. 7",
    ell=12 * ft,
    w_D=0.5 * kip / ft,
    e=1 * ft,
    f_c_prime=4000 * psi,
    f_y=60 * ksi,
):
    """A cantilever of normal-weight concrete, {ell} long, carries its own weight and a dead load of {w_D}. With
    {f_c_prime=} and {f_y=}, how large a live load $P_L$ can stand at {e} from its tip?"""
    P_L = unknown(kip)
    beam(ell, uniform(w_D), point(P_L, ell - e), supports="cantilever")
    section(b, h, d, bars, tension="top")

    "The design strength:"
    A_s = steel_area(bars)
    phiM_n = flexural_strength(A_s, f_y, f_c_prime, b, d)

    "The factored moment at the wall may reach it:"
    w_b = b * h * (150 * pcf)  # own weight
    M_u = 1.2 * (w_b + w_D) * ell**2 / 2 + 1.6 * P_L * (ell - e)
    P_L = solve(M_u <= phiM_n, P_L)
    require(P_L > 0, "the beam must carry its dead load")
    answer(P_L)


@problem("4-5", title="T beam", vary={"f_c_prime": grid(4000 * psi, 6000 * psi, 500 * psi)})
def t_beam(
    b_w=12 * inch,
    b_e=48 * inch,
    h_f=6 * inch,
    d=19 * inch,
    d_t=20 * inch,
    bars="6 No. 8",
    f_c_prime=5000 * psi,
    f_y=60 * ksi,
):
    r"""The T beam has {bars} bars in two layers, with their centroid at {d=} and the lower layer at {d_t=}. With
    {f_c_prime=} and {f_y=}, find $\phi M_n$ in positive bending and check the minimum steel."""
    section(b_w, d=d, bars=["3 No. 8", "3 No. 8"], b_f=b_e, h_f=h_f)
    A_s = steel_area(bars)

    "Suppose that the stress block stays in the flange, and that the steel yields."
    a = A_s * f_y / (0.85 * f_c_prime * b_e)
    check(a <= h_f)
    beta_1 = stress_block_factor(f_c_prime)
    c = a / beta_1
    epsilon_y = f_y / (29_000 * ksi)
    epsilon_s = (d - c) / c * 0.003  # at the centroid
    check(epsilon_s >= epsilon_y)
    epsilon_t = (d_t - c) / c * 0.003  # in the lower layer

    "The design strength:"
    M_n = (A_s * f_y * (d - a / 2)).to(kip * ft)
    phi = strength_reduction_factor(epsilon_t, epsilon_y)
    phiM_n = phi * M_n

    "The web is in tension, so its width sets the minimum steel."
    A_s_min = minimum_steel(f_c_prime, f_y, b_w, d)
    check(A_s >= A_s_min)
    answer(phiM_n, A_s_min)


@problem("4-6", title="Beam with a narrow flange")
def narrow_flange(
    b_w=10 * inch,
    b_e=20 * inch,
    h_f=5 * inch,
    d=18.5 * inch,
    d_t=19.5 * inch,
    bars="6 No. 8",
    f_c_prime=5000 * psi,
    f_y=60 * ksi,
):
    r"""The beam has {bars} bars in two layers, with their centroid at {d=} and the lower layer at {d_t=}. With
    {f_c_prime=} and {f_y=}, find $\phi M_n$ in positive bending and check the minimum steel."""
    section(b_w, d=d, bars=["3 No. 8", "3 No. 8"], b_f=b_e, h_f=h_f)
    A_s = steel_area(bars)
    phiM_n = flanged_strength(A_s, f_y, f_c_prime, b_w, d, b_e, h_f, d_t)

    "The web is in tension, so its width sets the minimum steel."
    A_s_min = minimum_steel(f_c_prime, f_y, b_w, d)
    check(A_s >= A_s_min)
    answer(phiM_n, A_s_min)


@problem("4-7", title="T beam in negative bending")
def negative_bending(
    b_w=12 * inch,
    b_e=48 * inch,
    h_f=6 * inch,
    d=19.5 * inch,
    bars="6 No. 7",
    f_c_prime=4500 * psi,
    f_y=60 * ksi,
):
    r"""The T beam has {bars} bars in its flange, with {f_c_prime=} and {f_y=}. (a) Find $\phi M_n$ in negative
    bending. Check the minimum steel if the beam is (b) continuous and (c) statically determinate."""
    section(b_w, d=d, bars=bars, b_f=b_e, h_f=h_f, tension="top")
    part("a", "The flange is cracked, and the web alone takes the compression.")
    A_s = steel_area(bars)
    phiM_n = flexural_strength(A_s, f_y, f_c_prime, b_w, d)
    answer(phiM_n)

    part("b", "A continuous beam can shed moment as it cracks, so the web's width serves.")
    A_s_min = minimum_steel(f_c_prime, f_y, b_w, d)
    check(A_s >= A_s_min)
    answer(A_s_min)

    part("c", "A determinate beam cannot, so part of the flange counts.")
    b = min(2 * b_w, b_e)
    A_s_min = minimum_steel(f_c_prime, f_y, b, d)
    check(A_s >= A_s_min)
    answer(A_s_min)


@problem("4-8", title="Beam of a continuous floor")
def floor_beam(
    ell=22 * ft,
    c_1=18 * inch,
    s_1=9.5 * ft,
    s_2=11 * ft,
    b_w=12 * inch,
    h=21 * inch,
    h_f=6 * inch,
    f_c_prime=4000 * psi,
    f_y=60 * ksi,
):
    r"""A floor beam spans {ell} between the centres of columns {c_1} wide, and its neighbours are {s_1} and {s_2}
    away. At midspan it has 3 No. 8 bars below 2 No. 7, and over the supports 7 No. 7 bars in the slab. With
    {f_c_prime=} and {f_y=}, find (a) its effective flange width, and $\phi M_n$ and the minimum steel (b) at
    midspan and (c) at the supports."""
    part("a")
    ell_n = (ell - c_1).to(inch)  # clear span
    s_w = ((s_1 + s_2) / 2 - b_w).to(inch)  # mean clear spacing
    b_e = effective_flange_width(b_w, h_f, ell_n, s_w)
    answer(b_e)

    part("b", "At midspan the flange is in compression. The layers are 2 in. apart.")
    A_1 = steel_area("3 No. 8")
    A_2 = steel_area("2 No. 7")
    A_s = A_1 + A_2
    d_t = h - 2.5 * inch
    d = d_t - A_2 / A_s * (2 * inch)
    section(b_w, h, d, ["3 No. 8", "2 No. 7"], b_e, h_f, caption="At midspan")
    phiM_n = flanged_strength(A_s, f_y, f_c_prime, b_w, d, b_e, h_f, d_t)
    A_s_min = minimum_steel(f_c_prime, f_y, b_w, d)
    check(A_s >= A_s_min)
    answer(phiM_n, A_s_min)

    part("c", "At the supports the web is in compression.")
    A_s = steel_area("7 No. 7")
    d = h - 2.5 * inch
    phiM_n = flexural_strength(A_s, f_y, f_c_prime, b_w, d)
    A_s_min = minimum_steel(f_c_prime, f_y, b_w, d)
    check(A_s >= A_s_min)
    answer(phiM_n, A_s_min)
