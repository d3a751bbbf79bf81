"""Audit a document: find its maths, read it, and judge each chain. Nothing in it is ever executed."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from calcsheet.audit.arithmetic.chains import Line, lines_of
from calcsheet.audit.findings import Finding
from calcsheet.audit.judging import DECIMAL_COMMA, Audit
from calcsheet.audit.rulings.symbols import Problem
from calcsheet.audit.sources.definitions import Macros
from calcsheet.audit.sources.latex import latex_passages
from calcsheet.audit.sources.markdown import markdown_passages, notebook_passages
from calcsheet.audit.sources.passages import PART, PROBLEM, SAME_PROBLEM, Formula, Gap, Passage, Prose, Title
from calcsheet.audit.sources.typed import typed_formulas, unit_at
from calcsheet.errors import CalcsheetError, InputError, Place
from calcsheet.model.files import read_text
from calcsheet.notation.reader import Reader

_LATEX = (".tex", ".ltx")
SUFFIXES = (".md", ".markdown", ".qmd", ".rmd", ".txt", *_LATEX, ".ipynb")


def audit_document(path: Path, seen: set[Path] | None = None) -> list[Finding]:
    """Audit one file. The files that it takes in are added to `seen`, and those already there are passed by."""
    macros, suffix = Macros(), path.suffix.lower()
    if suffix not in SUFFIXES:
        hint = f"the audit reads {', '.join(SUFFIXES)}"
        raise InputError("is not a kind of file that can be audited", hint=hint, place=Place(str(path)))
    if suffix in _LATEX:
        return _audited(latex_passages(path, macros, set() if seen is None else seen), macros)
    read = notebook_passages if suffix == ".ipynb" else markdown_passages
    return _audited(read(read_text(path), str(path), macros), macros)


def audit_markdown(text: str, file: str = "") -> list[Finding]:
    macros = Macros()
    return _audited(markdown_passages(text, file, macros), macros)


def documents_in(folder: Path) -> list[Path]:
    """List a folder's documents, with main LaTeX files before those that they may take in."""
    found = [
        path
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in SUFFIXES
        and path.is_file()
        and not any(
            part.startswith(".") or part in ("node_modules", "site-packages")
            for part in path.relative_to(folder).parts
        )
    ]
    return sorted(found, key=lambda path: not _is_main(path))


def _is_main(path: Path) -> bool:
    try:
        return path.suffix.lower() in _LATEX and "\\documentclass" in read_text(path)
    except CalcsheetError:
        return False


def _expanded(passages: Iterable[Passage], macros: Macros) -> Iterator[Passage]:
    for passage in passages:
        if isinstance(passage, Formula):
            try:
                passage = replace(passage, latex=macros.expanded(passage.latex))
            except CalcsheetError as fault:
                passage = Gap(fault.message, passage.latex, passage.file, passage.line)
        yield passage


def _audited(source: Iterable[Passage], macros: Macros) -> list[Finding]:
    passages = list(_expanded(source, macros))
    maths = " ".join(
        passage.latex.replace("{,}", ",") for passage in passages if isinstance(passage, Formula)
    )
    commas = len(DECIMAL_COMMA.findall(re.sub(r"_\{[^{}]*\}", "", maths))) > len(
        re.findall(r"[0-9]\.[0-9]", maths)
    )
    walk = _Walk(Audit(decimal_comma=commas))
    for before, passage, after in zip([None, *passages], passages, [*passages[1:], None], strict=False):
        match passage:
            case Formula():
                walk.formula(passage, after.text if isinstance(after, Prose) else "")
            case Prose():
                walk.prose(passage, after_maths=isinstance(before, Formula))
            case Title():
                walk.title(passage)
            case Gap():
                walk.gap(passage)
    walk.flush()
    return walk.audit.findings


@dataclass(slots=True)
class _Walk:
    """Holds rows back until it is known that the next display does not carry them on."""

    audit: Audit
    held: list[Line] = field(default_factory=list)
    last: Formula | None = None
    between: str = ""
    problem_level: int = 0

    def flush(self) -> None:
        held, self.held = self.held, []
        if held and self.last:
            try:
                self.audit.add(held, self.last.file)
            except (CalcsheetError, RecursionError) as fault:
                reason = fault.message if isinstance(fault, CalcsheetError) else "it is nested too deeply"
                self.gap(Gap(reason, held[0].source, self.last.file, held[0].number))
        self.audit.problem.mention(self.between)
        self.between = ""

    def gap(self, gap: Gap) -> None:
        self.flush()
        finding = Finding(gap.file, gap.line, gap.source.strip(), "unchecked", gap.reason)
        self.audit.findings.append(replace(finding, problem=self.audit.problem.name))

    def formula(self, formula: Formula, after: str) -> None:
        latex = formula.latex
        if not formula.display and re.search(r"[0-9}]\s*$", latex[-20:]) and (unit := unit_at(after)):
            latex += unit[0]
        words = self.between.strip()
        displays = formula.display and self.last is not None and self.last.display
        carries_on = re.match(
            r"(?:\s|&|\\begin\{\w+\*?\}|\\q?quad|\\displaystyle|\{\})*+(?:[=≈+]|\\approx|\\times)", latex
        )
        if (words and not (displays and carries_on and len(words) < 60)) or (
            self.last and self.last.file != formula.file
        ):
            self.flush()
        try:
            reader = Reader(latex)
            start = formula.line + latex[: len(latex) - len(latex.lstrip())].count("\n")
            lines = list(lines_of(reader.read(), Line((), latex.strip(), start), reader.rows(formula.line)))
        except (CalcsheetError, RecursionError) as fault:
            if re.search(r"[0-9]", latex) and re.search(r"[=<>≈≤≥]|\\(?:approx|[lg]eq?)\b", latex):
                reason = fault.message if isinstance(fault, CalcsheetError) else "it is nested too deeply"
                self.gap(Gap(reason, latex, formula.file, formula.line))
            self.flush()
            return
        # A display that opens with a minus sign is a new equation.
        if lines and re.match(r"(?:\s|&|\\begin\{\w+\*?\})*+-", latex) and "=" in latex:
            lines[0] = replace(lines[0], apart=True)
        self.held += lines
        self.last = formula

    def prose(self, prose: Prose, *, after_maths: bool) -> None:
        done, line = 0, prose.line
        for at, latex in typed_formulas(prose.text) if re.search("[=≈]", prose.text) else ():
            # Straight after maths it may be the tail of that expression.
            if not after_maths or re.search(r"[=≈\n]|[a-z]{2}", prose.text[max(0, at - 40) : at]):
                self.between += prose.text[done:at] + "."
                line, done = line + prose.text.count("\n", done, at), at
                self.formula(Formula(latex, prose.file, line), "")
        self.between += prose.text[done:]

    def title(self, title: Title) -> None:
        self.flush()
        name = re.sub(r"\\[A-Za-z]+|[*{}#]", "", title.text).strip()
        if SAME_PROBLEM.match(name):
            return
        problem = PROBLEM.match(title.text if not title.level else name)
        if not problem and (PART.match(name) or title.level > self.problem_level > 0):
            self.audit.problem.part += 1
            return
        self.problem_level = title.level if problem else 0
        if not title.level:
            name = " ".join(name.split()[: 1 + name[:1].isalpha()])
        self.audit.problem = Problem(name)
