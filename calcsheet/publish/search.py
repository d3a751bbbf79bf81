"""Trace something that an engine could not print back to the author's line."""

from collections.abc import Callable

from msgspec import Struct

from calcsheet.errors import Place
from calcsheet.publish.document import Document


def place_of(document: Document, wanted: Callable[[object], bool]) -> Place | None:
    """Give the place of the first block that holds a wanted node or string."""
    pending: list[tuple[object, Place | None]] = [(document.sheets, None)]
    while pending:
        part, place = pending.pop()
        if wanted(part):
            return place
        if isinstance(part, tuple):
            pending += [(item, place) for item in reversed(part)]
        elif isinstance(part, Struct):
            inside = tuple(getattr(part, f) for f in part.__struct_fields__ if f not in ("place", "subject"))
            pending.append((inside, getattr(part, "place", None) or place))
    return None
