"""Doing one task for each student, here or on an executor, so that one failure costs only that student."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from typing import Any, Self, TypeVar

from msgspec import Struct

from calcsheet.classroom.roster import Student
from calcsheet.errors import CalcsheetError, CalcsheetWarning

T = TypeVar("T")

# Starting a process takes about as long as this many students do.
_STUDENTS_FOR_A_PROCESS = 8
_MOST_PROCESSES = 61  # Windows allows no more.
# Enough tasks in hand to keep a cluster busy, and few enough that their results fit in memory.
_IN_HAND = 256

# In a process of our own, the warnings that are waiting to go back with a result.
_warned: list[str] = []


def _started() -> None:
    """Leave Ctrl-C and warnings to the main process, and never outlive it."""

    def follow(parent: multiprocessing.process.BaseProcess) -> None:
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.showwarning = lambda message, *_, **__: _warned.append(str(message))
    threading.Thread(target=follow, args=(multiprocessing.parent_process(),), daemon=True).start()


def _failure(error: BaseException) -> CalcsheetError:
    if isinstance(error, CalcsheetError):
        return error
    cause = "the process died" if isinstance(error, BrokenExecutor) else f"{type(error).__name__}: {error}"
    failure = CalcsheetError(cause, hint="run again; with --jobs 1 --debug, Python's traceback is shown")
    failure.__cause__ = error
    return failure


def _attempt(task: Callable[..., T], *arguments: Any) -> tuple[T | CalcsheetError, list[str]]:
    outcome: T | CalcsheetError
    try:
        outcome = task(*arguments)
    except Exception as error:
        outcome = _failure(error)
    return outcome, [_warned.pop(0) for _ in range(len(_warned))]


class Workers(Struct):
    """The caller's `executor`, or so many `processes` of our own, or neither, to work in this process."""

    executor: Executor | None = None
    processes: int = 0

    @classmethod
    def for_class(cls, size: int, executor: Executor | None, jobs: int | None) -> Workers:
        count = min(jobs or os.cpu_count() or 1, size // _STUDENTS_FOR_A_PROCESS, _MOST_PROCESSES)
        return cls(executor, count if count > 1 and executor is None else 0)

    def __enter__(self) -> Self:
        self._start()
        return self

    def __exit__(self, *_: object) -> None:
        if self.processes and self.executor is not None:
            self.executor.shutdown(cancel_futures=True)

    def _start(self) -> None:
        if self.processes:
            self.executor = ProcessPoolExecutor(
                self.processes, multiprocessing.get_context("spawn"), _started
            )

    def _submitted(self, *call: Any) -> Future[Any]:
        assert self.executor is not None
        try:
            return self.executor.submit(_attempt, *call)
        except BrokenExecutor as error:
            refused: Future[Any] = Future()
            refused.set_exception(error)
            return refused

    def _restart(self) -> None:
        self.__exit__()
        self._start()

    def each(self, task: Callable[..., T], calls: Sequence[tuple[Any, ...]]) -> Iterator[T | CalcsheetError]:
        """Give each call's result or its fault, in order."""
        if self.executor is None:
            yield from (_attempt(task, *call)[0] for call in calls)
            return
        pending: deque[Future[Any]] = deque()
        try:
            for at, call in enumerate(calls):
                ahead = calls[at + len(pending) : at + _IN_HAND]
                pending.extend(self._submitted(task, *each) for each in ahead)
                future = pending.popleft()
                if self.processes and isinstance(future.exception(), BrokenExecutor):
                    # A death fails every task in hand. Alone, this one shows whether it was the cause.
                    pending.clear()
                    self._restart()
                    future = self._submitted(task, *call)
                    if future.exception():
                        self._restart()
                error = future.exception()
                outcome, warned = (_failure(error), []) if error else future.result()
                for message in warned:
                    warnings.warn(message, CalcsheetWarning, stacklevel=2)
                yield outcome
        finally:
            for future in pending:
                future.cancel()


def blamed(fault: CalcsheetError, student: Student, loss: str) -> CalcsheetError:
    """Say whose fault it is, and what that student goes without."""
    fault.message = f"student {student.id} has no {loss}: {fault.message}"
    return fault
