"""What every format is made from, and what it gives back."""

from typing import TypeAlias

from msgspec import Struct

from calcsheet.model.settings import Settings
from calcsheet.notation.sheet import Sheet

# Paths relative to the output folder, with forward slashes, and their contents.
Files: TypeAlias = dict[str, bytes]


class Chapter(Struct, frozen=True):
    """`title` is plain text and `number` is such as "2". A chapter with no title gets no heading."""

    title: str
    sheets: tuple[Sheet, ...]
    number: str = ""


class Document(Struct, frozen=True):
    """Sheets that are ready to print: cut to the edition, numbered, and with citations resolved.

    A template prints whatever each sheet still holds. A `book` has a title page and contents. `homework` is
    laid out under the headings Given, Find and Solution.
    """

    settings: Settings
    chapters: tuple[Chapter, ...]
    book: bool = False
    homework: bool = False

    @property
    def sheets(self) -> tuple[Sheet, ...]:
        return tuple(sheet for chapter in self.chapters for sheet in chapter.sheets)
