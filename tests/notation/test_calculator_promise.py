"""Random formulas, held against Pint's own arithmetic and against their printed lines."""

import math

import pint
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from calcsheet import CalcsheetError
from calcsheet.notation.tree import Fence, Frac, Num, Op, Root, Row, Script, Space, Sym
from tests.writing import miskeyed, written

STOCK = pint.UnitRegistry()
for definition in ("klf = kip / ft", "psf = lbf / ft**2", "ksf = kip / ft**2", "pcf = lbf / ft**3"):
    STOCK.define(definition)
# Units by their powers of force and length, each as we spell it and as stock Pint does.
UNITS = {
    (0, 0): {"1": "", "percent": "percent"},
    (0, 1): {"inch": "inch", "ft": "ft", "mm": "mm", "m": "m"},
    (1, 0): {"lb": "lbf", "kip": "kip", "N": "N", "kN": "kN"},
    (1, -2): {"psi": "psi", "ksi": "ksi", "psf": "lbf/ft**2", "MPa": "MPa", "kPa": "kPa"},
    (1, -1): {"klf": "kip/ft", "(kN / m)": "kN/m"},
    (1, 1): {"(kip * ft)": "kip*ft", "(kN * m)": "kN*m"},
    (0, 2): {"inch**2": "inch**2", "mm**2": "mm**2"},
}
SIZES = st.builds(
    lambda digits, power: float(f"{digits}e{power}"),
    st.integers(-99_999, 99_999).filter(bool),
    st.integers(-7, 2),
)
LETTERS = "abcdefghijkpqruvwxz"


@st.composite
def formulas(draw, dimension, depth, leaves):
    """Give Python source of the dimension, adding each of its leaves to `leaves`."""
    force, length = dimension

    def part(own):
        return f"({draw(formulas(own, depth - 1, leaves))})"

    kind = draw(st.sampled_from(["leaf", "+", "-", "*", "/", "neg", "sqrt", "**"])) if depth > 0 else "leaf"
    if kind in "+-":
        return f"{part(dimension)} {kind} {part(dimension)}"
    if kind == "neg":
        return f"-{part(dimension)}"
    if kind == "sqrt" and max(map(abs, dimension)) < 3:
        return f"sqrt(abs{part((2 * force, 2 * length))})"
    if kind == "**" and force % 2 == length % 2 == 0:
        return f"{part((force // 2, length // 2))} ** 2"
    if kind in "*/":
        other = draw(st.sampled_from(list(UNITS)))
        sign = 1 if kind == "/" else -1
        return f"{part((force + sign * other[0], length + sign * other[1]))} {kind} {part(other)}"
    assume(len(leaves) < len(LETTERS))
    if dimension in UNITS:
        ours, stock = draw(st.sampled_from(list(UNITS[dimension].items())))
    else:
        ours, stock = (f"({name}**{force} * ft**{length})" for name in ("kip", "kip"))
    leaves[name := LETTERS[len(leaves)]] = (draw(SIZES), ours, stock)
    return name


@st.composite
def cases(draw, dimensions=tuple(UNITS)):
    leaves = {}
    return draw(formulas(draw(st.sampled_from(dimensions)), draw(st.integers(1, 4)), leaves)), leaves


def stock_value(formula, leaves):
    names = {name: STOCK.Quantity(size, unit).to_base_units() for name, (size, _, unit) in leaves.items()}
    return eval(formula, {"sqrt": lambda x: x**0.5, **names})


def worked(body, leaves, options=""):
    givens = ", ".join(f"{name}={size!r} * {unit}" for name, (size, unit, _) in leaves.items())
    try:
        return written(body, givens, options=options)()
    except CalcsheetError as error:
        assume("division by zero" not in error.message)
        raise


@settings(max_examples=400)
@given(cases(), st.sampled_from(["full", "carry"]), st.integers(2, 6))
def test_the_printed_numbers_give_the_printed_result(case, rounding, digits):
    formula, leaves = case
    # Dividing first makes every operand a computed value, which is printed rounded.
    body = "".join(f"{name} = {name} / 7\n" for name in leaves) + f"y = {formula}"
    solution = worked(body, leaves, f"rounding={rounding!r}, digits={digits}")
    assert miskeyed(solution) == []
    assert solution.to_dict()["steps"][-1]["arithmetic"] or formula in leaves


@settings(max_examples=300)
@given(cases())
def test_the_result_is_what_pint_computes(case):
    formula, leaves = case
    step = worked(f"y = {formula}", leaves).to_dict()["steps"][-1]
    expected = stock_value(formula, leaves)
    nudged = stock_value(
        formula,
        {
            name: (size * (1 + 1e-12 * at), *units)
            for at, (name, (size, *units)) in enumerate(leaves.items(), 1)
        },
    )
    assume(abs(nudged - expected) < 1e-8 * abs(expected))  # Not all lost to cancellation.
    assert STOCK.Quantity(step["value"], step["unit"]).to_base_units().magnitude == pytest.approx(
        expected.magnitude, rel=1e-7
    )


def as_read(node):
    """Write notation as Python, the way a reader takes it: only what is drawn groups anything."""
    match node:
        case Row(items):
            text, after_operand = "", False
            for item in (item for item in items if not isinstance(item, Space)):
                text += "*" * (after_operand and not isinstance(item, Op)) + as_read(item)
                after_operand = not isinstance(item, Op)
            return text
        case Fence(body, left, _):
            return f"{'abs' * (left == '|')}({as_read(body)})"
        case Frac():
            return f"(({as_read(node.above)})/({as_read(node.below)}))"
        case Root():
            return f"sqrt({as_read(node.body)})"
        case Script():
            return f"{as_read(node.base)}**({as_read(node.sup)})"
        case Num():
            return node.plain
        case Sym() | Op():
            return {"−": "-", "×": "*"}.get(node.text, node.text)
    raise AssertionError(node)


@settings(max_examples=400)
@given(cases(), st.randoms())
def test_no_bracket_is_ever_lost(case, chance):
    formula, leaves = case
    sizes = {name: chance.choice([-1, 1]) * chance.randint(11, 99) / 10 for name in leaves}
    solution = worked(f"y = {formula}", {name: (size, "1", "") for name, size in sizes.items()})
    names = {"sqrt": math.sqrt, **sizes}
    expected = eval(formula, names)
    assume(1e-3 < abs(expected) < 1e5)
    *members, _ = solution.layout.sheet.body[-1].members[1:]
    for member in members:
        assert eval(as_read(member.maths), names) == pytest.approx(expected, rel=1e-6)
    assert members or formula in leaves
