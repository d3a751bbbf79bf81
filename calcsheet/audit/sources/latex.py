"""The passages of a LaTeX document, with the files that it takes in."""

import re
from collections.abc import Iterator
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
from calcsheet.errors import CalcsheetError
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


def latex_passages(path: Path, macros: Macros, seen: set[Path]) -> Iterator[Passage]:
    """Read a file. `seen` gathers the files that are read, so that none is read twice."""
    return _passages(path, path.parent, macros, seen, 0)


def _visible(text: str) -> str:
    return _UNSEEN.sub(lambda found: found["kept"] or "\n" * found[0].count("\n"), text)


def _passages(path: Path, root: Path, macros: Macros, seen: set[Path], depth: int) -> Iterator[Passage]:
    seen.add(path.resolve())
    text, file = _visible(read_text(path)), str(path)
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
                other = _located(name.strip().strip('"'), path.parent, root, depth)
                if other.resolve() not in seen:
                    yield from _passages(other, root, macros, seen, depth + 1)
            except CalcsheetError as fault:
                yield Gap(f"{name} {fault.message}", found[0], file, line(found.start()))
        else:
            shown = found["display"] or found["bracketed"] or found["environment"]
            yield Formula(
                shown or found["inline"] or found["round"] or "", file, line(found.start()), bool(shown)
            )
    yield Prose(text[done:], file, line(done))


def _located(name: str, folder: Path, root: Path, depth: int) -> Path:
    if depth >= limits.NESTING // 2:
        raise CalcsheetError("is taken in too deeply")
    for candidate in (base / spelling for base in (root, folder) for spelling in (name + ".tex", name)):
        try:
            # A document must not be able to quote just any file of its reviewer's into a report.
            inside = candidate.resolve().is_relative_to(root.resolve())
            if candidate.is_file() and (inside or candidate.resolve().suffix == ".tex"):
                return candidate
        except (OSError, ValueError, RuntimeError):
            continue
    raise CalcsheetError("is not a LaTeX file that can be found, so it was not audited")
