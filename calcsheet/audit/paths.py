"""Sort what is at some paths into documents and manuals. In a folder, only files of problems are ever run."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from calcsheet.audit.documents import SUFFIXES, documents_in
from calcsheet.errors import CalcsheetError, InputError, Place, nearest
from calcsheet.model.files import read_text
from calcsheet.model.settings import Settings

if TYPE_CHECKING:
    from calcsheet.authoring.manual import Manual

_MANIFEST = "manual.toml"
_DECLARES_A_PROBLEM = re.compile(
    r"^[ \t]*@(?:\w+\.)?problem\b|^from calcsheet import [^#\n]*\bproblem\b", re.MULTILINE
)


def is_program(path: Path) -> bool:
    return path.suffix == ".py" or path.name == _MANIFEST or path.is_dir()


def inputs_at(path: Path) -> list[Path]:
    """List the manuals' folders, the files of problems outside any manual, and the documents."""
    place = Place(str(path))
    if not path.exists():
        siblings = [each.name for each in path.parent.glob("*")]
        raise InputError("there is no such file or folder", hint=nearest(path.name, siblings), place=place)
    hint = f"the audit reads .py files of problems, and {', '.join(SUFFIXES)}"
    if not path.is_dir():
        if not is_program(path) and path.suffix.lower() not in SUFFIXES:
            raise InputError("is not a kind of file that can be audited", hint=hint, place=place)
        return [path.parent if path.name == _MANIFEST else path]
    if found := [*_programs_in(path), *documents_in(path)]:
        return found
    raise InputError("has no problems or documents", hint=hint, place=place)


def _programs_in(folder: Path) -> Iterator[Path]:
    from calcsheet.authoring.manual import is_visible

    manuals: list[Path] = []
    for parent, folders, names in os.walk(folder):
        here = Path(parent)
        folders[:] = sorted(name for name in folders if is_visible(here / name))
        if _MANIFEST in names:
            manuals.append(here)
            yield here
        elif not any(map(here.is_relative_to, manuals)):
            yield from (here / name for name in sorted(names) if _has_problems(here / name))


def _has_problems(file: Path) -> bool:
    if file.suffix != ".py" or file.name.startswith((".", "_", "test_", "conftest.")) or not file.is_file():
        return False
    try:
        return bool(_DECLARES_A_PROBLEM.search(read_text(file)))
    except CalcsheetError:
        return True  # Loading it will say what is the matter.


def manual_at(path: Path) -> Manual:
    """Load a file or a manual's folder, with its faults in it."""
    from calcsheet.authoring.manual import Manual, opened

    try:
        return opened(path).with_settings(edition="solutions")
    except CalcsheetError as fault:
        return Manual(path.stem, path, Settings(), (), faults=(fault,))
