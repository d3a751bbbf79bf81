"""What an author says besides equations: checks, answers, prose, parts and how a step is shown."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import FrameType
from typing import Any

import numpy

from calcsheet.authoring.calls import verb
from calcsheet.authoring.frame import CURRENT, Frame, current
from calcsheet.authoring.mentions import prose
from calcsheet.authoring.steps import record
from calcsheet.authoring.tracing import Traced, described, is_real, leaf, unit_words
from calcsheet.errors import ProblemError, UnitError, nearest
from calcsheet.model import blocks as b
from calcsheet.model import expression as e
from calcsheet.model.rounding import MOST_DIGITS
from calcsheet.notation.symbols import symbol_node
from calcsheet.units.compound import ONE, Amount, convertible, is_ratio, power, split
from calcsheet.units.typed import read_typed


class RejectedError(ProblemError):
    """`require` has turned these givens down."""


def _names(frame: Frame) -> Mapping[str, Any]:
    """Give the variables that the author's own code can see."""
    caller: FrameType | None = sys._getframe(1)
    while caller is not None and caller.f_globals.get("__package__") == __package__:
        caller = caller.f_back
    known = {name: binding.value for name, binding in frame.known.items()}
    return {**known, **caller.f_locals} if caller else known


def _prose(frame: Frame, words: object) -> b.Prose:
    source = str(words)
    return prose(frame, source, _names(frame) if "{" in source else {})


def _truth(condition: Traced, name: str) -> bool:
    value = condition[1]
    if isinstance(value, numpy.ndarray | numpy.bool_):
        return bool(value.all())
    if not isinstance(value, bool) and not isinstance(condition[0], e.Comparison):
        raise ProblemError(
            f"{name} needs a comparison, not {type(value).__name__}", hint=f"{name}(phiM_n >= M_u)"
        )
    return bool(value)


@verb
def check(condition: Traced, note: str = "") -> Traced:
    """Print a comparison with "o.k." or "N.G.", and give its outcome. A failed check is a result, not an error."""
    frame = current("check")
    ok = _truth(condition, "check")
    frame.add(b.Check(frame.facts(condition[0]), ok, frame.site.place, note or frame.site.note, frame.uses()))
    frame.told = leaf(ok)
    return frame.told


@verb
def require(condition: Traced, why: str = "") -> None:
    """Reject givens that do not suit the problem, so that a variant is drawn again. Nothing is printed."""
    frame = CURRENT.get()
    # A student's own values, carried forward in marking, are not a draw to be judged.
    if not _truth(condition, "require") and not (frame and frame.run.carried):
        raise RejectedError(
            f"the givens do not meet this requirement{why and ': '}{why}", hint="choose other givens"
        )


def _tolerance(tolerance: Any, amount: Amount) -> float | Amount:
    size, unit = read_typed(tolerance).amount if isinstance(tolerance, str) else split(tolerance)
    if not is_real(size) or size < 0:
        raise ProblemError(
            "a tolerance is a fraction such as 0.02, a percentage, or a quantity such as 0.5 * inch"
        )
    if unit is ONE or is_ratio(unit):
        return float(Amount(size, unit).to(ONE).size)
    if unit.dimension != amount.unit.dimension:
        raise UnitError(
            f"a tolerance in {unit_words(unit)} does not suit an answer in {unit_words(amount.unit)}"
        )
    return Amount(size, power(unit, 1))


def _answered(frame: Frame, name: str, traced: Traced) -> tuple[str, e.Expr, b.Slot | None]:
    """Give an answer's name, its symbol and value, and the assignment that it comes from."""
    expr = traced[0]
    if expr.amount.size is None:
        raise ProblemError(f"an answer is a number, a list or a text, not {type(traced[1]).__name__}")
    if isinstance(expr, e.Comparison | e.Logic):
        name = name or next((key for key, known in frame.known.items() if known.traced is traced), "")
        frame.branch(traced, (True, True))
        traced = leaf(traced[1])
        expr = traced[0]
    inner = expr.operand if isinstance(expr, e.Convert) else expr
    if isinstance(inner, e.Name) and name in ("", inner.symbol.name):
        name, symbol = "_".join((inner.symbol.name, *inner.symbol.index)), inner.symbol
        binding = frame.known.get(name)
        if expr is not inner or frame.display is not None:
            expr = record(frame, name, symbol, traced, note="")[0][0]
        return name, expr, binding.slot if binding else None
    if not name and isinstance(expr.amount.size, str):
        name = "answer"
    if not name:
        raise ProblemError(
            f"the answer {described(expr)} has no name",
            hint="assign it first and answer the name, or write answer(M_max=…)",
        )
    return name, record(frame, name, frame.symbol(name), traced, note="")[0][0], None


