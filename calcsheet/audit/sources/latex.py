"""The passages of a LaTeX document, with the files that it takes in."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from calcsheet import limits
from calcsheet.audit.sources.definitions import DEFINITION, Macros
from calcsheet.audit.sources.passages import (
    ENVIRONMENTS,
    PART,
    PROBLEM,
    Formula,
    Gap,
    Lines,
    Passage,
    Prose,
    Title,
)
from calcsheet.errors import CalcsheetError, InputError, LimitError
from calcsheet.model.files import read_text

_LEVELS = {"part": 1, "chapter": 1, "section": 2, "subsection": 3, "subsubsection": 4, "paragraph": 5}
_UNSEEN = re.compile(
    r"\\begin\{(?P<name>verbatim\*?|Verbatim|lstlisting|minted|comment|filecontents\*?)\}(?:.*?\\end\{(?P=name)\}|.*)"
    r"|\\verb\*?(?P<bar>[^\sA-Za-z])[^\n]{0,500}?(?P=bar)|\\iffalse\b(?:.*?\\(?:fi|else)\b|.*)"
    r"|\\end\{document\}.*|(?P<kept>\\.)|%[^\n]*",
    re.DOTALL,
)
_BRACED = r"(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,200}\}){0,200}\}){0,300}"
_MARK = re.compile(
    rf"""(?P<definition>{DEFINITION})
    |\$\$(?P<display>(?:\\.|[^$\\]|\$(?!\$))++)\$\$
    |\$(?P<inline>(?:\\(?:text|mbox)\{{[^{{}}]*\}}|\\.|[^$\\\n]|\n(?![ \t]*\n))++)\$
    |\\\[(?P<bracketed>(?:[^\\]|\\[^\[\]])*+)\\\]
    |\\\((?P<round>(?:\\(?:text|mbox)\{{[^{{}}]*\}}|[^\\]|\\[^()])*+)\\\)
    |(?P<environment>\\begin\{{(?P<name>{ENVIRONMENTS})\}}(?:(?!\\begin\{{(?P=name)\}}).)*?\\end\{{(?P=name)\}})
    |\\(?:input|include|subfile)(?:\s*\{{(?P<input>[^{{}}\n]+)\}}|[ ]+(?P<bare>[\w./-]+))
    |\\(?P<section>{"|".join(_LEVELS)})\*?(?:\[[^\]\n]{{0,200}}\])?\{{(?=(?P<heading>{_BRACED}))
    |\\(?:begin\{{)?(?P<problem>(?i:\w{{0,12}}(?:problem|example|exercise|question|opgave|aufgabe)))\b
        (?:\}}?[\[{{](?=(?P<label>[^\]{{}}\n]{{0,80}})))?
    |(?P<part>\\(?:item|part|subpart)\b)
    |\\(?:textbf|noindent|emph)[ {{]*+(?=(?P<opening>[\w(][^\n}}]{{0,80}}))
    |\\(?P<macro>[A-Za-z]+)|\\.""",
    re.VERBOSE | re.DOTALL,
)


@dataclass(slots=True)
class _Book:
    root: Path
    macros: Macros
    seen: set[Path]
    read: set[Path] = field(default_factory=set)

    def passages(self, path: Path, within: tuple[Path, ...]) -> Iterator[Passage]:
        """Read a file once, however often it is taken in. `within` are the files that are being read."""
        real = path.resolve()
        if real in within:
            raise InputError("takes itself in, directly or through other files")
        if len(within) > limits.INPUT_DEPTH:
            raise LimitError(f"is taken in more than {limits.INPUT_DEPTH} files deep")
        if real in self.read:
            return
        audited = real in self.seen
        self.read.add(real)
        self.seen.add(real)
        yield from (passage for passage in _passages(path, self, (*within, real)) if not audited)


def latex_passages(path: Path, macros: Macros, seen: set[Path]) -> Iterator[Passage]:
    """Read a file and all that it takes in, adding them to `seen`. Those already there only lend macros."""
    return _Book(path.parent, macros, seen).passages(path, ())


def _visible(text: str) -> str:
    return _UNSEEN.sub(lambda found: found["kept"] or "\n" * found[0].count("\n"), text)


def _passages(path: Path, book: _Book, within: tuple[Path, ...]) -> Iterator[Passage]:
    text, file, macros = _visible(read_text(path)), str(path), book.macros
    line = Lines(text)
    at = done = 0
    while found := _MARK.search(text, at):
        at = found.end()
        if closer := macros.closing(found["macro"]):
            if closing := closer.search(text, at, at + 5000):
                yield Prose(text[done : found.start()], file, line(done))
                yield Formula(text[at : closing.start()], file, line(at), True)
                at = done = closing.end()
            continue
        opening = found["opening"] and (PROBLEM.match(found["opening"]) or PART.match(found["opening"]))
        if found.lastgroup in (None, "macro", "opening") and not opening:
            continue
        yield Prose(text[done : found.start()], file, line(done))
        done = at
        if found["definition"]:
            at = done = macros.learn(text, found.start())
        elif found["section"]:
            yield Title(found["heading"], _LEVELS[found["section"]])
        elif found["problem"]:
            yield Title(
                f"Problem {found['label']}" if re.match(r"\w?\d", found["label"] or "") else "Problem"
            )
        elif found["part"] or opening:
            yield Title(found["opening"] or "(a)")
        elif name := found["input"] or found["bare"]:
            try:
                yield from book.passages(_located(name.strip().strip('"'), path.parent, book.root), within)
            except CalcsheetError as fault:
                yield Gap(f"{name} {fault.message}", found[0], file, line(found.start()))
        else:
            shown = found["display"] or found["bracketed"] or found["environment"]
            yield Formula(
                shown or found["inline"] or found["round"] or "", file, line(found.start()), bool(shown)
            )
    yield Prose(text[done:], file, line(done))


def _located(name: str, folder: Path, root: Path) -> Path:
    for candidate in (base / spelling for base in (root, folder) for spelling in (name + ".tex", name)):
        try:
            # A document must not be able to quote just any file of its reviewer's into a report.
            inside = candidate.resolve().is_relative_to(root.resolve())
            if candidate.is_file() and (inside or candidate.resolve().suffix == ".tex"):
                return candidate
        except (OSError, ValueError, RuntimeError):
            continue
    raise InputError("is not a LaTeX file that can be found, so it was not audited")
