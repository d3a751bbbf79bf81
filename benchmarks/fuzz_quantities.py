"""Fuzz the reader of typed quantities: python benchmarks/fuzz_quantities.py -max_total_time=300"""

import math
import sys

import atheris

with atheris.instrument_imports(include=["calcsheet.units"]):
    from calcsheet.units.spelling import read_unit, unit_text
    from calcsheet.units.typed import read_typed

from calcsheet import CalcsheetError

PIECES = [
    *"0123456789.,-+/*^()[]{}'\"%°#e ·×²⁻½",
    "ft",
    "in",
    "kN",
    "m",
    "k",
    "10",
    "per",
    "sq",
    "degC",
    "Δ",
    "dB",
]


def one_input(data):
    # A low byte picks a likely piece, so that short inputs reach far into the grammar.
    raw = data[1:].decode(errors="ignore")
    text = "".join(PIECES[byte % len(PIECES)] for byte in data[1:]) if data[:1] < b"\x80" else raw
    try:
        size, unit = read_typed(text, decimal_comma=len(data) % 2 == 0).amount
    except CalcsheetError:
        return
    assert math.isfinite(size), text
    assert len(unit_text(unit)) > 150 or read_unit(unit_text(unit)).dimension == unit.dimension, text


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
