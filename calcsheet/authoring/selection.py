"""Picking the manuals and problems that a command was asked for."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from calcsheet.authoring.manual import Manual, manuals
from calcsheet.errors import InputError, Place, nearest


def selected(
    path: Path,
    only: Sequence[str] = (),
    givens: Collection[str] = (),
    settings: Mapping[str, Any] | None = None,
) -> list[Manual]:
    """Load what is at a path. An id in `only` and a name in `givens` must each match some problem."""
    found = [manual.with_settings(**(settings or {})) for manual in manuals(path)]
    # What is missing may be in a file that did not load, whose own fault says more.
    broken = any(manual.faults for manual in found)
    ids = [problem.id for manual in found for problem in manual]
    for wanted in only:
        if wanted not in ids and not broken:
            raise InputError(f"has no problem {wanted!r}", hint=nearest(wanted, ids), place=Place(str(path)))
    if only:
        found = [manual for manual in (each.only(only) for each in found) if len(manual) or manual.faults]
    names = dict.fromkeys(
        name for manual in found for problem in manual for name in problem.body.signature.parameters
    )
    for name in givens:
        if name not in names and not broken:
            hint = nearest(name, names) or f"the givens are {', '.join(list(names)[:20]) or 'none'}"
            raise InputError(f"no problem has a given named {name!r}", hint=hint, place=Place(str(path)))
    return found
