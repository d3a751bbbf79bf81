"""A time limit for SymPy that needs no signals, threads or second process."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

from calcsheet import limits

_Result = TypeVar("_Result")


class _OutOfTime(BaseException):
    """Not an `Exception`, which SymPy would catch in order to try something else."""


def patiently(work: Callable[[], _Result], share: float = 1) -> _Result | None:
    """Give the work's result, or None if it takes more than its share of the time allowed for solving."""
    deadline = time.monotonic() + limits.SOLVE_SECONDS * share

    def watch(*_: Any) -> None:
        if time.monotonic() > deadline:
            raise _OutOfTime

    earlier = sys.gettrace()
    sys.settrace(watch)
    try:
        return work()
    except _OutOfTime:
        return None
    finally:
        sys.settrace(earlier)
