"""Problem 4-1 in efficalc, whose units are labels, so the conversions are typed in."""

from efficalc import Calculation, Comparison, Input, brackets, maximum
from efficalc.report_builder import ReportBuilder


def printed(span, depth):
    results = []

    def beam():
        b, h, d = Input("b", 12, "in"), Input("h", 24, "in"), Input("d", depth, "in")
        ell, w_D, w_L = Input("L", span, "ft"), Input("w_D", 1.5, "klf"), Input("w_L", 1.2, "klf")
        f_c, f_y = Input("f_c", 4.5, "ksi"), Input("f_y", 60, "ksi")
        A_b = Input("A_b", 0.79, "in^2")
        w_b = Calculation("w_b", b * h * 0.15 / 144, "klf")
        w_u = Calculation(
            "w_u", maximum(1.4 * brackets(w_b + w_D), 1.2 * brackets(w_b + w_D) + 1.6 * w_L), "klf"
        )
        M_u = Calculation("M_u", w_u * ell**2 / 8, "kip-ft")
        A_s = Calculation("A_s", 3 * A_b, "in^2")
        a = Calculation("a", A_s * f_y / (0.85 * f_c * b), "in")
        beta_1 = Calculation(r"\beta_1", 0.85 - 0.05 * brackets(f_c - 4))
        c = Calculation("c", a / beta_1, "in")
        epsilon_y = Calculation(r"\epsilon_y", f_y / 29_000)
        epsilon_t = Calculation(r"\epsilon_t", (d - c) / c * 0.003)
        Comparison(epsilon_t, ">=", epsilon_y)
        M_n = Calculation("M_n", A_s * f_y * brackets(d - a / 2) / 12, "kip-ft")
        phiM_n = Calculation(r"\phi M_n", 0.9 * M_n, "kip-ft")
        Comparison(phiM_n, ">=", M_u)
        results.append(phiM_n)

    return ReportBuilder(beam).get_html_as_str(), results[0].result()
