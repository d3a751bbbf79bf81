"""The passages of a LaTeX document, with the files that it takes in."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from msgspec import Struct, field

from calcsheet import limits
from calcsheet.audit.sources.definitions import DEFINITION, Groups, Macros
from calcsheet.audit.sources.passages import (
    ENVIRONMENT,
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
    r"\\begin\{(?P<name>verbatim\*?|Verbatim|lstlisting|minted|comment|filecontents\*?)\}"
    r"(?:.*?\\end\{(?P=name)\}|.*)"
    r"|\\verb\*?(?P<bar>[^\sA-Za-z])[^\n]{0,500}?(?P=bar)|\\iffalse\b(?:.*?\\(?:fi|else)\b|.*)"
    r"|\\end\{document\}.*|(?P<kept>\\.)|%[^\n]*",
    re.DOTALL,
)
_WORDS = r"\\(?:text|mbox)\{[^{}]*\}"
_MARK = re.compile(
    rf"""(?P<definition>{DEFINITION})
    |\$\$(?P<display>(?:\\.|[^$\\]|\$(?!\$))++)\$\$
    |\$(?P<inline>(?:{_WORDS}|\\.|[^$\\\n]|\n(?![ \t]*\n))++)\$
    |\\\[(?P<bracketed>(?:[^\\]|\\[^\[\]])*+)\\\]
    |\\\((?P<round>(?:{_WORDS}|[^\\]|\\[^()])*+)\\\)
    |{ENVIRONMENT}
    |\\(?:input|include|subfile)(?:\s*\{{(?P<input>[^{{}}\n]+)\}}|[ ]+(?P<bare>[\w./-]+))
    |\\(?:sub)?import\{{(?P<folder>[^{{}}\n]*)\}}\{{(?P<imported>[^{{}}\n]+)\}}
    |\\usepackage(?:\[[^\]]{{0,200}}\])?\{{(?P<packages>[^{{}}]{{1,200}})\}}
    |\\(?P<section>{"|".join(_LEVELS)})\*?(?:\[[^\]\n]{{0,200}}\])?(?=\{{)
    |\\(?:begin\{{)?(?P<problem>(?i:[a-z]{{0,12}}(?:problem|example|exercise|question|opgave|aufgabe)))\b
        (?:\}}?[\[{{](?=(?P<label>[^\]{{}}\n]{{0,80}})))?
    |(?P<part>\\(?:item|part|subpart)\b)
    |\\(?:textbf|noindent|emph)[ {{]*+(?=(?P<opening>[\w(][^\n}}]{{0,80}}))
    |\\(?P<macro>[A-Za-z]+)|\\.""",
    re.VERBOSE | re.DOTALL,
)
_NAMED_PROBLEM = re.compile(r"(?:Problem|Example|Exercise|Question)[ ~]\S")
_LONGEST_HEADING = 300
_LONGEST_DISPLAY = 5000


def latex_passages(path: Path, macros: Macros, seen: set[Path]) -> Iterator[Passage]:
    """Read a file and all that it takes in, adding them to `seen`. Those already there only lend macros."""
    return _Book(path.parent, macros, seen).passages(path, ())


class _Book(Struct):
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
        yield from (passage for passage in _File(path, self, (*within, real)).passages() if not audited)

    def learn_package(self, name: str, within: tuple[Path, ...]) -> None:
        """Learn the macros of a package that lies beside the document. Any other is TeX's own."""
        with suppress(CalcsheetError):
            for _ in self.passages(self.located(name + ".sty", self.root), within):
                pass

    def located(self, name: str, folder: Path) -> Path:
        for candidate in (base / each for base in (self.root, folder) for each in (name + ".tex", name)):
            try:
                # A document must not be able to quote just any file of its reviewer's into a report.
                real = candidate.resolve()
                if candidate.is_file() and (
                    real.suffix == ".tex" or real.is_relative_to(self.root.resolve())
                ):
                    return candidate
            except (OSError, ValueError, RuntimeError):
                continue
        raise InputError("is not a LaTeX file that can be found, so it was not audited")


class _File:
    """A cursor over one file. The text from `done` to `at` is prose that has not been given out yet."""

    def __init__(self, path: Path, book: _Book, within: tuple[Path, ...]) -> None:
        self.path, self.book, self.within = path, book, within
        self.text = _UNSEEN.sub(lambda found: found["kept"] or "\n" * found[0].count("\n"), read_text(path))
        self.groups, self.line = Groups(self.text), Lines(self.text)
        self.at = self.done = 0

    def passages(self) -> Iterator[Passage]:
        while found := _MARK.search(self.text, self.at):
            self.at = found.end()
            if found["macro"]:
                yield from self._own_macro(found["macro"], found.start())
            elif opening := found["opening"]:
                if PROBLEM.match(opening) or PART.match(opening):
                    yield from (self._prose(found.start()), Title(opening))
            elif found.lastgroup:
                yield self._prose(found.start())
                yield from self._marked(found)
        yield self._prose(len(self.text))

    def _prose(self, end: int) -> Prose:
        prose = Prose(self.text[self.done : end], str(self.path), self.line(self.done))
        self.done = self.at
        return prose

    def _formula(self, start: int, end: int, *, display: bool = True) -> Formula:
        return Formula(self.text[start:end], str(self.path), self.line(start), display)

    def _marked(self, found: re.Match[str]) -> Iterator[Passage]:
        if found["definition"]:
            self.at = self.done = self.book.macros.learn(self.text, found.start())
        elif found["packages"]:
            for package in found["packages"].split(","):
                self.book.learn_package(package.strip(), self.within)
        elif found["section"]:
            end = min(self.groups.end(self.at) or self.at, self.at + _LONGEST_HEADING)
            yield Title(self.text[self.at + 1 : end], _LEVELS[found["section"]])
        elif found["problem"]:
            yield Title(
                f"Problem {found['label']}" if re.match(r"\w?\d", found["label"] or "") else "Problem"
            )
        elif found["part"]:
            yield Title("(a)")
        elif name := found["input"] or found["bare"] or (found["folder"] or "") + (found["imported"] or ""):
            try:
                other = self.book.located(name.strip().strip('"'), self.path.parent)
                yield from self.book.passages(other, self.within)
            except CalcsheetError as fault:
                # This one comes with TeX, and holds no maths.
                if name != "glyphtounicode":
                    place = (str(self.path), self.line(found.start()))
                    yield Gap(f"{name} {fault.message}", found[0], *place, broken=True)
        else:
            kind = found.lastgroup or ""
            yield self._formula(*found.span(kind), display=kind not in ("inline", "round"))

    def _own_macro(self, name: str, start: int) -> Iterator[Passage]:
        """Follow one of the document's macros, where it opens a display, sets maths or makes a heading."""
        macros = self.book.macros
        closer = macros.closing(name)
        if closer and (closing := closer.search(self.text, self.at, self.at + _LONGEST_DISPLAY)):
            opened, self.at = self.at, closing.end()
            yield from (self._prose(start), self._formula(opened, closing.start()))
            return
        arguments = macros.arguments(name, self.groups, self.at)
        if maths := [argument for argument in arguments if argument.is_maths]:
            self.at = arguments[-1].end + 1
            yield self._prose(start)
            # As in a box that holds an answer, and the check that follows it.
            yield from (self._formula(argument.start, argument.end) for argument in maths)
            return
        for argument in arguments:
            words = self.text[argument.start : min(argument.end, argument.start + 80)]
            if _NAMED_PROBLEM.match(words) or (PART.match(words) and len(words) < 12):
                yield from (self._prose(start), Title(words.replace("~", " ")))
                return
