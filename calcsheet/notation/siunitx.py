"""The numbers and units of siunitx: \\SI, \\qty, \\si, \\unit, \\num and \\ang."""

import re
from decimal import Decimal

from calcsheet.notation.macros import SYMBOLS, SYNONYMS, TEXT_SYMBOLS
from calcsheet.notation.scanner import Scanner, number_at
from calcsheet.notation.tree import Fence, Node, Num, Op, Script, Text, Unit, row

_PREFIXES = dict(
    re.findall(
        r"(\w+)=(\w+)",
        "atto=a femto=f pico=p nano=n micro=μ milli=m centi=c deci=d deca=da hecto=h kilo=k mega=M giga=G "
        "tera=T peta=P",
    )
)
_NAMES = dict(
    re.findall(
        r"(\w+)=(\S+)",
        """meter=m metre=m gram=g kilogram=kg second=s ampere=A kelvin=K mole=mol candela=cd newton=N
        pascal=Pa joule=J watt=W hertz=Hz coulomb=C volt=V farad=F siemens=S weber=Wb tesla=T henry=H
        lumen=lm lux=lx becquerel=Bq gray=Gy sievert=Sv radian=rad steradian=sr degreeCelsius=°C liter=L
        litre=L minute=min hour=h day=day tonne=t hectare=ha electronvolt=eV dalton=Da angstrom=Å bel=B
        decibel=dB arcminute=′ arcsecond=″ astronomicalunit=au atomicmassunit=u inch=in foot=ft feet=ft
        us=μs um=μm ug=μg uA=μA uV=μV uF=μF uL=μL umol=μmol kohm=kΩ Mohm=MΩ degreeFahrenheit=°F""",
    )
)
_PIECE = re.compile(
    r"\\(?P<power>tothe|raiseto)\{(?P<by>[^{}]*)\}|\\(?:of|highlight)\{[^{}]*\}"
    r"|\^\s*(?:\{(?P<braced>[-+\d./]+)\}|(?P<bare>-?\d))"
    r"|(?P<degree>\^\{?\\circ\}?)|\\(?P<macro>[A-Za-z]+|.)|(?P<word>[^\W\d_]+|[%°])|(?P<mark>[/()])"
)
_POWERS = {"square": "2", "cubic": "3", "squared": "2", "cubed": "3"}


def command(name: str, source: Scanner) -> list[Node] | None:
    """Read the arguments of one of the commands: None where they are not a plain number and unit."""
    if name == "qty" and source.peek() == "(":
        return []  # In the physics package it only sizes the brackets.
    start = source.at
    option = source.option()
    first = source.verbatim(name)
    if name in ("si", "unit"):
        return [*(_number(option or "") or ()), _unit(first)]
    items = _angle(first) if name == "ang" else _number(first)
    if items is None:
        source.at = start
        return None
    if name in ("SI", "qty"):
        before = source.option()  # As in \SI{10}[\$]{\per\hour}.
        items = [*([_unit(before)] if before else []), *items, _unit(source.verbatim(name))]
    return items and [row(*items)]


def _signed(digits: str) -> Node:
    size = digits.lstrip("+-")
    return row(*[Op("−")] * digits.startswith("-"), Num(size, size))


def _unit(source: str) -> Node:
    factors: list[tuple[str, str]] = []
    prefix = power = sign = ""
    for piece in _PIECE.finditer(source):
        macro = piece["macro"] or piece["power"] or ""
        exponent = piece["by"] or piece["braced"] or piece["bare"] or _POWERS.get(macro)
        if exponent and macro in ("square", "cubic", "raiseto"):
            power = exponent
        elif exponent and factors:
            name, before = factors[-1]
            factors[-1] = (name, "-" * before.startswith("-") + exponent)
        elif macro == "per":
            sign = "-"
        elif macro in _PREFIXES or macro == "mu" or piece["degree"]:
            prefix = "°" if piece["degree"] else _PREFIXES.get(macro, "μ")
        elif piece["mark"]:
            factors.append((piece["mark"], ""))
        elif (
            piece["word"]
            or macro in ("%", "$")
            or (macro.isalpha() and macro not in ("cdot", "text", "mathrm"))
        ):
            known = _NAMES.get(macro) or TEXT_SYMBOLS.get(macro) or SYNONYMS.get(macro)
            name = piece["word"] or known or (SYMBOLS[macro] if macro == "Omega" else macro)
            factors.append((prefix + name, sign + (power or "1" * bool(sign))))
            prefix = power = sign = ""
    if prefix:
        factors.append((prefix, ""))
    items: list[Node] = []
    previous = "("
    for name, exponent in factors:
        if previous not in ("/", "(") and name not in ("/", ")"):
            items.append(Text("·"))
        items.append(Script(Text(name), sup=_signed(exponent)) if exponent else Text(name))
        previous = name
    return Unit(row(*items), tight=items in ([Text("°")], [Text("%")]))


def _number(source: str) -> list[Node] | None:
    """Read 1.5e3, -0,25, 9.81 ± 0.02 or 9.81(2); None for a range or a product."""
    if len(parts := re.split(r"\\pm|\+-|±", source)) == 2 and "e" not in "".join(parts).lower():
        value, uncertainty = map(_number, parts)
        return [Fence(row(*value, Op("±"), *uncertainty))] if value and uncertainty else None
    if concise := re.fullmatch(
        r"\s*([-+]?[0-9]+(?:[.,]([0-9]+))?)\(([0-9]{1,9})\)([eE][-+]?[0-9]+)?\s*", source
    ):
        spread = Decimal(concise[3]).scaleb(-len(concise[2] or ""))
        pair, power = _number(f"{concise[1]}±{spread:f}"), _number(concise[4] or "")
        return [*pair, Op("×"), *power] if pair and power else pair
    found = re.fullmatch(r"([-+]?)([0-9.,]*)(?:[eEdD]([-+]?[0-9]+))?", re.sub(r"\\,|[\s{}]", "", source))
    if found is None or not (found[2] or found[3]):
        return None
    sign, digits, exponent = found.groups()
    items: list[Node] = [Op("−")] * (sign == "-")
    if digits:
        read = number_at(digits, 0)
        if read is None or digits[read[1] :] not in ("", "."):
            return None
        items += [read[0], *[Op("×")] * bool(exponent)]
    if exponent:
        items.append(Script(Num("10", "10"), sup=_signed(exponent)))
    return items


def _angle(source: str) -> list[Node] | None:
    items: list[Node] = []
    for part, mark in zip(source.split(";"), "°′″", strict=False):
        if part.strip():
            digits = _number(part)
            if digits is None:
                return None
            items += (*digits, Unit(Text(mark), tight=True))
    return items
