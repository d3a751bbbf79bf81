"""Whatever a document holds, the audit gives findings or a CalcsheetError."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcsheet.audit.documents import audit_markdown

PIECES = r"""
    0 1 2 10 0.5 1,000 1,5 1e308 999999 = = = < \approx + - \times / ^ _ ! ' ( ) [ ] { } | , ; : . & \\ \pm \%
    x e j \pi m kg \text{kN} \text{ m} ^\circ C \Omega \$ \frac \sqrt \sin \log \tan^{-1} \max \binom \angle
    \overline \bmod \SI \left( \right) \begin{cases} \end{cases} \quad \parallel ^{-200} \cancel million
""".split()  # noqa: SIM905
MARKS = [
    "$",
    "$$",
    "\n",
    "\n\n",
    "# ",
    "```",
    "|",
    "> ",
    r"\[",
    r"\]",
    r"\newcommand{\a}[1]",
    r"\a",
    "#1",
    "(a)",
]
VERDICTS = {"ok", "wrong", "doubtful", "unchecked"}


@settings(max_examples=600)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=7).map(" ".join), min_size=2, max_size=4))
def test_any_chain_gets_a_verdict_with_a_message(members):
    findings = audit_markdown(f"$$x = 2$$ $${' = '.join(members)}$$")
    assert all(each.verdict in VERDICTS and each.message for each in findings)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES + MARKS) | st.text(max_size=3), max_size=40).map("".join))
def test_any_text_gets_findings_within_its_lines(text):
    assert all(1 <= each.line <= text.count("\n") + 1 for each in audit_markdown(text))


@pytest.mark.parametrize(
    ("latex", "reason"),
    [
        ("(" * 500 + "1" + ")" * 500 + " = 1", "nested"),
        (r"\frac{1}{" * 500 + "1" + "}" * 500 + " = 1", "nested"),
        ("9^{9^{9^{9}}} = 1", "out of range"),
        ("99999999! = 1", "too large"),
        (r"\binom{999999999}{499999999} = 1", "too large"),
        ("9" * 5000 + " + 1 = 1", "out of range"),
        (r"\def\a{\a} \a = 1", "without end"),
        (r"\def\a{\a\a} \a = 1", "times its length"),
        (r"\def\a#1{#1#1#1#1#1#1#1#1}" + r"\a{" * 20 + "1" + "}" * 20 + " = 1", "times its length"),
    ],
    ids=lambda value: value[:20],
)
def test_maths_past_a_limit_is_unchecked_with_the_reason(judged, latex, reason):
    finding = judged(latex)
    assert finding.verdict == "unchecked"
    assert reason in finding.message


def test_python_in_a_document_is_not_run(judged, tmp_path):
    trace = tmp_path / "ran"
    assert judged(f"open('{trace.as_posix()}', 'w').write('1') = 1").verdict == "unchecked"
    assert not trace.exists()
