"""Audit a document: find its maths, read it, and judge each chain. Nothing in it is ever executed."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from msgspec.structs import replace

from calcsheet.audit.findings import Finding
from calcsheet.audit.sources.definitions import Macros
from calcsheet.audit.sources.latex import latex_passages
from calcsheet.audit.sources.markdown import markdown_passages, notebook_passages
from calcsheet.audit.sources.passages import Formula, Gap, Passage
from calcsheet.audit.walk import findings_of
from calcsheet.errors import CalcsheetError, InputError, Place
from calcsheet.model.files import read_text

_FOREIGN_FOLDERS = ("node_modules", "site-packages")
_LATEX = (".tex", ".ltx")
SUFFIXES = (".md", ".markdown", ".qmd", ".rmd", ".txt", *_LATEX, ".ipynb")


def audit_document(path: Path, seen: set[Path] | None = None) -> list[Finding]:
    """Audit one file. The files that it takes in are added to `seen`, and those already there are passed by."""
    macros, suffix = Macros(), path.suffix.lower()
    if suffix not in SUFFIXES:
        hint = f"the audit reads {', '.join(SUFFIXES)}"
        raise InputError("is not a kind of file that can be audited", hint=hint, place=Place(str(path)))
    seen = set() if seen is None else seen
    if path.resolve() in seen:
        return []
    if suffix in _LATEX:
        return _audited(latex_passages(path, macros, seen), macros)
    seen.add(path.resolve())
    read = notebook_passages if suffix == ".ipynb" else markdown_passages
    return _audited(read(read_text(path), str(path), macros), macros)


def audit_markdown(text: str, file: str = "") -> list[Finding]:
    macros = Macros()
    return _audited(markdown_passages(text, file, macros), macros)


def documents_in(folder: Path) -> list[Path]:
    """List a folder's documents, with main LaTeX files before those that they may take in."""
    found = [path for path in sorted(folder.rglob("*")) if _is_document(path, folder)]
    return sorted(found, key=lambda path: not _is_main(path))


def _is_document(path: Path, folder: Path) -> bool:
    hidden = any(part.startswith(".") or part in _FOREIGN_FOLDERS for part in path.relative_to(folder).parts)
    return path.suffix.lower() in SUFFIXES and not hidden and path.is_file()


def _is_main(path: Path) -> bool:
    try:
        return path.suffix.lower() in _LATEX and "\\documentclass" in read_text(path)
    except CalcsheetError:
        return False


def _expanded(passages: Iterable[Passage], macros: Macros) -> Iterator[Passage]:
    for passage in passages:
        if isinstance(passage, Formula):
            try:
                passage = replace(passage, latex=macros.expanded(passage.latex), written=passage.latex)
            except CalcsheetError as fault:
                passage = Gap(fault.message, passage.latex, passage.file, passage.line)
        yield passage


def _audited(source: Iterable[Passage], macros: Macros) -> list[Finding]:
    return findings_of(list(_expanded(source, macros)))
