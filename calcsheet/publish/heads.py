"""The plain text of a printed page's headings and running heads."""

from msgspec import Struct

from calcsheet.notation.sheet import Sheet
from calcsheet.publish.document import Chapter, Document

_WIDE_SPACE = "\N{NO-BREAK SPACE} "


def phrase(*parts: str, between: str = " ") -> str:
    """Join the parts that are not empty."""
    return between.join(filter(None, parts))


class Heads(Struct, frozen=True):
    document: Document
    name: str

    @property
    def title(self) -> str:
        return self.document.settings.title or self.name

    @property
    def edition(self) -> str:
        settings = self.document.settings
        return str(getattr(settings.words, settings.edition))

    @property
    def student(self) -> str:
        settings = self.document.settings
        if self.document.homework or settings.student:
            return phrase(f"{settings.words.name}:", settings.student)
        return ""

    @property
    def course(self) -> str:
        settings = self.document.settings
        return phrase(f"{settings.words.course}:" if self.document.homework else "", settings.course)

    @property
    def date(self) -> str:
        settings = self.document.settings
        return phrase(f"{settings.words.date}:" if self.document.homework else "", settings.date)

    def chapter_number(self, chapter: Chapter) -> str:
        return chapter.title and chapter.number and f"{self.document.settings.words.chapter} {chapter.number}"

    def chapter(self, chapter: Chapter) -> str:
        return phrase(self.chapter_number(chapter), chapter.title, between=": ")

    def topic(self, chapter: Chapter | None) -> str:
        """Give what the running head says of a chapter, or of the contents (None)."""
        if chapter is None:
            return self.document.settings.words.contents
        if self.document.settings.edition == "answers":
            # A date takes the edition's usual place, and a short key has no title page to name it.
            return self.edition if self.document.settings.date else ""
        return self.chapter(chapter)

    def starts_page(self, chapter: Chapter | None) -> bool:
        """The chapters of an answer key are too short to have pages of their own."""
        short = self.document.settings.edition == "answers"
        return not short or chapter is None or chapter is self.document.chapters[0]

    def problem(self, sheet: Sheet) -> str:
        return phrase(
            phrase(self.document.settings.words.problem, sheet.id), sheet.title, between=_WIDE_SPACE
        )

    def short(self, sheet: Sheet) -> str:
        """Give a problem's heading without the word Problem, where it has a title to show instead."""
        return phrase(sheet.id, sheet.title, between=_WIDE_SPACE) if sheet.title else self.problem(sheet)

    def ends(self, topic: str) -> tuple[str, str]:
        """Give the two ends of a one-line running head. `topic` is the chapter's heading."""
        settings = self.document.settings
        if self.document.homework:
            return (phrase(settings.student, settings.title, between=" – "), "")
        return (phrase(self.student, settings.course, settings.title, between=" – "), topic or self.edition)

    def block(self, topic: str) -> tuple[tuple[str, str], ...]:
        """Give two lines for each of the header block's three cells. The very last is the page number's."""
        settings = self.document.settings
        cells = (
            (self.course, settings.author),
            (phrase(settings.title, topic, between=" – "), self.student)
            if self.student
            else (settings.title, topic),
            (self.date or self.edition, ""),
        )
        return tuple((first, second) if first else (second, "") for first, second in cells)
