"""The JSON form of a solution."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from typing import Any

from calcsheet.model import blocks as b
from calcsheet.model.rounding import rounded
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import shown_text
from calcsheet.notation.formula import with_symbols
from calcsheet.notation.latex import to_latex
from calcsheet.notation.layout import Layout
from calcsheet.notation.sheet import Line, unbroken
from calcsheet.notation.text import to_text
from calcsheet.units.compound import Amount
from calcsheet.units.spelling import unit_text

FORMAT = 1


def _size(size: Any) -> Any:
    if isinstance(size, Amount):
        return _amount(size)
    if isinstance(size, float):
        return size if math.isfinite(size) else None
    if isinstance(size, complex):
        return {"real": size.real, "imag": size.imag}
    if isinstance(size, tuple | list) or hasattr(size, "tolist"):
        return [_size(item) for item in (size if isinstance(size, tuple | list) else size.tolist())]
    # A value that still holds unknowns is no number; its line says what it is.
    return size if isinstance(size, int | str) else None


def _amount(amount: Amount) -> dict[str, Any]:
    return {"value": _size(amount.size), "unit": unit_text(amount.unit)}


def _scoped(blocks: tuple[b.Block, ...], scope: str = "") -> Iterator[tuple[b.Step, str]]:
    for block in blocks:
        if isinstance(block, b.Step):
            yield block, scope
        elif isinstance(block, b.Group):
            yield from _scoped(block.blocks, f"{scope}{scope and '.'}{block.name}")


def _step(step: b.Step, scope: str, record: b.Record, layout: Layout) -> dict[str, Any]:
    line, working = layout.steps[step.serial]
    size = step.amount.size
    real = isinstance(size, int | float) and not isinstance(size, bool) and math.isfinite(size)
    words = record.settings.words
    return {
        "name": step.name,
        "line": step.place.line,
        **_amount(step.amount),
        "latex": to_latex(unbroken(line, words)),
        "arithmetic": working.arithmetic if real else None,
        "shown": shown_text(rounded(size, working.precision)) if real else None,
        "formula": to_text(with_symbols(step.expr, Settings())),
        "scope": scope,
        "note": step.note,
    }


def _check(check: b.Check, line: Line, record: b.Record) -> dict[str, Any]:
    return {
        "ok": check.ok,
        "latex": to_latex(unbroken(line, record.settings.words)),
        "line": check.place.line,
    }


def problem_data(record: b.Record, layout: Layout) -> dict[str, Any]:
    """Give a solution as plain data, cut to its edition."""
    edition = record.settings.edition
    checks = (block for block in b.flattened(record.blocks) if isinstance(block, b.Check))
    worked = edition == "solutions"
    return {
        "id": record.id,
        "title": record.title,
        "givens": {given.name: _amount(given.amount) for given in record.givens if edition != "answers"},
        "steps": [_step(step, scope, record, layout) for step, scope in _scoped(record.blocks) if worked],
        "checks": [
            _check(check, line, record) for check, line in zip(checks, layout.checks, strict=True) if worked
        ],
        "answers": {
            key: _amount(answer.amount)
            for key, answer in b.keyed_answers(record).items()
            if edition != "questions"
        },
    }


def json_bytes(problems: list[dict[str, Any]]) -> bytes:
    text = json.dumps({"format": FORMAT, "problems": problems}, indent=1, ensure_ascii=False, allow_nan=False)
    return f"{text}\n".encode(errors="backslashreplace")
