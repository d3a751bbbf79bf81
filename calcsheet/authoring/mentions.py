"""Prose, with the values that its placeholders name at this moment."""

from __future__ import annotations

import inspect
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from msgspec.structs import replace

from calcsheet.authoring.frame import Frame
from calcsheet.authoring.operators import convert
from calcsheet.authoring.tracing import Traced, is_algebra, is_number
from calcsheet.errors import Place, ProblemError, nearest
from calcsheet.model import expression as e
from calcsheet.model.blocks import Mention, Prose
from calcsheet.model.rounding import as_found
from calcsheet.notation.prose import Field, fields, read_prose
from calcsheet.units.compound import PERCENT, Amount
from calcsheet.units.spelling import read_unit

_ACCESS = re.compile(r"""\.(\w+)|\[(-?\d+)\]|\[['"](.*?)['"]\]""")
_SPEC = re.compile(r"(?:,?\.(?P<count>\d{1,2})(?P<kind>[fg]|%))?\s*(?P<unit>.*)")
# What \f, \t and their like leave behind when a string with LaTeX in it lacks its r.
_SWALLOWED = {"\a": "a", "\b": "b", "\f": "f", "\r": "r", "\t": "t", "\v": "v"}


@lru_cache(maxsize=4096)
def tidied(source: str) -> str:
    slip = re.search(
        r"[\a\b\f\v][a-z]*|(?<=\$)[^$\n]*?(?:\t(?:imes|heta|au|ext|an|o)\b|\r(?:ho|ight))", source
    )
    if slip:
        character = next(each for each in reversed(slip[0]) if each in _SWALLOWED)
        raise ProblemError(
            f"Python has read \\{_SWALLOWED[character]} in this string as a control character",
            hint='put an r before a string with LaTeX in it: r"$\\frac{a}{b}$"',
        )
    return inspect.cleandoc(source)


def _looked_up(frame: Frame, field: Field, names: Mapping[str, Any]) -> Traced:
    name = re.split(r"[.\[]", field.path)[0]
    if name not in names and name not in frame.scope:
        hint = nearest(name, [*names, *frame.scope]) or "write {{ and }} for braces that are only text"
        raise ProblemError(f"{{{field.key}}} names nothing that has a value yet", hint=hint)
    value = names[name] if name in names else frame.scope[name]
    if name == field.path:
        return frame.name(name, value)
    frame.touch(name, value)
    index: tuple[str, ...] = ()
    for member, number, key in _ACCESS.findall(field.path):
        value = getattr(value, member) if member else value[int(number) if number else key]
        name, index = (member, ()) if member else (name, (*index, number or key))
    return frame.named(name, value, *index)


def mention(frame: Frame, field: Field, names: Mapping[str, Any]) -> Mention:
    expr, value = traced = _looked_up(frame, field, names)
    amount = expr.amount if expr.amount.size is not None else Amount(str(value))
    precision = getattr(expr, "precision", e.Precision(frame.run.settings.digits))
    if field.spec:
        spec = _SPEC.fullmatch(field.spec)
        if spec is None or not is_number(amount.size) or spec["unit"].startswith("."):
            raise ProblemError(
                f"cannot write {{{field.key}}}",
                hint="after a number's colon come decimals (.1f), figures (.4g), per cent (.1%) or a unit (ft)",
            )
        if spec["unit"] or spec["kind"] == "%":
            amount = convert(traced, read_unit(spec["unit"]) if spec["unit"] else PERCENT)[0].amount
            precision = (
                as_found(amount.size, precision.digits) if precision.exact else e.Precision(precision.digits)
            )
        if spec["kind"]:
            count = int(spec["count"])
            precision = (
                e.Precision(max(1, count), zeros=True) if spec["kind"] == "g" else e.Precision(decimals=count)
            )
    symbol = getattr(expr, "symbol", None) or frame.symbol(re.split(r"[.\[]", field.path)[0])
    form = (getattr(expr, "form", None) or expr) if is_algebra(amount.size) else None
    return Mention(field.key, amount, precision, symbol if field.named else None, form)


@lru_cache(maxsize=4096)
def _fields(source: str) -> tuple[Field, ...]:
    found = fields(source)
    # Reading it now puts a fault in its LaTeX at the line that has it.
    read_prose(source, {field.key: () for field in found})
    return found


def prose(frame: Frame, source: str, names: Mapping[str, Any], place: Place | None = None) -> Prose:
    source = tidied(source)
    mentions = tuple(mention(frame, field, names) for field in _fields(source))
    return Prose(source, mentions, place or frame.site.place)


def statement(
    frame: Frame, source: str, givens: Mapping[str, Any], place: Place
) -> tuple[Prose, list[Field]]:
    """Fill in a statement from the givens. Placeholders for other values wait until the problem has run."""
    source = tidied(source)
    waiting = [field for field in _fields(source) if re.split(r"[.\[]", field.path)[0] not in givens]
    mentions = tuple(mention(frame, field, givens) for field in _fields(source) if field not in waiting)
    return Prose(source, mentions, place), waiting


def completed(frame: Frame, opening: Prose, waiting: list[Field]) -> Prose:
    values = {name: binding.value for name, binding in frame.known.items()}
    return replace(
        opening, mentions=(*opening.mentions, *(mention(frame, field, values) for field in waiting))
    )
