"""Concrete as a material: strength, maturity, confinement, shrinkage and creep."""

from calcsheet import Lookup, answer, check, exp, grid, part, problem, section, show, sqrt, table, text
from calcsheet.units import day, degC, degF, delta_degC, ft, inch, kip, percent, psi


@problem("3-1", title="The critical stress")
def critical_stress():
    """What does the critical stress mean for (a) the inner structure of concrete, (b) a spiral column, and
    (c) a load that stays on?"""
    part("a")
    """
    Separate microcracks join up through the mortar. Few sound paths are left for the load, and the
    stress–strain curve bends over sharply.
    """
    part("b")
    """
    The core starts to swell sideways. That stretches the spiral, which squeezes the core in return, and
    confined concrete is both stronger and tougher.
    """
    part("c")
    "Above this stress the cracks go on growing at constant load, so the concrete fails in time."


@problem(
    "3-2",
    title="Acceptance of a concrete",
    vary={"f_cr": grid(4500 * psi, 5200 * psi, 20 * psi), "s": grid(400 * psi, 650 * psi, 10 * psi)},
)
def acceptance(f_cr=4820 * psi, s=550 * psi, f_c_prime=4000 * psi):
    """A long run of tests on one mixture has a mean of {f_cr} and a standard deviation of {s}. Is the mixture
    good enough for a specified strength of {f_c_prime}?"""
    "Each of two rules gives a strength that the mixture can be trusted for."
    f_c1 = f_cr - 1.34 * s  # means of three tests
    first = check(f_c1 >= f_c_prime)
    f_c2 = f_cr - 2.33 * s + 500 * psi  # single tests
    second = check(f_c2 >= f_c_prime)
    answer(f_c1, f_c2)
    text("Both rules are met: the mixture will do." if first and second else "The mixture falls short.")


@problem("3-3", title="Maturity")
def maturity(
    T=[70 * degF, 40 * degF],
    t=[3 * day, 6 * day],
):
    """Concrete with Type I cement cures for {t[0]} at {T[0]}, then for {t[1]} at {T[1]}. From its maturity and the
    curve in [@maturity], estimate the fraction $r$ of the 28-day strength that it has reached."""
    _M = [size * delta_degC * day for size in (30, 100, 200, 400, 900)]
    _r = [0.20, 0.52, 0.68, 0.84, 1.00]
    table(M=_M, r=_r, decimals={"r": 2}, caption="Strength against maturity", label="maturity")
    _curve = Lookup(list(zip(_M, _r, strict=True)), mode="linear")

    "Maturity counts the degrees above the temperature $T_0$ at which hydration stops."
    T_0 = -10 * degC
    T = [T_i.to(degC) for T_i in T]
    M = sum((T_i - T_0) * t_i for T_i, t_i in zip(T, t, strict=True))
    r = show(_curve(M), digits=2)
    answer(M, r)


@problem("3-4", title="Biaxial strength")
def biaxial_strength(f_c_prime=4000 * psi, f_t_prime=400 * psi):
    r"""A concrete has {f_c_prime=} and {f_t_prime=}. From [@tension] and [@compression], estimate its compressive
    strength $\sigma_2$ when the stress $\sigma_1$ across it is (a) zero, (b) a tension of $0.50 f'_t$, and
    (c) a compression of $0.75 f'_c$. In the tables $r$ is $\sigma_1$ over the strength of its own kind, and
    $k = \sigma_2 / f'_c$."""
    _tension = {0.0: 1.00, 0.25: 0.90, 0.5: 0.75, 0.75: 0.50, 1.0: 0.0}
    _compression = {0.0: 1.00, 0.2: 1.20, 0.5: 1.27, 1.0: 1.16}
    table(r=list(_tension), k=list(_tension.values()), decimals=2, caption="Tension across", label="tension")
    table(
        r=list(_compression),
        k=list(_compression.values()),
        decimals=2,
        caption="Compression across",
        label="compression",
    )
    part("a", "This is the plain cylinder test.")
    sigma_2 = f_c_prime
    answer(sigma_2)

    part("b", "Tension across the specimen helps it to split.")
    sigma_1 = 0.50 * f_t_prime
    k = Lookup(_tension, mode="linear")(sigma_1 / f_t_prime)
    sigma_2 = k * f_c_prime
    answer(sigma_2)

    part("c", "Compression across it holds the cracks shut.")
    sigma_1 = 0.75 * f_c_prime
    k = Lookup(_compression, mode="linear")(sigma_1 / f_c_prime)
    sigma_2 = k * f_c_prime
    answer(sigma_2)


