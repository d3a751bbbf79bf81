"""Make a PDF with an installed TeX, through PyLaTeX."""

import re
import shutil
import sys
import tempfile
from pathlib import Path

import pylatex

from calcsheet import limits
from calcsheet.errors import LimitError, PublishError
from calcsheet.notation.tree import Raw
from calcsheet.publish import tex_passes
from calcsheet.publish.document import Document
from calcsheet.publish.glyphs import own_fonts, warn_missing
from calcsheet.publish.look import look_of
from calcsheet.publish.search import place_of
from calcsheet.publish.tex import tex_files

_INSTALL = (
    "install TeX Live or MiKTeX (on Debian or Ubuntu: apt install texlive-latex-base texlive-latex-recommended "
    "texlive-pictures texlive-luatex lmodern{}), or use --engine embedded, which needs no TeX"
)
_MISSING = re.compile(r"Missing character: (?:There is no (\S)|pdflatex has no \(U\+(\w+))")


class _Source(pylatex.Document):  # type: ignore[misc]
    """A document whose text is finished, since a template may replace any part of it."""

    def __init__(self, text: str) -> None:
        super().__init__(page_numbers=False, fontenc=None, inputenc=None, lmodern=False, textcomp=False)
        self.text = text

    def dumps(self) -> str:
        return self.text


def tex_pdf(document: Document, name: str) -> bytes:
    program = _program(document)
    files = tex_files(document, name)
    source = files.pop(f"{name}.tex").decode()
    with tempfile.TemporaryDirectory(prefix="calcsheet-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        for path, content in files.items():
            (folder / path).parent.mkdir(exist_ok=True)
            (folder / path).write_bytes(content)
        options = ["-no-shell-escape", "-halt-on-error"]
        # With clean=True PyLaTeX would call latexmk.
        _Source(source).generate_pdf(
            str(folder / "sheet"),
            compiler=sys.executable,
            compiler_args=["-I", "-S", tex_passes.__file__, str(limits.TEX_SECONDS), program, *options],
            clean=False,
            clean_tex=False,
        )
        outcome, _, said = (folder / tex_passes.OUTCOME).read_text(encoding="utf-8").partition("\n")
        engine = Path(program).stem
        if outcome == "late":
            raise LimitError(
                f"{engine} did not finish {name} within {limits.TEX_SECONDS} s",
                hint="look for a macro that calls itself, or build fewer problems with --only",
            )
        if outcome == "failed" or not (folder / "sheet.pdf").is_file():
            raise _fault(said, source, document, name, engine)
        log = (folder / "sheet.log").read_text(encoding="utf-8", errors="replace")
        if missing := sorted({typed or chr(int(code, 16)) for typed, code in _MISSING.findall(log)}):
            warn_missing(missing, document)
        return (folder / "sheet.pdf").read_bytes()


def _program(document: Document) -> str:
    settings = document.settings
    hand = look_of(settings).hand
    if hand and settings.engine == "pdflatex":
        raise PublishError(
            f"pdflatex cannot load the font of the {settings.style} style",
            hint="use --engine lualatex, xelatex or embedded; or --style textbook or worksheet",
        )
    # pdflatex is much the quickest, where it will do.
    modern = ("lualatex", "xelatex")
    suitable = modern if hand or own_fonts(settings) else ("pdflatex", *modern)
    wanted = suitable if settings.engine == "latex" else (settings.engine,)
    for engine in wanted:
        if program := shutil.which(engine):
            return program
    raise PublishError(
        f"cannot find {' or '.join(wanted)}",
        hint=_INSTALL.format(" texlive-xetex" if settings.engine == "xelatex" else ""),
    )


def _fault(said: str, source: str, document: Document, name: str, engine: str) -> PublishError:
    """Turn TeX's first complaint into a message that names the author's line, where one is to blame."""
    complaint = re.search(r"^! *(?:LaTeX Error: )?(.+)\n(.*)", said, re.M)
    if complaint is None:
        return PublishError(f"{engine} made no PDF of {name}:\n{said.strip()[-600:]}")
    message = complaint[1].strip().rstrip(".")
    if re.search(r"File `.*\.(sty|cls|def|fd)' not found|cannot be found|not loadable", message):
        return PublishError(f"{engine} lacks a package or a font: {message}", hint=_INSTALL.format(""))
    if message == "Undefined control sequence" and (macros := re.findall(r"\\[A-Za-z@]+", complaint[2])):
        message = f"it does not know the macro {macros[-1]}"
    number = re.search(r"^l\.(\d+)", said[complaint.start() :], re.M)
    line = "".join(source.split("\n")[int(number[1]) - 1 : int(number[1])]) if number else ""
    place = place_of(document, lambda part: isinstance(part, Raw) and part.name in message)
    place = place or place_of(document, lambda part: isinstance(part, Raw) and part.latex in line)
    where = f" at line {number[1]} of {name}.tex" if number else ""
    return PublishError(
        f"{engine} stopped{where}: {message}",
        hint="check its spelling, or load its package in the block 'preamble' of your templates"
        if place
        else line[:200] and f"that line begins {line[:200]}",
        place=place,
    )
