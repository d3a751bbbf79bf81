"""Heat flow, and an alternating current."""

from calcsheet import answer, cos, exp, grid, log, phase, pi, plot, problem, table
from calcsheet.units import A, Hz, J, K, V, W, deg, degC, kg, m, mH, minute, mm, ohm, uF


@problem("S6", title="Heat through a wall", vary={"T_o": grid(-15 * degC, 5 * degC, 1 * K)})
def wall(
    t=[13 * mm, 100 * mm, 110 * mm],
    k=[0.25 * W / (m * K), 0.038 * W / (m * K), 0.77 * W / (m * K)],
    h_i=7.7 * W / (m**2 * K),
    h_o=25 * W / (m**2 * K),
    T_i=20 * degC,
    T_o=-5 * degC,
):
    """The wall in [@layers] has air at {T_i} inside and {T_o} outside, with {h_i=} and {h_o=}. Find the heat flux,
    and the temperature of the inner face."""
    table({"Layer": ["Plasterboard", "Mineral wool", "Brick"]}, t, k, caption="The wall", label="layers")
    R_w = sum(t_i / k_i for t_i, k_i in zip(t, k, strict=True))
    R = 1 / h_i + R_w + 1 / h_o
    q = (T_i - T_o) / R
    T_s = T_i - q / h_i
    answer(q, T_s)


@problem("S7", title="A cooling ball", vary={"D": grid(10 * mm, 30 * mm, 2 * mm)})
def cooling_ball(
    D=20 * mm,
    rho=7800 * kg / m**3,
    c=460 * J / (kg * K),
    h=35 * W / (m**2 * K),
    T_0=450 * degC,
    T_a=25 * degC,
    T_1=100 * degC,
):
    """A steel ball, {D} across, leaves a furnace at {T_0} for air at {T_a}. With {rho=}, {c=} and {h=}, how long does
    it take to reach {T_1}? Take its temperature to be the same throughout."""
    tau = rho * c * D / (6 * h)  # time constant
    t_1 = (tau * log((T_0 - T_a) / (T_1 - T_a))).to(minute)
    answer(t_1)
    plot(
        (0 * minute, 2 * t_1),
        lambda t: T_a + (T_0 - T_a) * exp(-t / tau),
        points=[(t_1, T_1)],
        xsymbol="t",
        ysymbol="T",
    )


@problem(
    "S8", title="A series circuit", vary={"R": grid(20 * ohm, 60 * ohm, 5 * ohm), "f": [50 * Hz, 60 * Hz]}
)
def series_circuit(U=230 * V, f=50 * Hz, R=40 * ohm, L=200 * mH, C=100 * uF):
    """A supply of {U} at {f} feeds {R=}, {L=} and {C=} in series. Find the current, the angle by which it lags, and
    the power."""
    omega = 2 * pi * f
    X = (omega * L - 1 / (omega * C)).to(ohm)
    Z = R + 1j * X
    I = (U / abs(Z)).to(A)
    phi = phase(Z).to(deg)
    P = U * I * cos(phi)
    answer(I, phi, P)
