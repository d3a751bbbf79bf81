"""The errors that a user can cause, each with its place and a hint."""

import difflib
import linecache
from collections.abc import Iterable, Sequence
from typing import Self

from msgspec import Struct


class Place(Struct, frozen=True):
    """A spot in a user's file. Lines count from 1; columns are characters and count from 0."""

    file: str
    line: int = 0
    column: int | None = None
    end_line: int | None = None
    end_column: int | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file

    def excerpt(self) -> str:
        """Quote the source, with the part at fault marked."""
        last = min(self.end_line or self.line, self.line + 5)
        rows = []
        for number in range(self.line, last + 1):
            source = linecache.getline(self.file, number).rstrip().replace("\t", " ")
            if not source or len(source) > 400:
                continue
            rows.append(f"{number:>5} | {source}")
            if self.column is not None:
                start = self.column if number == self.line else len(source) - len(source.lstrip())
                on_last = number == (self.end_line or self.line) and self.end_column is not None
                end = self.end_column if on_last and self.end_column else len(source)
                rows.append(f"      | {' ' * start}{'^' * max(1, end - start)}")
        return "\n".join(rows)


class CalcsheetError(Exception):
    """The base of every error that a user can cause."""

    def __init__(self, message: str, *, hint: str = "", place: Place | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.place: Place | None = None
        self.excerpt = ""
        if place is not None:
            self.at(place)

    def at(self, place: Place) -> Self:
        """Say where it happened, unless a closer place is known already."""
        if self.place is None:
            self.place = place
            # Quoted now: the file may have changed, or be out of reach, when the error is shown.
            self.excerpt = place.excerpt()
        return self

    def __str__(self) -> str:
        head = f"{self.place}: {self.message}" if self.place else self.message
        return "\n".join(part for part in (head, self.excerpt, self.hint and f"hint: {self.hint}") if part)


class UnitError(CalcsheetError):
    """Units that do not agree, or a typed quantity that cannot be read."""


class ProblemError(CalcsheetError):
    """A mistake in a problem's body or declaration."""


class DivisionError(ProblemError, ZeroDivisionError):
    """A division by zero, which an author's own `except` can catch as it would Python's."""


class DomainError(ProblemError, ValueError):
    """A function's argument outside its domain, which is a `ValueError` as in `math`."""


class AlgebraError(CalcsheetError):
    """A relation with no root, with several, or one that cannot be solved."""


class NotationError(CalcsheetError):
    """LaTeX or Markdown that cannot be read or printed."""


class InputError(CalcsheetError):
    """A file, folder, table or setting that cannot be used."""


class PublishError(CalcsheetError):
    """Output that could not be made or written."""


class LimitError(CalcsheetError):
    """Input past one of the stated limits."""


class ManyErrors(CalcsheetError):
    """Several faults that were found in one run."""

    faults: tuple[CalcsheetError, ...] = ()

    @classmethod
    def raise_any(cls, faults: Sequence[CalcsheetError]) -> None:
        faults = [each for fault in faults for each in getattr(fault, "faults", None) or [fault]]
        if len(faults) == 1:
            raise faults[0]
        if faults:
            error = cls("\n\n".join(map(str, faults)))
            error.faults = tuple(faults)
            raise error


class CalcsheetWarning(UserWarning):
    """Output was made, but a part of it needs the author's eye."""


def nearest(word: str, known: Iterable[str]) -> str:
    """Give a hint that names the known word closest to a mistyped one, or nothing."""
    match = difflib.get_close_matches(word, list(known), n=1, cutoff=0.6)
    return f"did you mean {match[0]!r}?" if match else ""
