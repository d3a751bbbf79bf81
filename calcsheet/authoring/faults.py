"""Turning whatever went wrong in an author's code into an error that points at the author's line."""

from __future__ import annotations

import builtins
import itertools
import linecache
import re
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import TracebackType

import pint

from calcsheet.errors import CalcsheetError, LimitError, Place, ProblemError, UnitError, nearest
from calcsheet.units.spelling import unit_names


@cache
def _is_library(file: str) -> bool:
    if file.startswith("<frozen") or file == "<string>":
        return True
    folders = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"), Path(__file__).parent.parent)
    return "site-packages" in Path(file).parts or any(Path(file).is_relative_to(folder) for folder in folders)


def _authors_frame(error: BaseException) -> TracebackType | None:
    """Find the innermost call that is in the author's own code."""
    found, entry = None, error.__traceback__
    while entry is not None:
        if not _is_library(entry.tb_frame.f_code.co_filename):
            found = entry
        entry = entry.tb_next
    return found


def _place(entry: TracebackType) -> Place:
    code = entry.tb_frame.f_code
    line, last, start, end = next(itertools.islice(code.co_positions(), entry.tb_lasti // 2, None))
    if line is None or last is None or start is None or end is None:
        return Place(code.co_filename, entry.tb_lineno)

    def characters(number: int, count: int) -> int:
        return len(linecache.getline(code.co_filename, number).encode()[:count].decode(errors="ignore"))

    return Place(code.co_filename, line, characters(line, start), last, characters(last, end))


def _missing_name(error: NameError, entry: TracebackType | None) -> ProblemError:
    quoted = re.search(r"'(\w+)'", str(error))
    name = error.name or (quoted[1] if quoted else "a name")
    if isinstance(error, UnboundLocalError):
        hint = "a step comes after the steps that it uses"
        if entry is not None and name in entry.tb_frame.f_globals:
            hint = f"this problem also assigns {name}, which hides the {name} outside it: rename one of them"
        return ProblemError(f"{name} is used before it has a value", hint=hint)
    import calcsheet

    known = [*entry.tb_frame.f_locals, *entry.tb_frame.f_globals] if entry else []
    # Any short name is near another: g is not a slip for kg.
    hint = nearest(
        name, (each for each in (*known, *dir(builtins)) if not each.startswith("_") and len(name) > 1)
    )
    if name in calcsheet.__all__:
        hint = f"import it: from calcsheet import {name}"
    elif (
        unit_names(name)
        and (len(name) > 1 or name in "mNsKJWVAgLCFHT")
        and "_" not in name.removeprefix("delta_")
    ):
        hint = f"give it a value first, or if it is the unit, import it: from calcsheet.units import {name}"
    return ProblemError(
        f"{name} is not defined", hint=hint or "give it a value in an earlier step, or as a parameter"
    )


def _explained(error: BaseException, entry: TracebackType | None) -> CalcsheetError:
    match error:
        case CalcsheetError():
            return error
        case SyntaxError():
            column = error.offset - 1 if error.offset else None
            end = error.end_offset - 1 if error.end_offset and error.end_offset > 0 else None
            place = Place(error.filename or "", error.lineno or 0, column, error.end_lineno, end)
            inches = re.search(r"[*/]\s*in\b", error.text or "")
            hint = (
                "the unit is spelt inch, since in is a word of Python"
                if inches
                else "this is not valid Python"
            )
            return ProblemError(error.msg, hint=hint, place=place)
        case NameError():
            return _missing_name(error, entry)
        case pint.OffsetUnitCalculusError():
            return UnitError(
                "a temperature reading cannot be multiplied, or added to another",
                hint="for an absolute temperature use .to(K); for a change of temperature use delta_degC or delta_degF",
            )
        case pint.PintError():
            return UnitError(str(error), hint="check the units on both sides")
        case ZeroDivisionError():
            return ProblemError("division by zero", hint="check the values that go into the divisor")
        case OverflowError() | MemoryError():
            return LimitError("the result is too large", hint="check the exponent")
        case RecursionError():
            return LimitError(
                "this is nested too deeply", hint="see that a procedure does not call itself for ever"
            )
        case ImportError() if error.name == "calcsheet.units":
            wanted = re.search(r"'(\w+)'", str(error))
            from calcsheet import units

            return UnitError(
                f"there is no unit named {wanted[0] if wanted else ''}",
                hint=nearest(wanted[1] if wanted else "", units.__all__),
            )
        case SystemExit():
            return ProblemError("a problem file must not exit the program")
    return ProblemError(f"{type(error).__name__}: {error}", hint="run with --debug to see Python's traceback")


@contextmanager
def located(fallback: Place) -> Iterator[None]:
    """Raise any fault inside as a `CalcsheetError` with its place."""
    try:
        yield
    except (Exception, SystemExit) as error:
        entry = _authors_frame(error)
        explained = _explained(error, entry).at(_place(entry) if entry else fallback)
        if explained is error:
            raise
        raise explained from error