@problem(
    "3-5",
    title="Confined concrete",
    vary={
        "f_c_prime": grid(4000 * psi, 6000 * psi, 500 * psi),
        "sigma_3": grid(400 * psi, 900 * psi, 20 * psi),
    },
)
def confined_strength(f_c_prime=5000 * psi, sigma_3=680 * psi):
    """A spiral presses on a column's core with {sigma_3=}. Unconfined, the concrete has {f_c_prime=}. How strong
    is the core?"""
    sigma_1 = f_c_prime + 4.1 * sigma_3
    answer(sigma_1)


@problem("3-6", title="Shrinkage")
def causes_of_shrinkage():
    """What decides how much a concrete shrinks?"""
    """
    1. **Dry air.** The lower the humidity, the more water the paste gives up, down to about 40 %.
    2. **Paste.** Only the paste shrinks, so a rich or a wet mixture shrinks more.
    3. **Aggregate.** Stiff stone holds the paste back better than soft stone.
    4. **Cement.** A finer grind binds more water and shrinks more.
    5. **Size.** A thick member dries slowly, and shrinks later and less.
    6. **Carbonation.** Carbon dioxide from the air adds a shrinkage of its own.
    """


@problem("3-7", title="Creep")
def causes_of_creep():
    """What decides how much a concrete creeps?"""
    r"""
    1. **Stress.** Creep is in proportion to the sustained stress up to about $0.5 f'_c$, and grows faster beyond.
    2. **Age at loading.** Young concrete creeps more.
    3. **Dry air.** Concrete that dries under load creeps more than concrete that stays moist.
    4. **Size.** A thick member creeps more slowly.
    5. **Paste.** The aggregate hardly creeps, so more paste means more creep.
    """


@problem(
    "3-8",
    title="Shrinkage and creep",
    symbols={
        "epsilon_shu": r"(\varepsilon_{sh})_u",
        "epsilon_sht": r"(\varepsilon_{sh})_t",
        "Delta_ell": r"\Delta\ell",
    },
)
def shrinkage_and_creep(
    f_c_prime=4000 * psi,
    RH=70 * percent,
    t_c=7 * day,
    b=8 * inch,
    h=20 * inch,
    a=20 * inch,
    ell=12 * ft,
    P=400 * kip,
    t_0=28 * day,
):
    """Concrete with Type I cement and {f_c_prime=} is moist-cured for {t_c}, then stands in air with a relative
    humidity of {RH}.

    (a) Find the free shrinkage strain of a beam, {b} by {h}, two years after it was cast.

    (b) A plain column, {a} square and {ell} long, takes a load of {P} at the age of {t_0}. How much has the load
    shortened it at the age of three years?

    (c) Repeat both with the size factors of ACI 209R."""
    section(b, h, caption="The beam of part (a)")
    part("a", "Shrinkage")
    gamma_rh = 1.40 - 0.01 * (RH / percent)  # humidity
    v_b = b * h / (2 * (b + h))  # volume over surface
    gamma_vs = 1.2 ** (-0.12 * (v_b / inch))  # size
    epsilon_shu = gamma_rh * gamma_vs * 780e-6
    t_s = 2 * (365 * day) - t_c  # time spent drying
    epsilon_sht = t_s / (35 * day + t_s) * epsilon_shu
    answer(epsilon_sht)

    part("b", "Creep")
    lambda_rh = 1.27 - 0.0067 * (RH / percent)  # humidity
    lambda_t0 = 1.25 * (t_0 / day) ** -0.118  # age at loading
    v_c = a**2 / (4 * a)  # volume over surface
    lambda_vs = 0.67 * (1 + 1.13 ** (-0.54 * (v_c / inch)))  # size
    C_u = 2.35 * lambda_rh * lambda_t0 * lambda_vs
    t = show(3 * (365 * day) - t_0, decimals=0)  # time under load
    k_t = (t / day) ** 0.6 / (10 + (t / day) ** 0.6)
    C_t = k_t * C_u

    "The strain at loading, and the creep that follows it:"
    f_cm = 1.2 * f_c_prime  # mean strength
    E_c = 57_000 * sqrt(f_cm, psi)
    epsilon_i = P / (a**2 * E_c)
    epsilon_cc = C_t * epsilon_i
    Delta_ell = ((epsilon_i + epsilon_cc) * ell).to(inch)
    answer(Delta_ell)

    part("c", "ACI 209R has exponential size factors.")
    gamma_vs = 1.2 * exp(-0.12 * (v_b / inch))
    epsilon_shu = gamma_rh * gamma_vs * 780e-6
    epsilon_sht = t_s / (35 * day + t_s) * epsilon_shu
    lambda_vs = 2 / 3 * (1 + 1.13 * exp(-0.54 * (v_c / inch)))
    C_t = k_t * (2.35 * lambda_rh * lambda_t0 * lambda_vs)
    Delta_ell = ((1 + C_t) * epsilon_i * ell).to(inch)
    answer(epsilon_sht, Delta_ell)
