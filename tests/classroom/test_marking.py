import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from calcsheet.authoring.draws import draw
from calcsheet.classroom.marking import mark_problem
from calcsheet.classroom.responses import Response
from calcsheet.classroom.values import is_still, written
from calcsheet.model.blocks import keyed_answers
from tests.writing import written as problem_of

FLEXURE = """
    a = A_s * f_y / (0.85 * f_c * b)
    M_n = (A_s * f_y * (d - a / 2)).to(kip * ft)
    phiM_n = 0.9 * M_n
    A_g = b * (d + 2.5 * inch)
    answer(phiM_n, M_n, a, A_g)
"""
SECTION = "A_s=2.37 * inch**2, f_y=60 * ksi, f_c=4.5 * ksi, b=12 * inch, d=21.5 * inch"


def marks(body, givens="", decimal_comma=False, **typed):
    problem = problem_of(body, givens)
    responses = {name.replace("__", "."): Response(text, 2) for name, text in typed.items()}
    found = mark_problem(problem, draw(problem, "", ""), responses, decimal_comma=decimal_comma)
    return {mark.name: mark for mark in found}


def verdicts(*problem, **typed):
    return {name: mark.verdict for name, mark in marks(*problem, **typed).items() if mark.verdict != "blank"}


def mark(value, text, options="", **more):
    return marks(f"x = {value}\nanswer(x, {options})", x=text, **more)["x"]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        *(
            ("212.777 * kip * ft", text)
            for text in (
                "213 k-ft",
                "2,553 kip-in",
                "288 kN·m",
                "212,8 kip ft",
                "213 kip\u2011ft",
                r"$213\,\text{kip-ft}$",
                r"\(2.13 \times 10^{5}\ \mathrm{lb}\cdot\mathrm{ft}\)",
                "φMn = 213 ft-kips",
                "≈ 2.13e5 lb-ft",
            )
        ),
        ("18.5 * ft", "18'-6\""),
        ("18.5 * ft", "5.64 m"),
        ("100 * psi", "101 psi"),
        ("100 * psi", "99 psi"),
        ("-4 * kip", "−4 kip"),
        ("0 * kip", "0"),
        ("0.0142", "1.42 %"),
        ("5 * percent", "0.05"),
        ("30 * deg", "0.524 rad"),
        ("20 * degC", "68 °F"),
        ("20 * degC", "293.2 K"),
        ("25 * delta_degC", "45 °F"),
        ("10 * lbm", "10 lb"),
        ("120 * rpm", "2 Hz"),
        ("4", "4 bars"),
        ("'W8x10'", "w8 × 10"),
        ("'No. 8'", "no 8"),
        ("True", "O.K."),
        *(("True", text) for text in ("Yes, it is adequate", "The beam is adequate.", "yes (341 > 300)")),
        *(("False", text) for text in ("No, it is not adequate", "not ok", "N.G.", "No: it fails in shear")),
        *(("'subcritical'", text) for text in ("subcritical flow", "The flow is sub-critical.")),
        *(("194 * kip * ft", text) for text in ("194 K-FT", "194 K-ft", "194 ft-K", "263 KN-M")),
        ("17.7 * mm", "0.0177 M"),
        ("2 * m / s", "2 M/S"),
        *(("0.842 * inch", text) for text in ("0.842 in (down)", "0.842 in. downward", "0.842 in ↓")),
        ("12 * kN", "12 kN (T)"),
        *(("1498.88 * USD", text) for text in ("$1,498.88", "1498.88 USD", "USD 1,498.88", "$1499")),
        ("1498.88 * EUR", "1.498,88 €"),
        ("[1 * kip, 2.5 * kip]", "[1, 2.5] kip"),
        ("[1 * kip, 2.5 * kip]", "1,000 lb; 2,500 lb"),
        ("[2 * ft, 3 * kip]", "24 in, 3 k"),
        ("matrix([[1, 2], [3, 4]])", "[[1, 2], [3, 4]]"),
        ("(3 + 4j) * ohm", "3 + j4 ohm"),
        ("(3 - 4j) * ohm", "(3 - 4i) Ω"),
        ("(3 + 4j) * ohm", "5∠53.1° ohm"),
    ],
)
def test_a_right_response_is_right_however_it_is_typed(value, text):
    assert mark(value, text).verdict == "right"


