"""The mean strength that a mixture needs, and the judging of test results."""

from calcsheet import answer, check, grid, mean, part, problem, text
from calcsheet.concrete import required_mean_strength
from calcsheet.units import psi


@problem(
    "2.1",
    title="Required mean strength",
    vary={"s_b": grid(450 * psi, 650 * psi, 10 * psi), "s_c": grid(400 * psi, 600 * psi, 10 * psi)},
)
def required_strength(f_c_prime=5000 * psi, n_b=20, s_b=560 * psi, n_c=30, s_c=540 * psi):
    """A building calls for {f_c_prime=}. What mean strength must the mixture aim for, if the supplier's record of
    similar concrete has (a) no tests, (b) {n_b} tests with a standard deviation of {s_b}, or (c) {n_c} tests with
    one of {s_c}?"""
    part("a")
    f_cr_prime = required_mean_strength(f_c_prime)
    answer(f_cr_prime)
    part("b")
    f_cr_prime = required_mean_strength(f_c_prime, s_b, n_b)
    answer(f_cr_prime)
    part("c")
    f_cr_prime = required_mean_strength(f_c_prime, s_c, n_c)
    answer(f_cr_prime)


@problem("2.2", title="Judging ten tests")
def ten_tests(
    f_c_prime=4000 * psi,
    f=[strength * psi for strength in (4830, 4980, 3840, 4370, 4410, 4890, 4450, 3970, 4780, 4040)],
    s_s=570 * psi,
    n=30,
):
    """A new mixture for {f_c_prime=} has given these results, in order: {f}.

    (a) Is the concrete acceptable?

    (b) Its target strength rests on {n} earlier tests with {s_s=}. Should the mixture be changed?"""
    part("a", "No test may be more than 500 psi low, and no mean of three in a row may be low at all.")
    f_min = min(f)
    single = check(f_min >= f_c_prime - 500 * psi)
    f_3 = [mean(f[i], f[i + 1], f[i + 2]) for i in range(len(f) - 2)]
    f_3_min = min(f_3)
    running = check(f_3_min >= f_c_prime)
    answer(f_min, f_3_min)
    text("The concrete is acceptable." if single and running else "The concrete is not acceptable.")

    part("b")
    f_cr_prime = required_mean_strength(f_c_prime, s_s, n)
    f_bar = mean(f)
    on_target = check(f_bar >= f_cr_prime)
    answer(f_bar, f_cr_prime)
    if on_target:
        "The mixture can stay as it is."
    else:
        "The mean is below its target, so low tests will come too often. Lower the water–cement ratio."


@problem("2.3", title="High-strength concrete", digits=4)
def high_strength(f_c_prime=12_000 * psi, n_b=15, s_b=930 * psi, n_c=30, s_c=950 * psi):
    """The columns of a tower call for {f_c_prime=}. What mean strength must the mixture aim for, if the record of
    similar concrete has (a) no tests, (b) {n_b} tests with a standard deviation of {s_b}, or (c) {n_c} tests with
    one of {s_c}?"""
    part("a")
    f_cr_prime = required_mean_strength(f_c_prime)
    answer(f_cr_prime)
    part("b")
    f_cr_prime = required_mean_strength(f_c_prime, s_b, n_b)
    answer(f_cr_prime)
    part("c")
    f_cr_prime = required_mean_strength(f_c_prime, s_c, n_c)
    answer(f_cr_prime)
