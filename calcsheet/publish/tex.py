"""Write a document as LaTeX, with the fonts and figures that it needs beside it."""

import re
from urllib.parse import quote

from calcsheet.notation.latex import escape_text, to_latex
from calcsheet.notation.sheet import Break, Maths, Run, Span
from calcsheet.publish.columns import Fitted, Wide
from calcsheet.publish.document import Document, Files
from calcsheet.publish.fragment import styled
from calcsheet.publish.look import look_of
from calcsheet.publish.pages import fill
from calcsheet.publish.templating import ANGLES, Language, Verbatim
from calcsheet.publish.tex_fonts import BORROWED, hand_files, with_borrowed_fonts
from calcsheet.publish.widths import SOFT_BREAK, breakable


def tex_files(document: Document, name: str) -> Files:
    """Give NAME.tex, and the files that it reads. Those of two documents never clash."""
    look = look_of(document.settings)
    source, files = fill(
        document, name, look, _LATEX, lambda image: image.for_latex(), borrowed=Verbatim(BORROWED)
    )
    source, fonts = with_borrowed_fonts(source, document, look.hand)
    return {f"{name}.tex": source.encode(), **files, **fonts, **(hand_files() if look.hand else {})}


def _text(text: str) -> str:
    return escape_text(breakable(text)).replace(SOFT_BREAK, r"\allowbreak{}")


def _label(label: str) -> Verbatim:
    return Verbatim(re.sub(r"[^A-Za-z0-9:-]", lambda mark: f".{ord(mark[0]):x}.", label))


def _span(span: Span | Wide) -> str:
    match span:
        case Run():
            # Handwriting underlines for emphasis, since it has no italic.
            text = styled(span, _text(span.text), italic="emph")
            if span.link.startswith("#"):
                return rf"\hyperlink{{{_label(span.link[1:])}}}{{{text.replace(' ', '~')}}}"
            url = re.sub("[%#&]", r"\\\g<0>", quote(span.link, safe="/:?#&=%+@,;")).replace("~", r"\%7E")
            return rf"\href{{{url}}}{{{text}}}" if url else text
        case Maths(node):
            return f"${to_latex(node) or '{}'}$"
        case Wide(node, room):
            return rf"\Fit{{{room:.1f}bp}}{{${to_latex(node)}$}}"
        case Break():
            return r"\mbox{}\newline "
    return _text(f"[@{span.label}]")


def _spans(spans: Fitted) -> Verbatim:
    return Verbatim("".join(map(_span, spans)))


_LATEX = Language(
    "tex",
    _text,
    ANGLES,
    {
        "spans": _spans,
        "maths": lambda node: Verbatim(to_latex(node)),
        # TeX's own point is a little smaller than Typst's and the PDF's.
        "pt": lambda length: Verbatim(f"{round(length, 2):g}bp"),
        "number": lambda value: Verbatim(f"{round(value, 2):g}"),
        "label": _label,
        "exact": lambda text: Verbatim(escape_text(text)),
        "code": lambda text: Verbatim(escape_text(text).replace(" ", "~")),
    },
)
