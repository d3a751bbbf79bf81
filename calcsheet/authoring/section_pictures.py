"""The verbs that sketch a concrete section, and its strains and stresses."""

from __future__ import annotations

from numbers import Integral
from typing import Any, Literal

from msgspec.structs import replace

from calcsheet.authoring import frame
from calcsheet.authoring.picture_arguments import Kind, length_of, spoken, text_of, value_of, within_limit
from calcsheet.errors import ProblemError
from calcsheet.model.bars import US_BARS, Bars, read_bars
from calcsheet.model.expression import Symbol
from calcsheet.model.pictures import Layer, Section, StressBlock, Value
from calcsheet.units.compound import Amount

_INCH, _MILLIMETRE = 0.0254, 0.001
# Only for drawing the one of a and c that the author leaves out.
_USUAL_BETA = 0.85


def section(
    b: Any,
    h: Any = None,
    d: Any = None,
    bars: Any = None,
    b_f: Any = None,
    h_f: Any = None,
    top_bars: Any = None,
    *,
    bottom_bars: Any = None,
    bars_around: Any = None,
    d_prime: Any = None,
    tension: Literal["bottom", "top"] = "bottom",
    caption: str = "",
    label: str = "",
    statement: bool | None = None,
) -> None:
    """Sketch a rectangular section, or a T whose web is `b` wide. `bars` are those at the tension face."""
    subject = _section(b, h, d, bars, b_f, h_f, tension, top_bars, bottom_bars)
    if d_prime is not None:
        depth, beyond = length_of(d_prime, "d_prime", "d_prime"), subject.d or subject.h
        assert beyond
        _less(depth, "d_prime", beyond, "d" if subject.d else "h")
        subject = replace(subject, d_prime=depth)
    if bars_around is not None:
        if subject.flange or subject.tension_bars or subject.compression_bars:
            raise ProblemError("bars_around is for a rectangular column, with no other bars")
        around = _layer(bars_around, "bars_around", subject.b)
        if len(around.diameters) < 4 or len(around.diameters) % 2:
            raise ProblemError(
                f"bars_around needs an even number of bars, 4 or more, not {len(around.diameters)}"
            )
        subject = replace(subject, around=around)
    frame.add_picture(subject, caption=caption, label=label, statement=statement)


def stress_block(
    b: Any,
    h: Any = None,
    d: Any = None,
    c: Any = None,
    a: Any = None,
    epsilon_t: Any = None,
    epsilon_cu: Any = 0.003,
    bars: Any = None,
    b_f: Any = None,
    h_f: Any = None,
    C: Any = None,
    T: Any = None,
    *,
    top_bars: Any = None,
    bottom_bars: Any = None,
    tension: Literal["bottom", "top"] = "bottom",
    caption: str = "",
    label: str = "",
    statement: bool | None = False,
) -> None:
    """Draw a section beside its strain diagram and stress block. What is left out shows as its symbol alone."""
    if d is None or (c is None and a is None):
        raise ProblemError("a stress block needs the depth d, and c or a")
    cut = _section(b, h, d, bars, b_f, h_f, tension, top_bars, bottom_bars)
    assert cut.d
    ultimate = value_of(epsilon_cu, "plain number", "epsilon_cu", "epsilon_cu")
    if ultimate.base <= 0:
        raise ProblemError(f"epsilon_cu must be more than zero, but it is {spoken(ultimate)}")
    if c is None:
        block = length_of(a, "a", "a")
        _less(block, "a", cut.d, "d")
        neutral = _unstated("c", block, min(1 / _USUAL_BETA, (1 + cut.d.base / block.base) / 2))
    else:
        neutral = length_of(c, "c", "c")
        block = _unstated("a", neutral, _USUAL_BETA) if a is None else length_of(a, "a", "a")
        _less(neutral, "c", cut.d, "d")
        _less(block, "a", neutral, "c", or_equal=True)
    strain = _optional(epsilon_t, "plain number", "epsilon_t")
    subject = StressBlock(
        cut, neutral, block, strain, ultimate, _optional(C, "force", "C"), _optional(T, "force", "T")
    )
    frame.add_picture(subject, caption=caption, label=label, statement=statement)


