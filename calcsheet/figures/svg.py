"""Making an author's SVG into one that Typst draws as a browser would, or saying why it cannot."""

import re
import warnings
from collections.abc import Iterator
from xml.etree import ElementTree

from calcsheet import limits
from calcsheet.errors import CalcsheetWarning, InputError, LimitError
from calcsheet.figures.lettering import Face, has_glyph

_SVG = "{http://www.w3.org/2000/svg}"
_INSIDE = re.compile(r"\s*(#|data:image/|$)")
_COLOUR = r"(?:[^(),]|\((?:[^()]|\([^()]*\))*\))+"
# Diagram editors give each colour a twin for dark screens, and Typst would paint the pair black.
_LIGHT_DARK = re.compile(rf"light-dark\(({_COLOUR}),{_COLOUR}\)")


def self_contained(data: bytes, name: str) -> bytes:
    """Refuse an SVG that needs other files, and warn of text in it that cannot be drawn."""
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"is not well-formed SVG: {error}") from None
    if root.tag not in ("svg", f"{_SVG}svg"):
        raise InputError("is not a PNG, JPEG, SVG or PDF picture")
    level, depth = [root], 0
    gaps: list[str] = []
    while level:
        if (depth := depth + 1) > limits.NESTING:
            raise LimitError(f"is nested more than {limits.NESTING} deep")
        for element in level:
            element.tag = element.tag if element.tag.startswith("{") else _SVG + element.tag
            _check_links(element)
            gaps += _gaps(element)
        level = [child for element in level for child in element]
    if gaps:
        message = f"the picture {name} has {gaps[0]}; save it with its text as outlines, or as a PDF"
        warnings.warn(message, CalcsheetWarning, stacklevel=1)
    # Written out afresh, it is UTF-8 and has no entities or outside style sheets.
    return _LIGHT_DARK.sub(r"\1", ElementTree.tostring(root, encoding="unicode")).encode()


def _check_links(element: ElementTree.Element) -> None:
    kind = element.tag.removeprefix(_SVG)
    for name, target in element.attrib.items():
        if (
            name.rpartition("}")[2] == "href"
            and kind in ("image", "use", "feImage")
            and not _INSIDE.match(target)
        ):
            raise InputError(
                f"refers to another file, {target[:80]!r}", hint="save the SVG with its images embedded"
            )


def _gaps(element: ElementTree.Element) -> Iterator[str]:
    # In a switch, HTML is followed by plain text for programs that cannot draw it.
    if element.tag != f"{_SVG}switch":
        for child in element.iterfind(f"{_SVG}foreignObject"):
            if words := " ".join("".join(child.itertext()).split()):
                yield f"text in HTML, which cannot be drawn: {words!r:.40}"
    if element.tag == f"{_SVG}text":
        for character in dict.fromkeys("".join(element.itertext())):
            if not has_glyph(character, Face(hand=False)):
                yield f"text with U+{ord(character):04X}, which no font has"
