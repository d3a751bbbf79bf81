import pickle

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcsheet import CalcsheetError, quantity, units
from calcsheet.units.compound import split
from calcsheet.units.spelling import unit_text

STOCK = pint.UnitRegistry()


def in_stock_units(value, unit):
    """Convert through SI base units, so that the expected unit is read by Pint's own registry."""
    base = value.to_base_units()
    return STOCK.Quantity(base.magnitude, format(base.units, "D")).to(unit).magnitude


@pytest.mark.parametrize(
    ("text", "size", "unit"),
    [
        ("18'-6\"", 18.5, "foot"),
        ("18′ 4″", 220, "inch"),
        ("5 ft 6 in", 66, "inch"),
        ("-5 ft 6 in", -66, "inch"),
        ("1 1/2 in.", 1.5, "inch"),
        ("1½ in", 1.5, "inch"),
        ("3/4 in", 0.75, "inch"),
        ("60,000 psi", 60, "ksi"),
        ("3 000 psi", 3, "ksi"),
        ("3.95e6 psi", 3950, "ksi"),
        ("3.95 × 10⁶ psi", 3950, "ksi"),
        ("5 k", 5000, "lbf"),
        ("213 k-ft", 213, "kip*foot"),
        ("213 kip-ft", 213, "kip*foot"),
        ("213 ft-kips", 213, "kip*foot"),
        ("2,553 kip-in", 2553, "kip*inch"),
        ("12 kNm", 12_000, "newton*meter"),
        ("12 Nm", 12, "newton*meter"),
        ("12 Nmm", 0.012, "newton*meter"),
        ("288 kN·m", 288_000, "newton*meter"),
        ("235 N/mm2", 235, "MPa"),
        ("10 lbs", 10, "lbf"),
        ("10 lb", 10, "lbf"),
        ("10 lbm", 4.5359237, "kg"),
        ("2.37 in²", 2.37, "inch**2"),
        ("2.37 in2", 2.37, "inch**2"),
        ("2.37 sq in", 2.37, "inch**2"),
        ("6 mil", 0.006, "inch"),
        ("70 °F", 294.26111111, "kelvin"),
        ("4186 J/kg·°C", 4186, "J/kg/K"),
        ("5 %", 0.05, ""),
        ("30°", 0.52359878, "radian"),
        ("150 pcf", 150, "lbf/foot**3"),
        ("40 psf", 40, "lbf/foot**2"),
        ("2 klf", 2000, "lbf/foot"),
        ("1 cfs", 448.831169, "gallon/minute"),
    ],
)
def test_reads_what_people_type(text, size, unit):
    assert in_stock_units(quantity(text), unit) == pytest.approx(size)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,5 m", "ambiguous"),
        ("9**9**9", "arithmetic"),
        ("2 + 3 ft", "arithmetic"),
        ("__import__('os')", "does not start with a number"),
        ("5 furlongz", "not a unit"),
        ("5 ft 6 kg", "do not add up"),
        ("1/0 in", "zero"),
        ("1e999 m", "out of range"),
        ("", "number"),
        ("1" * 500, "at most"),
    ],
)
def test_refuses_what_it_cannot_be_sure_of(text, cause):
    with pytest.raises(CalcsheetError, match=cause):
        quantity(text)


def test_money_is_read_with_its_sign_first_or_last():
    assert quantity("$1,498.88") == quantity("1498.88 dollars") == 1498.88 * units.USD
    assert quantity("-€5") == -5 * units.EUR


def test_a_locale_settles_the_comma():
    assert quantity("1,5 m", decimal_comma=True) == 1.5 * units.m


def test_turns_per_minute_are_cycles_in_hertz():
    assert (120 * units.rpm).to(units.Hz).magnitude == pytest.approx(2)


def test_a_quantity_keeps_its_meaning_through_pickle():
    assert pickle.loads(pickle.dumps(3 * units.lb / units.ft)) == 3 * units.plf


def test_every_unit_is_spelt_so_that_it_reads_back():
    for name in dir(STOCK):
        try:
            unit = getattr(units, name)
        except AttributeError:
            continue
        if isinstance(unit, units.Unit) and name not in ("registry", "Unit"):
            own = split(unit).unit
            again = split(quantity(f"1 {unit_text(own)}")).unit
            assert (again.dimension, again.scale) == (own.dimension, pytest.approx(own.scale)), name


PIECES = [
    *"0123456789.,-+/*^()'\"%°e ",
    "ft",
    "in",
    "kN",
    "m",
    "×10",
    "²",
    "⁻",
    "½",
    "per",
    "sq",
    "degC",
    "Δ",
]


@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.booleans())
def test_any_text_gives_a_quantity_or_our_error(text, comma):
    try:
        value = quantity(text, decimal_comma=comma)
    except CalcsheetError as error:
        assert error.message
    else:
        assert abs(value.magnitude) < float("inf")


def test_a_formatted_quantity_has_its_units_symbol():
    assert f"{6 * units.ft:.1f}" == "6.0 ft"