def _unstated(name: str, like: Value, factor: float) -> Value:
    return Value(Amount(like.amount.size * factor, like.amount.unit), Symbol(name), known=False)


def _optional(given: Any, kind: Kind, name: str) -> Value:
    if given is None:
        return Value(Amount(1.0), Symbol(name), known=False)
    value = value_of(given, kind, name, name)
    # C = T at equilibrium, so one variable is often passed for both.
    borrowed = value.symbol and {name, value.symbol.name[:1]} == {"C", "T"}
    return value._replace(symbol=Symbol(name)) if borrowed else value


def _less(small: Value, name: str, large: Value, other: str, *, or_equal: bool = False) -> None:
    if small.base > large.base * (1 + 1e-9 if or_equal else 1 - 1e-9):
        relation = "cannot be more than" if or_equal else "must be less than"
        raise ProblemError(f"{name} = {spoken(small)} {relation} {other} = {spoken(large)}")


def _section(
    b: Any, h: Any, d: Any, bars: Any, b_f: Any, h_f: Any, tension: Any, top_bars: Any, bottom_bars: Any
) -> Section:
    if tension not in ("bottom", "top"):
        raise ProblemError(f'tension must be "bottom" or "top", not {tension!r:.40}')
    if (b_f is None) != (h_f is None):
        raise ProblemError("a flange needs both its width b_f and its thickness h_f")
    web = length_of(b, "b", "b" if b_f is None else "b_w")
    height = None if h is None else length_of(h, "h", "h")
    depth = None if d is None else length_of(d, "d", "d")
    if height and depth:
        _less(depth, "d", height, "h")
    known = height or depth
    if known is None:
        raise ProblemError("a section needs its height h or its effective depth d")
    flange = None
    if b_f is not None:
        flange = (length_of(b_f, "b_f", "b_f"), length_of(h_f, "h_f", "h_f"))
        _less(web, "the web's width b", flange[0], "b_f", or_equal=True)
        _less(flange[1], "h_f", known, "h" if height else "d")
    faces = {"top": top_bars, "bottom": bottom_bars}
    same = faces.pop(tension)
    if bars is not None and same is not None:
        other = next(iter(faces))
        raise ProblemError(
            f"bars and {tension}_bars are both at the {tension}", hint=f"the other face takes {other}_bars"
        )
    stretched, squeezed = (_layers(face, web) for face in (same if bars is None else bars, *faces.values()))
    return Section(web, height, depth, flange, tension, stretched, squeezed)


def _layers(bars: Any, b: Value) -> tuple[Layer, ...]:
    listed = [] if bars is None else bars if isinstance(bars, list | tuple) else [bars]
    within_limit(len(listed), "layers of bars")
    return tuple(layer for item in listed if (layer := _layer(item, "bars", b)).diameters)


def _layer(bars: Any, what: str, b: Value) -> Layer:
    if isinstance(bars, Integral | float) and not isinstance(bars, bool) and float(bars).is_integer():
        if int(bars) < 0:
            raise ProblemError(f"{what} cannot be {bars}")
        within_limit(int(bars), "bars in a layer")
        return Layer((0.0,) * int(bars))
    if not isinstance(bars, str):
        raise ProblemError(
            f"{what} must be a count, or a count and a size, not {bars!s:.40}",
            hint='write 3 or "3 No. 8"; a list gives one layer for each item',
        )
    text = text_of(bars, what)
    groups = read_bars(text)
    within_limit(sum(group.number for group in groups), "bars in a layer")
    diameters = [_diameter(group, b) for group in groups for _ in range(group.number)]
    # The largest go outermost, in pairs, as they are placed.
    diameters.sort(reverse=True)
    return Layer((*diameters[::2], *diameters[1::2][::-1]), text)


def _diameter(bars: Bars, b: Value) -> float:
    # Metric bars are numbered too, by their millimetres, starting at No. 10.
    if bars.kind == "numbered" and bars.size in US_BARS and (bars.size < 10 or b.amount.unit.system == "US"):
        return float(US_BARS[bars.size][0]) * _INCH
    return bars.size * _MILLIMETRE
