"""From sheets to a document: numbering, citations, and the cut that makes an edition."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.errors import CalcsheetWarning, Place, ProblemError, nearest
from calcsheet.model.settings import Settings
from calcsheet.notation.sheet import (
    Block,
    Cite,
    Figure,
    Heading,
    Inset,
    Items,
    Line,
    Paragraph,
    Room,
    Run,
    Sheet,
    Spans,
    Table,
)
from calcsheet.publish.document import Chapter, Document

# The fewest and the most lines of room to work.
_ROOM = (6, 24)
_SKETCH = 4
# An answer key of no more problems than this needs no title page and no contents.
_SHORT_KEY = 40
_SECTION = re.compile(r"(\d{1,4})[-.]")


def _mapped(blocks: tuple[Block, ...], change: Callable[[Block], Block]) -> tuple[Block, ...]:
    """Change the blocks that can have a number or a citation, which a line without a label cannot."""

    def one(block: Block) -> Block:
        if type(block) is Inset:
            return Inset(_mapped(block.blocks, change))
        if type(block) is Items:
            return replace(block, items=tuple(_mapped(item, change) for item in block.items))
        return change(block)

    return tuple([block if type(block) is Line and not block.label else one(block) for block in blocks])


class _Target(Struct, frozen=True):
    sheet: str
    text: str
    anchor: str
    printed: bool


class _Numbering(Struct):
    """Everything is numbered as in the solutions, so that the editions of one manual agree."""

    settings: Settings
    whole: bool
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    targets: dict[str, list[_Target]] = field(default_factory=dict)

    def numbered(self, sheet: Sheet, chapter: str) -> Sheet:
        words, edition = self.settings.words, self.settings.edition

        def number(block: Block, printed: bool) -> Block:
            if not isinstance(block, (Line, Table, Figure)):
                return block
            if not (block.label or (not isinstance(block, Line) and block.caption)):
                return block
            kind = (
                "equation" if isinstance(block, Line) else "table" if isinstance(block, Table) else "figure"
            )
            self.counts[chapter, kind] += 1
            count = f"{chapter}{chapter and '.'}{self.counts[chapter, kind]}"
            anchor = f"{kind}-{count.replace('.', '-')}"
            text = f"{words.equation} ({count})" if kind == "equation" else f"{getattr(words, kind)} {count}"
            if block.label:
                self.targets.setdefault(block.label, []).append(_Target(sheet.id, text, anchor, printed))
            return replace(block, label=anchor, number=f"({count})" if kind == "equation" else text)

        statement = _mapped(sheet.statement, lambda block: number(block, edition != "answers"))
        return replace(
            sheet,
            statement=statement,
            body=_mapped(sheet.body, lambda block: number(block, edition == "solutions")),
        )

    def _citation(self, label: str, sheet: Sheet, place: Place | None, asked: bool) -> Run:
        """A citation that is `asked` is in a question, whose reader has no solution to look in."""
        found = self.targets.get(label, [])
        # A problem's own label comes first, so that every problem can have its "beam".
        found = [target for target in found if target.sheet == sheet.id][:1] or found
        if len(found) == 1 and asked and not found[0].printed:
            raise ProblemError(
                f"the statement cites {label!r}, which is in the solution of problem {found[0].sheet}, "
                "so the question would be printed without it",
                hint="write the equation in the statement instead"
                if found[0].anchor.startswith("equation")
                else "give it statement=True, or cite it only in the solution",
                place=place or sheet.place,
            )
        if len(found) == 1:
            return Run(found[0].text, link=f"#{found[0].anchor}" if found[0].printed else "")
        if not found and not self.whole:
            if asked:
                message = (
                    f"the statement of problem {sheet.id} cites {label!r}, which none of these problems has"
                )
                warnings.warn(message, CalcsheetWarning, stacklevel=2)
            return Run(f"[{label}]")
        message = (
            f"the label {label!r} is in several other problems"
            if found
            else f"nothing has the label {label!r}"
        )
        hint = "give the one that is meant a label of its own" if found else nearest(label, self.targets)
        raise ProblemError(
            message, hint=hint or "give label= to a figure, a table or show()", place=place or sheet.place
        )

    def cited(self, sheet: Sheet) -> Sheet:
        def spans(old: Spans, place: Place | None, asked: bool) -> Spans:
            return tuple(
                self._citation(span.label, sheet, place, asked) if isinstance(span, Cite) else span
                for span in old
            )

        def resolve(block: Block, asked: bool = False) -> Block:
            if isinstance(block, Paragraph | Heading) and any(isinstance(span, Cite) for span in block.spans):
                return replace(block, spans=spans(block.spans, block.place, asked))
            if isinstance(block, Table):
                head, *rows = (
                    tuple(spans(cell, block.place, asked) for cell in row)
                    for row in (block.head, *block.rows)
                )
                return replace(block, head=head, rows=tuple(rows))
            return block

        statement = _mapped(
            sheet.statement, lambda block: resolve(block, self.settings.edition == "questions")
        )
        return replace(sheet, statement=statement, body=_mapped(sheet.body, resolve))


def _room(sheet: Sheet) -> Room:
    """Give a line for each step and a few for each sketch or table, so that short questions share a page."""

    def lines(block: Block) -> int:
        if isinstance(block, Inset):
            return sum(map(lines, block.blocks))
        if isinstance(block, Figure | Table):
            return _SKETCH
        return int(not isinstance(block, Heading) and not (isinstance(block, Line) and block.boxed))

    fewest, most = _ROOM
    return Room(min(most, max(fewest, 2 + sum(map(lines, sheet.body)))))


def _chapter_numbers(chapters: Sequence[tuple[str, Sequence[Sheet]]]) -> list[str]:
    """Problems 4-1 and 4-2 make chapter 4, if every chapter's ids agree like that. Otherwise count from 1."""
    counted = list(accumulate(bool(title) for title, _ in chapters))
    named = {}
    for at, (title, sheets) in enumerate(chapters):
        if title and sheets:
            leads = {int(lead[1]) if (lead := _SECTION.match(sheet.id)) else 0 for sheet in sheets}
            named[at] = leads.pop() if len(leads) == 1 else 0
    if not all(a < b for a, b in pairwise([0, *named.values()])):
        named = {}
    return [str(named.get(at, int(counted[at]))) if title else "" for at, (title, _) in enumerate(chapters)]