@pytest.mark.parametrize(
    ("value", "text", "comment"),
    [
        ("213 * kip * ft", "213", "The unit is missing; in kip·ft the number is right."),
        ("213 * kip * ft", "400", "The unit is missing."),
        ("30 * deg", "30", "The unit is missing"),
        ("213 * kip * ft", "213 kip", "The dimension is wrong"),
        ("0.9", "0.9 ft", "a bare number is wanted"),
        ("5 * percent", "0.05 rad", "The dimension is wrong"),
        ("213 * kip * ft", "-213 kip-ft", "The sign is wrong."),
        ("213 * kip * ft", "2556 kip-ft", "Too large by a factor of 12:"),
        ("213 * kip * ft", "213 kip-in", "Too small by a factor of 12:"),
        ("213 * kip * ft", "213,000 kip-ft", "Too large by a factor of 1000:"),
        ("213 * kip * ft", "213 lb-ft", "Too small by a factor of 1000:"),
        ("100 * psi", "101.2 psi", "Too high by 1.2 %."),
        ("100 * psi", "50 psi", "Too low by 50 %."),
        ("100 * psi", "0 psi", "The answer is not zero."),
        ("100 * psi", "98.98 psi", "Too low by 1.02 %."),
        ("100 * psi", "2.5 psi", "Too small by a factor of about 40."),
        ("100 * psi", "-50 psi", "The sign is wrong, and so is the size."),
        ("-100 * psi", "-50 psi", "Too high by 50 %."),
        ("1716 * kg / m**3", "1716", "in kg/m³ the number is right."),
        ("125 * kN * m / m", "125 kNm", "The number is right, but it is for each m of length: write kN·m/m."),
        ("5 * MW", "5 mw", "Too small"),
        ("5 * ms", "5 MS", "Too large"),
        ("1498.88 * USD", "€1,498.88", "The dimension is wrong"),
        *(("'subcritical'", text, "not the answer") for text in ("not subcritical", "non-subcritical")),
        ("'W8x10'", "W8x100", "not the answer"),
        ("'A'", "A-", "not the answer"),
        *(("True", text, "not the answer") for text in ("It is not adequate", "No, it isn't safe")),
        ("0 * kip", "1 lb", "The answer is zero."),
        ("'1.5 in bar'", "15 in bar", "not the answer"),
        ("False", "yes", "not the answer"),
        ("[1 * kip, 2 * kip]", "2; 1 kip", "Outside the tolerance."),
    ],
)
def test_a_wrong_response_is_told_its_slip(value, text, comment):
    found = mark(value, text)
    assert (found.verdict, found.points) == ("wrong", 0)
    assert comment in found.comment


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9",
        "=1+1",
        "__import__('os').getcwd()",
        "100 + 113 kip",
        "nan kip",
        "1e999 kip",
        "9" * 5000,
        "?",
    ],
)
def test_what_is_not_a_quantity_is_unreadable(text):
    assert mark("213 * kip", text).verdict == "unreadable"


def test_a_tolerance_and_points_can_be_set():
    assert mark("100 * psi", "104 psi", "tolerance=0.05, points=2.5").points == 2.5
    assert mark("10 * ft", "10 ft 1 in", "tolerance=1 * inch").verdict == "right"
    assert mark("10 * ft", "10 ft 1.1 in", "tolerance=1 * inch").verdict == "wrong"
    assert mark("0 * degC", "33 °F", "tolerance=1 * delta_degC").verdict == "right"


def test_a_comma_before_three_digits_marks_thousands_unless_decimal_commas_are_in_use():
    assert mark("3.098 * inch", "3,098 in").verdict == "wrong"
    assert mark("3.098 * inch", "3,098 in", decimal_comma=True).verdict == "right"
    assert mark("3098 * psi", "3,098 psi", decimal_comma=True).verdict == "right"
    assert mark("3098 * psi", "3.098 psi", decimal_comma=True).verdict == "right"
    assert mark("3098 * psi", "3.098 psi").verdict == "wrong"


