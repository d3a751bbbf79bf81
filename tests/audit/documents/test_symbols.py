"""Symbols are followed within a problem."""

import pytest

from calcsheet.audit.documents import audit_markdown

GIVENS = r"""## Problem 1
$$b = 300\text{ mm}$$
$$h = 500\text{ mm}$$
$$d = 450\text{ mm}$$
"""
SLIP = r"$$A = b h = 300\text{ mm} \times 450\text{ mm} = 135{,}000\text{ mm}^2$$"


def test_another_symbols_value_is_doubtful_and_named(audited):
    (finding,) = audited(GIVENS + SLIP)
    assert finding.verdict == "doubtful"
    assert finding.message == "450 mm stands in for h, but line 3 has h = 500 mm; 450 mm is d"


@pytest.mark.parametrize(
    "between",
    [
        "## Problem 2\n",
        "**1.2** Another beam is shallower.\n",
        "(b) Now $h = 450$ mm.\n",
        "With a depth of 450 mm instead:\n",
        "Try h = 450 mm\n",
    ],
)
def test_a_new_value_is_no_fault(audited, between):
    assert [each.verdict for each in audited(f"{GIVENS}\n{between}\n{SLIP}")] == ["ok"]


@pytest.mark.parametrize(
    "line",
    [
        r"A = b h = 500 \times 300 = 150{,}000",
        r"A = b h = 0.3\text{ m} \times 0.5\text{ m} = 0.15\text{ m}^2",
        r"A = b h = 0.3 \times 0.5 = 0.15\text{ m}^2",
        r"A = b h = 0.15\text{ m}^2",
    ],
)
def test_the_right_values_in_another_order_or_unit_are_ok(verdicts, line):
    assert verdicts(f"{GIVENS}$${line}$$") == [(5, "ok")]


def test_a_formula_that_goes_straight_to_a_result_uses_the_values_above(audited):
    (finding,) = audited(GIVENS + r"$$A = b h = 0.18\text{ m}^2$$")
    assert (finding.verdict, finding.value) == ("doubtful", "0.15 m²")


def test_a_formula_is_compared_with_a_substitution_in_a_later_display(verdicts):
    assert verdicts(GIVENS + "$$A = b h$$\nand so\n$$A = 300 \\times 550 = 165000$$") == [(7, "doubtful")]


@pytest.mark.parametrize("givens", ["Take $b$ = 3 m and $h = 5$ m.", "Take b = 3 m and h = 5 m."])
def test_values_in_prose_are_followed(verdicts, givens):
    assert verdicts(givens + "\n\n$$A = b h = 3 \\times 6 = 18$$") == [(3, "doubtful")]


def test_a_pure_number_under_the_same_letter_is_not_the_quantity(verdicts):
    text = "$$f = 0.002$$\n$$T = A f = 2\\text{ in.}^2 \\times 60\\text{ ksi} = 120\\text{ kip}$$"
    assert verdicts(text) == [(2, "ok")]


def test_each_finding_says_what_it_defines_and_where_its_symbols_came_from():
    findings = audit_markdown(GIVENS + "$$A = b d = 300 \\times 450 = 135000$$")
    assert [(each.defines, each.kind) for each in findings] == [
        ("b", "given"),
        ("h", "given"),
        ("d", "given"),
        ("A", "equation"),
    ]
    assert (findings[-1].uses, findings[-1].problem) == ((("b", 0), ("d", 2)), "Problem 1")


@pytest.mark.parametrize(
    "text",
    [
        "$m = 2$ kg, $v = 3$ m/s. The truck is twice as heavy.\n$$p = m v = (4)(3) = 12$$",
        "$a = 3$, $b = 4$. The next has other sides.\n$$c = a + b = 5 + 12 = 17$$",
        "$P = 380$ torr, $V = 4$ L\n$$W = P V = 0.5 \\times 4 = 2$$",
    ],
    ids=["changed in words", "several new values", "in another unit"],
)
def test_a_value_that_is_explained_is_no_fault(verdicts, text):
    assert verdicts(text) == [(2, "ok")]
