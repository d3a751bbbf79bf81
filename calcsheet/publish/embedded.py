"""Make a PDF with the embedded engine, Typst."""

import tempfile
from functools import lru_cache
from pathlib import Path
from typing import Any

import typst
from jinja2 import pass_context
from jinja2.runtime import Context

from calcsheet.errors import NotationError, PublishError
from calcsheet.notation.fonts import SCRIPT_PRIMES, font_folders
from calcsheet.notation.latex import symbol_characters
from calcsheet.notation.sheet import Break, Maths, Run, Span
from calcsheet.notation.tree import Node, Op, Raw, items_of
from calcsheet.notation.typst import preamble, string, to_typst
from calcsheet.publish.columns import Fitted, Wide
from calcsheet.publish.document import Document
from calcsheet.publish.glyphs import NATIVE, borrow, own_fonts, stand_in
from calcsheet.publish.look import look_of
from calcsheet.publish.pages import fill
from calcsheet.publish.search import place_of
from calcsheet.publish.templating import ANGLES, Language, Verbatim
from calcsheet.publish.widths import SOFT_BREAK, breakable, width

_COVERED = NATIVE | symbol_characters() | {SOFT_BREAK, *SCRIPT_PRIMES}


def _text(text: str) -> str:
    return string(breakable(text))


def _is_short_statement(node: Node, hand: bool) -> bool:
    """Tell maths such as b = 12 in., which is better not parted over two lines."""
    return any(isinstance(item, Op) for item in items_of(node)) and width(node, hand) < 12


def _span(span: Span | Wide, hand: bool) -> str:
    match span:
        case Run():
            code = f"raw({_text(span.text)})" if span.code else _text(span.text)
            code = f"strong({code})" if span.bold else code
            code = f"emph({code})" if span.italic else code
            if span.link.startswith("#"):
                return f"#box(cited({string(span.link[1:])}, {code}))"
            return f"#link({string(span.link)}, {code})" if span.link else f"#{code}"
        case Maths(node):
            maths = f"${to_typst(node, hand)}$"
            return f"#box({maths})" if _is_short_statement(node, hand) else maths
        case Wide(node, room):
            return f"#fit({room:.2f}pt, ${to_typst(node, hand)}$)"
        case Break():
            return "#linebreak()"
    return f"#{_text(f'[@{span.label}]')}"


@pass_context
def _spans(context: Context, spans: Fitted) -> Verbatim:
    return Verbatim(f"[{''.join(_span(span, context['look'].hand) for span in spans)}]")


@pass_context
def _maths(context: Context, node: Node) -> Verbatim:
    return Verbatim(to_typst(node, context["look"].hand))


_TYPST = Language(
    "typ",
    _text,
    ANGLES,
    {
        "spans": _spans,
        "maths": _maths,
        "pt": lambda length: Verbatim(f"{length:.2f}pt"),
        "flag": lambda value: Verbatim("true" if value else "false"),
        "exact": lambda text: Verbatim(string(text)),
    },
)


@lru_cache(maxsize=8)
def _fonts(own: Path | None) -> typst.Fonts:
    folders = [*font_folders(), *filter(None, [own])]
    return typst.Fonts(include_system_fonts=False, font_paths=[str(folder) for folder in folders])


def embedded_pdf(document: Document, name: str) -> bytes:
    look = look_of(document.settings)
    try:
        source, pictures = fill(
            document, name, look, _TYPST, lambda image: image.for_typst(), maths=Verbatim(preamble(look.hand))
        )
    except NotationError as error:
        place = place_of(document, lambda part: isinstance(part, Raw))
        raise error.at(place) if place else error from None
    _, missing = borrow(set(source) - _COVERED, document, look.hand)
    if missing:
        source = source.translate({ord(character): stand_in(character) for character in missing})
    with tempfile.TemporaryDirectory(prefix="calcsheet-") as folder:
        for path, content in pictures.items():
            target = Path(folder, path)
            target.parent.mkdir(exist_ok=True)
            target.write_bytes(content)
        options: dict[str, Any] = {"root": folder, "font_paths": _fonts(own_fonts(document.settings))}
        try:
            # Tags would treble the file's size, and say nothing of what an equation means.
            pdf: bytes = typst.compile(
                source.encode(), ignore_system_fonts=True, timestamp=0, pdf_tags=False, **options
            )
        except typst.TypstError as error:
            hint = "look at your templates" if document.settings.templates else "try --engine latex"
            detail = error.diagnostic.strip().replace(folder, "")[:1500]
            raise PublishError(f"the embedded engine could not set {name}:\n{detail}", hint=hint) from error
    return pdf