def test_an_error_is_carried_forward_in_the_order_of_the_working():
    # With a = 6 in., M_n = 2.37 × 60 × (21.5 − 3) / 12 = 219.2 kip·ft, and 0.9 of that is 197.3.
    found = marks(FLEXURE, SECTION, a="152.4 mm", M_n="219 kip-ft", phiM_n="197 kip-ft", A_g="300 in2")
    assert [(each.name, each.verdict, each.points) for each in found.values()] == [
        ("phiM_n", "follow-through", 1),
        ("M_n", "follow-through", 1),
        ("a", "wrong", 0),
        ("A_g", "wrong", 0),
    ]
    assert found["M_n"].comment == "Right, given your a."
    assert found["M_n"].followed.size == pytest.approx(219.225)


def test_an_error_is_carried_through_a_step_that_was_left_blank():
    assert verdicts(FLEXURE, SECTION, a="6 in", phiM_n="197 kip-ft")["phiM_n"] == "follow-through"


def test_a_second_error_is_wrong_and_is_carried_in_its_turn():
    found = verdicts(FLEXURE, SECTION, a="6 in", M_n="100 kip-ft", phiM_n="90 kip-ft")
    assert found == {"a": "wrong", "M_n": "wrong", "phiM_n": "follow-through"}


def test_the_true_answer_is_right_after_an_error():
    assert verdicts(FLEXURE, SECTION, a="6 in", phiM_n="213 kip-ft")["phiM_n"] == "right"


def test_an_earlier_answer_never_follows_from_a_later_one():
    assert verdicts(FLEXURE, SECTION, M_n="100 kip-ft", phiM_n="213 kip-ft", a="6 in")["M_n"] == "wrong"


@pytest.mark.parametrize("earlier", ["6 kip", "six"])
def test_nothing_follows_from_what_is_not_a_length(earlier):
    assert verdicts(FLEXURE, SECTION, a=earlier, M_n="219 kip-ft")["M_n"] == "wrong"


def test_a_wrong_number_without_its_unit_is_still_carried():
    assert verdicts(FLEXURE, SECTION, a="6", M_n="219 kip-ft")["M_n"] == "follow-through"


def test_a_slip_is_named_against_the_students_own_working():
    assert "factor of 12" in marks(FLEXURE, SECTION, a="6 in", M_n="2631 kip-ft")["M_n"].comment


def test_an_error_is_followed_into_another_branch():
    body = "x = 2 * n\nif x > 5:\n    k = 0.9\nelse:\n    k = 0.65\nanswer(x, k)"
    assert verdicts(body, "n=3", x="4", k="0.65") == {"x": "wrong", "k": "follow-through"}


def test_each_part_keeps_its_own_value_of_a_name():
    body = 'part("a")\nP = 2 * n\nanswer(P)\npart("b")\nP = P + 10\nanswer(P)'
    assert verdicts(body, "n=3", a__P="7", b__P="17") == {"a.P": "wrong", "b.P": "follow-through"}


def test_a_value_that_breaks_the_problem_earns_nothing():
    body = "x = 2 * n\ny = sqrt(x)\nanswer(x, y)"
    assert verdicts(body, "n=8", x="-16", y="5") == {"x": "wrong", "y": "wrong"}


@pytest.mark.parametrize("later", ["require(x > 5)", "z = 1 / (x - 4)"])
def test_a_later_line_that_the_students_value_breaks_costs_nothing(later):
    body = f"x = 2 * n\ny = 3 * x\nanswer(x, y)\n{later}"
    assert verdicts(body, "n=3", x="4", y="12")["y"] == "follow-through"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        *(("True", text) for text in ("yes or no", "Yes, it is not adequate", "yes, but it fails", "maybe")),
        *(("False", text) for text in ("No, it is adequate", "no problem", "not inadequate")),
        *(("'sand'", text) for text in ("silty sand", "sand or clay", "sand, not clay", "sand?")),
        *(("5 * kN", text) for text in ("5 kN (or 6 kN)", "5 kN (not sure)")),
    ],
)
def test_words_that_could_mean_something_else_are_left_to_the_instructor(value, text):
    assert mark(value, text).verdict == "unreadable"


def test_a_remark_is_said_not_to_have_been_marked():
    assert mark("0.842 * inch", "0.842 in (down)").comment == "The remark 'down' was not marked."


def test_the_manuals_own_spellings_are_read_and_an_unknown_one_is_named():
    problem = problem_of("t = 165.6 * day\nanswer(t)")
    german = replace(problem, settings=replace(problem.settings, spellings=(("day", "Tage"),)))
    typed = {"t": Response("165,6 Tage", 2)}
    assert mark_problem(german, draw(german, "", ""), typed)[0].verdict == "right"
    assert mark_problem(problem, draw(problem, "", ""), typed)[0].comment == "'Tage' is not a unit."