def _cut(sheet: Sheet, settings: Settings) -> Sheet:
    """Keep only what an edition prints, so that no template can give an answer away."""
    if settings.edition == "questions":
        return replace(sheet, body=(_room(sheet),), key=())
    if settings.edition == "answers":
        return replace(sheet, statement=(), givens=(), find=(), body=sheet.key, key=())
    return replace(sheet, key=())


def compose(
    chapters: Sequence[tuple[str, Sequence[Sheet]]],
    settings: Settings,
    *,
    book: bool = False,
    homework: bool = False,
    whole: bool = True,
) -> Document:
    """Make a document of titled chapters. Unless it is the `whole` manual, it may cite what it does not hold."""
    numbering = _Numbering(settings, whole)
    numbered = [
        (title, [numbering.numbered(sheet, number) for sheet in sheets], number)
        for (title, sheets), number in zip(chapters, _chapter_numbers(chapters), strict=True)
    ]
    finished = []
    for title, sheets, number in numbered:
        cut = [_cut(numbering.cited(sheet), settings) for sheet in sheets]
        if cut := [sheet for sheet in cut if sheet.body or settings.edition != "answers"]:
            finished.append(Chapter(title, tuple(cut), number))
    if settings.edition == "answers" and sum(len(chapter.sheets) for chapter in finished) <= _SHORT_KEY:
        book = False
    return Document(settings, tuple(finished), book, homework and settings.edition == "solutions")
