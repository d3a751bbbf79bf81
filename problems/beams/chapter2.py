"""How the strength of a rectangular beam follows its depth, its width and its steel."""

from calcsheet import Lookup, answer, check, part, plot, problem, procedure, section, show, step, study
from calcsheet.concrete import steel_area, stress_block_factor
from calcsheet.units import ft, inch, kip, ksi, psi

# A design aid for 4000 psi concrete and Grade 60 steel: R = 0.9 ρ f_y (1 − ρ f_y / (1.7 f′c)), to the nearest psi.
_RESISTANCE = Lookup(
    {
        rho: round(0.9 * rho * 60_000 * (1 - rho * 60 / (1.7 * 4))) * psi
        for rho in (n / 10_000 for n in range(33, 208))
    },
    name="design aid",
)
rho_min, rho_max = 0.0033, 0.0207


@procedure
def by_stress_block(A_s, f_y, f_c_prime, b, d):
    step("Steel ratio")
    rho = A_s / (b * d)
    check(rho_min < rho < rho_max)
    step("Depth of the stress block")
    a = A_s * f_y / (0.85 * f_c_prime * b)
    step("Neutral axis")
    beta_1 = stress_block_factor(f_c_prime)
    c = a / beta_1
    step("Strength reduction factor")
    if c / d <= 0.375:
        phi = 0.90  # tension-controlled
    else:
        phi = 0.65 + 0.25 * (d / c - 5 / 3)  # transition zone
    step("Resisting moment")
    M_R = show((phi * A_s * f_y * (d - a / 2)).to(kip * ft), decimals=1)
    return M_R


@procedure
def by_table(A_s, b, d):
    step("Steel ratio")
    rho = show(A_s / (b * d), decimals=4)
    check(rho_min < rho < rho_max)
    step("Coefficient of resistance")
    _row = round(rho, 4)
    R = _RESISTANCE(_row)
    step("Resisting moment")
    M_R = show((b * d**2 * R).to(kip * ft), decimals=1)
    return M_R


@problem("2-1", title="The effect of depth")
def effect_of_depth(b=14 * inch, d=[28 * inch, 32 * inch, 36 * inch, 40 * inch], bars="4 No. 9"):
    """A beam {b} wide has {bars} bars, with {f_c_prime=} and {f_y=}. Find its resisting moment at each of the
    effective depths {d}, (a) from the stress block and (b) from a design aid."""
    section(b, d=d[0], bars=bars, caption="The first case")
    f_c_prime, f_y = 4000 * psi, 60 * ksi
    A_s = steel_area(bars)
    part("a", "Method I: the stress block")
    M_R = study(by_stress_block, A_s=A_s, f_y=f_y, f_c_prime=f_c_prime, b=b, d=d)
    answer(M_R)
    plot(d, M_R, points=True)
    "The moment rises along a straight line, a little faster than the depth: the stress block does not change."
    part("b", "Method II: the design aid")
    M_R = study(by_table, A_s=A_s, b=b, d=d)
    answer(M_R)
    r"The small differences from Method I come from entering the table with $\rho$ to four decimals."


@problem("2-2", title="The effect of width")
def effect_of_width(b=[14 * inch, 16 * inch, 18 * inch, 20 * inch], d=36 * inch, bars="4 No. 9"):
    """A beam with {d=} has {bars} bars, with {f_c_prime=} and {f_y=}. Find its resisting moment at each of the
    widths {b}, by both methods."""
    section(b[0], d=d, bars=bars, caption="The first case")
    f_c_prime, f_y = 4000 * psi, 60 * ksi
    A_s = steel_area(bars)
    part("a", "Method I: the stress block")
    M_R = study(by_stress_block, A_s=A_s, f_y=f_y, f_c_prime=f_c_prime, b=b, d=d)
    answer(M_R)
    "Width only makes the stress block shallower, so the widest beam gains just {M_R.change[3]:.1%}."
    part("b", "Method II: the design aid")
    M_R = study(by_table, A_s=A_s, b=b, d=d)
    answer(M_R)


@problem("2-3", title="The effect of steel")
def effect_of_steel(b=14 * inch, d=36 * inch):
    """A beam has {b=} and {d=}, with {f_c_prime=} and {f_y=}. Find its resisting moment with four bars of
    No. 6, No. 7, No. 8 and No. 9, by both methods."""
    section(b, d=d, bars="4 No. 6", caption="The first case")
    f_c_prime, f_y = 4000 * psi, 60 * ksi
    A_s = [steel_area(f"4 No. {size}") for size in range(6, 10)]
    part("a", "Method I: the stress block")
    M_R = study(by_stress_block, A_s=A_s, f_y=f_y, f_c_prime=f_c_prime, b=b, d=d)
    answer(M_R)
    plot(A_s, M_R, points=True)
    "The moment nearly keeps pace with the steel. It lags because a deeper stress block shortens the lever arm."
    part("b", "Method II: the design aid")
    M_R = study(by_table, A_s=A_s, b=b, d=d)
    answer(M_R)
