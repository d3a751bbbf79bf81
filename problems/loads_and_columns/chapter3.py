"""How concrete and steel share the load on a short column."""

from calcsheet import answer, hidden, part, plot, problem, procedure, section, show, table
from calcsheet.concrete import steel_area
from calcsheet.units import inch, kip, ksi, percent, psi

# The stress in 4000 psi concrete under slow loading, by its strain.
STRAINS = [0, 0.0005, 0.0010, 0.0015, 0.0020, 0.0025, 0.0030]
STRESSES = [stress * psi for stress in (0, 1600, 2600, 3100, 3300, 3400, 3400)]


@procedure
def three_stages(A_c, A_s, f_y1, f_y2):
    E_s, E_c = 29_000 * ksi, 3600 * ksi
    part("a", "Both materials are elastic, so the grade does not matter.")
    n = E_s / E_c
    f_c = 1200 * psi
    P_e = show((f_c * (A_c + n * A_s)).to(kip), digits=4)
    r_e = (n * A_s * f_c / P_e).to(percent)  # the steel's share
    answer(P_e)

    part("b", "The steel yields.")
    epsilon_y1, epsilon_y2 = f_y1 / E_s, f_y2 / E_s
    "At {epsilon_y1} and {epsilon_y2} the curve for slow loading gives:"
    f_c1, f_c2 = 3000 * psi, 3300 * psi
    P_y1 = show(A_c * f_c1 + A_s * f_y1, digits=4)
    P_y2 = show(A_c * f_c2 + A_s * f_y2, digits=4)
    r_y1 = (A_s * f_y1 / P_y1).to(percent)
    r_y2 = (A_s * f_y2 / P_y2).to(percent)
    answer(P_y1, P_y2)

    part("c", "The concrete reaches its peak.")
    f_c = 3400 * psi
    P_n1 = show(A_c * f_c + A_s * f_y1, digits=4)
    P_n2 = show(A_c * f_c + A_s * f_y2, digits=4)
    r_n1 = (A_s * f_y1 / P_n1).to(percent)
    r_n2 = (A_s * f_y2 / P_n2).to(percent)
    answer(P_n1, P_n2)

    part("d", "The steel's share of the load:")
    table(
        {
            "Stage": ["Elastic", "Yield", "Peak"],
            "Lower grade": [r_e, r_y1, r_n1],
            "Higher grade": [r_e, r_y2, r_n2],
        }
    )
    gain = (P_n2 / P_n1 - 1).to(percent)
    return gain


@problem("3.1", title="Two grades of steel")
def two_grades(b=16 * inch, h=20 * inch, bars="6 No. 9", f_y1=40 * ksi, f_y2=60 * ksi):
    """A column, {b} by {h}, has {bars} bars and 4000 psi concrete. For steel of {f_y1} and of {f_y2}, find (a) the
    load that stresses the concrete to 1200 psi, (b) the load at which the steel yields, (c) the largest load,
    and (d) the steel's share at each stage. The two grades cost about the same."""
    section(b, h, bars_around=bars)
    A_s = steel_area(bars)
    A_c = b * h - A_s
    gain = three_stages(A_c, A_s, f_y1, f_y2)
    "The grade makes no difference in service. At failure the stronger steel adds {gain:.0%} for the same price."


@problem("3.2", title="More steel")
def more_steel(b=16 * inch, h=20 * inch, bars="8 No. 11", f_y1=40 * ksi, f_y2=60 * ksi):
    """A column, {b} by {h}, has {bars} bars and 4000 psi concrete. For steel of {f_y1} and of {f_y2}, find the
    loads (a) at a concrete stress of 1200 psi, (b) at yield and (c) at the peak, and (d) the steel's shares.
    Compare them with those of a lighter cage."""
    section(b, h, bars_around=bars)
    A_s = steel_area(bars)
    A_c = b * h - A_s
    gain = three_stages(A_c, A_s, f_y1, f_y2)
    "With more steel every load is higher, and the grade matters more: the stronger steel now adds {gain:.0%}."


@problem("3.3", title="From first load to failure")
def to_failure(b=22 * inch, h=22 * inch, bars="8 No. 10", f_y=60 * ksi, E_s=29_000 * ksi):
    """A column, {b} by {h}, has {bars} bars with {f_y=} and {E_s=}. Its concrete follows [@concrete], and fails at
    the last strain there. Find the load at failure, and plot the shares of the concrete and the steel against the
    strain."""
    section(b, h, bars_around=bars)
    table(epsilon=STRAINS, f_c=STRESSES, decimals={"epsilon": 4}, caption="The concrete", label="concrete")
    A_s = steel_area(bars)
    A_c = b * h - A_s

    "At failure:"
    epsilon_u, f_c = 0.0030, 3400 * psi
    f_s = min(E_s * epsilon_u, f_y)
    P_n = show((A_c * f_c + A_s * f_s).to(kip), digits=4)
    answer(P_n)

    "The same working at each strain gives [@shares]."
    with hidden():
        epsilon, f_c = STRAINS[1:], STRESSES[1:]
        f_s = [min(E_s * strain, f_y) for strain in epsilon]
        P_c = [(A_c * stress).to(kip) for stress in f_c]
        P_s = [(A_s * stress).to(kip) for stress in f_s]
        P = [concrete + steel for concrete, steel in zip(P_c, P_s, strict=True)]
        r_c = [(own / whole).to(percent) for own, whole in zip(P_c, P, strict=True)]
        r_s = [100 * percent - share for share in r_c]
    table(
        epsilon, f_c, P_c, f_s, P_s, P,
        {"Concrete": r_c, "Steel": r_s},
        decimals={"epsilon": 4, "P_c": 0, "P_s": 0, "P": 0},
        caption="Loads and shares",
        label="shares",
    )  # fmt: skip
    plot(epsilon, r_c, r_s, labels=["concrete", "steel"], ylabel="Share of the load", points=True)
    "As the concrete softens, the steel's share rises from {r_s[0]:.0%} to {r_s[-1]:.0%}."