def test_a_response_that_was_accepted_is_carried_as_it_was_rounded():
    # 3.41 is 0.7 % under 3.435, and its cube, 39.65, is 2.2 % under the key's 40.53.
    found = marks("y = 1 * n\nV = y**3\nanswer(y, V)", "n=3.435", y="3.41", V="39.7")
    assert (found["y"].verdict, found["V"].verdict) == ("right", "follow-through")
    assert found["V"].comment == "Right, given your y."


WATER = 'w = (1 * n).to("percent")\ne = 0.562\nS = w * 2.68 / e\nanswer(w, e, S)'


def test_a_bare_number_for_a_percentage_is_carried_in_its_likelier_sense():
    assert verdicts(WATER, "n=0.173", w="17.3", S="82.5")["S"] == "wrong"
    # 0.2 × 2.68 / 0.562 = 0.954
    assert verdicts(WATER, "n=0.173", w="20", S="0.954")["S"] == "follow-through"
    assert verdicts(WATER, "n=0.173", w="0.2", S="0.954")["S"] == "follow-through"


def test_only_a_wrong_number_that_was_used_is_named_as_the_cause():
    assert marks(WATER, "n=0.173", w="17.3", e="0.5", S="0.927")["S"].causes == ("e",)
    assert marks(FLEXURE, SECTION, a="6 in", M_n="100 kip-ft", phiM_n="90 kip-ft")["phiM_n"].causes == (
        "M_n",
    )


def test_a_response_that_makes_the_rest_trivial_is_not_followed():
    body = "q = 3 * p\nr = q / 3\nok = check(r >= 200 * kPa)\nanswer(q, r, ok)"
    assert set(verdicts(body, "p=300 * kPa", q="0 kPa", r="0 kPa", ok="no").values()) == {"wrong"}
    assert verdicts("x = 2 * n\ny = x - n\nanswer(x, y)", "n=3", x="3", y="0")["y"] == "wrong"
    assert verdicts("x = 2 * n\ny = x**2\nanswer(x, y)", "n=3", x="1", y="1")["y"] == "wrong"


def test_a_list_is_carried_too():
    body = "R = [P, 2 * P]\nT = sum(R)\nanswer(R, T)"
    assert verdicts(body, "P=1 * kip", R="1; 3 kip", T="4 kip") == {"R": "wrong", "T": "follow-through"}


EVERY_KIND = problem_of("""
    answer(a=-2.5 * kip * ft, b=(1e-7 - 4j) * ohm, c=[1 * ft, 2 * ft], d=[1 * ft, 3 * kip], e="No. 8", f=4)
    answer(g=matrix([[1, 2], [3, 4]]) * kip, h=20 * degC, i=5 * percent, j=1.5e20 * Pa)
""")


def test_the_key_itself_is_right_and_is_known_again():
    variant = draw(EVERY_KIND, "", "")
    amounts = {name: each.amount for name, each in keyed_answers(variant.solution.record).items()}
    responses = {name: Response(" ".join(written(amount)).strip(), 2) for name, amount in amounts.items()}
    assert {each.verdict for each in mark_problem(EVERY_KIND, variant, responses)} == {"right"}
    assert is_still(written(amounts["a"])._replace(value="-30", unit="kip*in"), amounts["a"])
    assert not is_still(written(amounts["a"])._replace(value="-2.500001"), amounts["a"])


PIECES = [
    "1",
    "0",
    "2.5",
    "9e300",
    "1e-300",
    "-",
    ",",
    ";",
    " ",
    "/",
    "^",
    "j",
    "∠",
    "°",
    "'",
    '"',
    "(",
    ")",
    "%",
]


@given(
    st.lists(st.sampled_from([*PIECES, "ft", "kip", "ohm", "°C", "dB", "="]) | st.characters(), min_size=1)
)
def test_any_response_gets_a_verdict(pieces):
    responses = dict.fromkeys("abcdefghij", Response("".join(pieces), 2))
    found = mark_problem(EVERY_KIND, draw(EVERY_KIND, "", ""), responses, decimal_comma=True)
    assert {each.verdict for each in found} <= {"right", "wrong", "unreadable"}
