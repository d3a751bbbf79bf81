"""Print a document as a Word file with native equations.

The sheets are laid out as for PDF, and templates/word/ turns them into Word's XML. python-docx holds the
package together: its parts, pictures and links.
"""

from __future__ import annotations

import hashlib
import io
import itertools
import zipfile
from datetime import UTC, datetime
from html import escape
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from calcsheet.errors import Place, PublishError
from calcsheet.model.settings import Settings, Words
from calcsheet.notation import fonts
from calcsheet.notation.omml import NAMESPACES, to_omml, xml_safe
from calcsheet.notation.tree import Row, Space, Text
from calcsheet.publish import flowing
from calcsheet.publish.breaking import Strip
from calcsheet.publish.document import Document, Files
from calcsheet.publish.layout import Layout
from calcsheet.publish.look import Look, look_of
from calcsheet.publish.templating import Language, Verbatim, render
from calcsheet.publish.widths import width

if TYPE_CHECKING:
    from calcsheet.figures import Image

_EPOCH = datetime(1980, 1, 1, tzinfo=UTC)
# Cambria Math is about a tenth wider than the type that widths are estimated for, and LibreOffice sets every
# formula at 12 pt, in a wide font where its usual one is missing.
_WIDER, _LEAST_SIZE = 1.1, 13.2
# A list of numbers gains most from that font, so this share of its row is kept free.
_LIST_SHARE = 0.2
_PROPERTY_LENGTH = 255
_ANY_KEY = "{5CA1C5EE-7000-4000-8000-00000000CA1C}"


def word_files(document: Document, name: str) -> Files:
    import docx
    from docx.opc.constants import RELATIONSHIP_TYPE

    flowing.warn_of_unknown_macros(document, "Word")
    settings = document.settings
    look = look_of(settings)
    if look.hand:
        # There is no pad here, whose holes the wide left margin would clear.
        look = replace(
            look, left=(look.left + look.right) / 2, right=(look.left + look.right) / 2, bottom=look.top
        )
    measure = replace(
        look, hand=False, size=max(look.size * _WIDER, _LEAST_SIZE), list_margin=_LIST_SHARE * look.width
    )
    file: Any = docx.Document()
    images: dict[str, Image] = {}

    def store(image: Image) -> str:
        key: str = file.part.get_or_add_image(io.BytesIO(image.png()))[0]
        images[key] = image
        return key

    def filled(template: str, **values: object) -> Any:
        return _part(template, document, name=name, look=look, **values)

    section = file.sections[0]
    section.header.is_linked_to_previous = False
    section.header._element[:] = filled("header.xml")
    file.styles.element[:] = filled("styles.xml")
    file.settings.element[:] = filled("settings.xml")
    (body,) = filled(
        "document.xml",
        lay_out=Layout(document, measure, store).sheet,
        measure=measure,
        images=images,
        header=section._sectPr.headerReference_lst[0].rId,
        link=lambda url: file.part.relate_to(xml_safe(url), RELATIONSHIP_TYPE.HYPERLINK, is_external=True),
        serial=itertools.count(1).__next__,
    )
    file.element.body[:] = body
    if look.hand:
        _embed_handwriting(file, filled)
    _describe(file, settings, name)
    saved = io.BytesIO()
    file.save(saved)
    return {f"{name}.docx": _undated(saved)}


def _part(template: str, document: Document, **values: object) -> Any:
    from docx.oxml import parse_xml
    from lxml.etree import XMLSyntaxError

    settings = document.settings
    xml = render(
        f"word/{template}",
        WORD,
        settings.templates,
        document=document,
        settings=settings,
        words=settings.words,
        particulars=flowing.particulars(document),
        namespaces=Verbatim(NAMESPACES),
        inks=fonts,
        **values,
    )
    try:
        return parse_xml(xml.strip())
    except XMLSyntaxError as error:
        place = Place(f"word/{template}")
        raise PublishError(f"this template gives XML that Word cannot read: {error}", place=place) from error


def _embed_handwriting(file: Any, filled: Any) -> None:
    """Put the whole font in the file, so that words typed later have it too."""
    from docx.opc.constants import RELATIONSHIP_TYPE
    from docx.opc.oxml import serialize_part_xml
    from docx.opc.packuri import PackURI
    from docx.opc.part import Part

    # The format wants a font's first 32 bytes masked by a key, which it stores beside the font.
    mask = bytes.fromhex(_ANY_KEY.strip("{}").replace("-", ""))[::-1] * 2
    kind = "application/vnd.openxmlformats-officedocument.obfuscatedFont"
    table = file.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE)
    relations = {}
    for number, cut in enumerate(("Regular", "Bold"), 1):
        font = (fonts.hand_folder() / f"Kalam-{cut}.ttf").read_bytes()
        masked = bytes(a ^ b for a, b in zip(font, mask, strict=False)) + font[len(mask) :]
        part = Part(PackURI(f"/word/fonts/font{number}.odttf"), kind, masked, file.part.package)
        relations[cut] = table.relate_to(part, RELATIONSHIP_TYPE.FONT)
    table._blob = serialize_part_xml(filled("fonts.xml", fonts=relations, key=_ANY_KEY))


def _describe(file: Any, settings: Settings, name: str) -> None:
    """Replace what python-docx's blank document says of itself."""
    properties = file.core_properties
    properties.title = xml_safe(settings.title or name)[:_PROPERTY_LENGTH]
    properties.author = xml_safe(settings.author)[:_PROPERTY_LENGTH]
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = _EPOCH
    for relations in (file.part.package.rels, file.part.rels):
        for key, relation in list(relations.items()):
            if relation.reltype.endswith(("/thumbnail", "/stylesWithEffects")):
                del relations[key]


def _undated(saved: io.BytesIO) -> bytes:
    """Pack the file again without the time or the system, so that the same input gives the same bytes."""
    packed = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name, _EPOCH.timetuple()[:6])
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _equation(strip: Strip, words: Words, verdict: str | None = None) -> Verbatim:
    items = flowing.strip_items(strip, words)
    if verdict := verdict or strip.verdict:
        items += (Space(1), Text(f"({getattr(words, verdict)})"))
    return Verbatim(to_omml(Row(items), continued=bool(strip.ghost or strip.hang)))


def _hang(strip: Strip, measure: Look) -> float:
    return (strip.hang + (width(strip.ghost, hand=False) if strip.ghost else 0)) * measure.size / _WIDER


def _bookmark(anchor: str) -> str:
    """Word allows 40 letters, digits and underscores, and does not list a name that starts with an underscore."""
    return "_Ref" + hashlib.sha256(anchor.removeprefix("#").encode()).hexdigest()[:20]


WORD = Language(
    "word",
    lambda text: escape(xml_safe(text)),
    filters={
        "kind": lambda span: type(span).__name__.lower(),
        "twips": lambda points: round(points * 20),
        "maths": lambda node: Verbatim(to_omml(node)),
        "with_plain_amounts": flowing.with_plain_amounts,
        "equation": _equation,
        "hang": _hang,
        "bookmark": _bookmark,
        "anchor": flowing.sheet_anchor,
        "label_anchor": flowing.label_anchor,
        "link_target": flowing.link_target,
        "chapter_title": flowing.chapter_title,
    },
)