@verb
def answer(*values: Traced, tolerance: Any = 0.01, points: float = 1, **named: Traced) -> None:
    """Box results and enter them in the key. A response within `tolerance` earns `points`."""
    frame = current("answer")
    if not values and not named:
        raise ProblemError("answer needs something to box", hint="answer(phiM_n)")
    if not is_real(points) or points < 0:
        raise ProblemError(f"points must be a number that is not negative, not {points!r}")
    note, touched = frame.site.note, frame.uses()
    for given, traced in (*(("", value) for value in values), *named.items()):
        frame.touched = list(touched)
        name, expr, slot = _answered(frame, given, traced)
        assert isinstance(expr, e.Name | e.Constant)
        symbol, origin, form = (
            (expr.symbol, expr.origin, expr.form)
            if isinstance(expr, e.Name)
            else (frame.symbol(name), None, None)
        )
        uses = (*touched, origin) if origin else touched
        place, part = frame.site.place, frame.run.part
        within = _tolerance(tolerance, expr.amount)
        frame.add(
            b.Answer(
                name,
                symbol,
                expr.amount,
                expr.precision,
                place,
                part,
                note,
                origin,
                slot,
                uses,
                within,
                points,
                form,
            )
        )
        note = ""
    frame.display = None


def _count(name: str, count: Any, least: int) -> None:
    if count is not None and (type(count) is not int or not least <= count <= MOST_DIGITS):
        raise ProblemError(f"{name} must be a whole number from {least} to {MOST_DIGITS}, not {count!r}")


@verb
def show(
    value: Traced,
    digits: int | None = None,
    decimals: int | None = None,
    symbol: str = "",
    members: Any = None,
    terms: bool = False,
    label: str = "",
) -> Traced:
    """Give the same value, and change how this step is printed.

    `members` picks among symbol, formula, substitution and result; the symbol stays unless "no symbol" is
    among them. With a `label` the line is numbered, and prose can cite it as [@label].
    """
    _count("digits", digits, 1)
    _count("decimals", decimals, -MOST_DIGITS)
    chosen: tuple[str, ...] = b.MEMBERS
    if members is not None:
        words = (
            [word.strip() for word in members.replace("=", ",").split(",")]
            if isinstance(members, str)
            else list(members)
        )
        words = [part for word in words for part in ([word] if word == "no symbol" else str(word).split())]
        for word in words:
            if word not in (*b.MEMBERS, "no symbol"):
                raise ProblemError(
                    f"{word!r} is not a member of a line",
                    hint=nearest(word, b.MEMBERS) or f"choose from {', '.join(b.MEMBERS)}",
                )
        chosen = tuple(words) if "no symbol" in words else ("symbol", *words)
    if symbol:
        symbol_node(e.Symbol("", symbol))
    current("show").display = b.Display(digits, decimals, symbol, chosen, bool(terms), label)
    return value


def text(words: object) -> None:
    """Print prose: Markdown with $LaTeX$. Outside maths, {x} is a value and {x=} is the symbol and the value."""
    frame = current("text")
    if frame.printing:
        frame.add(_prose(frame, words))


def part(mark: object, words: str = "") -> None:
    """Start part "(a)". A name answered in several parts is keyed "a.P", "b.P"."""
    frame = current("part")
    frame.run.part = str(mark).strip("() ")
    frame.add(b.Division("part", frame.run.part, _prose(frame, words)))


def step(words: str = "") -> None:
    """Start the next numbered step: "Step 1."."""
    frame = current("step")
    count = 1
    for block in reversed(frame.blocks):
        if isinstance(block, b.Division):
            count += int(block.mark) if block.kind == "step" else 0
            break
    frame.add(b.Division("step", str(count), _prose(frame, words)))


@contextmanager
def hidden() -> Iterator[None]:
    """Compute without printing."""
    run = current("hidden").run
    run.hidden += 1
    try:
        yield
    finally:
        run.hidden -= 1


@verb
def expect(value: Traced, written: Any) -> None:
    """Note the value that a source gives, for the audit to compare to the digits written. Nothing is printed."""
    frame = current("expect")
    expr, written = value[0], str(written)
    unit = read_typed(written).amount.unit
    if not is_real(expr.amount.size) or not convertible(expr.amount.unit, unit):
        raise UnitError(f"cannot compare {described(expr)} with {written!r}")
    name = expr.symbol.name if isinstance(expr, e.Name) else described(expr)
    frame.uses()
    frame.run.expectations.append(b.Expectation(name, expr.amount, written, frame.site.place))
