"""The review page: one file, which needs no network, in which to follow symbols, tick lines and comment."""

from __future__ import annotations

import hashlib
import linecache
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from calcsheet.audit.findings import WORST_FIRST, Finding, Verdict
from calcsheet.audit.report import Report
from calcsheet.notation.mathml import to_mathml
from calcsheet.notation.text import to_text
from calcsheet.notation.tree import Node, Script, Sym, Text, row
from calcsheet.publish.templating import Language, Verbatim, render
from calcsheet.publish.webfonts import font_faces
from calcsheet.publish.wrapping import wrapping

if TYPE_CHECKING:
    from calcsheet.audit.problems.changes import Change

_HTML = Language(
    "review",
    escape,
    filters={
        "maths": lambda node: Verbatim(to_mathml(node)),
        "wrapping": lambda node: Verbatim(wrapping(node)),
        "plain": to_text,
        "basename": lambda file: Path(file).name,
        "font_faces": lambda page: Verbatim(font_faces(page, handwritten=False)),
    },
)


@dataclass(frozen=True, slots=True)
class Use:
    """A line that another reads, and the symbol by which it does. A branch's condition has no symbol."""

    index: int
    symbol: Node | None


@dataclass(slots=True)
class Item:
    """One line of the page, with the remarks about it.

    A reviewer's notes are filed under `content`, which an edit elsewhere leaves alone. When the line itself
    is edited, they find it again by its `slot`: its problem and what it defines.
    """

    index: int
    finding: Finding
    symbol: Node | None
    uses: list[Use]
    code: str
    content: str
    slot: str
    remarks: list[Finding] = field(default_factory=list)

    @property
    def state(self) -> Verdict | str:
        """The worst verdict on it, or else its kind."""
        own = self.finding
        alarms = [
            each.verdict for each in (own, *self.remarks) if each.numeric and each.verdict in WORST_FIRST[:2]
        ]
        if alarms:
            return min(alarms, key=WORST_FIRST.index)
        return own.kind if own.kind in ("given", "answer") else own.verdict if own.numeric else "formula"


@dataclass(slots=True)
class Section:
    """One problem, or the part of a file that is in none. Its notes are kept in the browser under `store`."""

    name: str
    file: str
    store: str
    statement: str = ""
    items: list[Item] = field(default_factory=list)

    def count(self, *states: str) -> int:
        return sum(item.state in states for item in self.items)


def _digest(*words: object) -> str:
    return hashlib.sha256(repr(words).encode(errors="replace")).hexdigest()[:16]


def _spelt(name: str) -> Node | None:
    """Give the look of a symbol that the audit of a document has spelt out, as in f′_c."""
    stem, _, subscript = name.partition("_")
    letters = stem.replace("′", "")
    if not letters:
        return None
    *first, last = map(Sym, letters) if len(letters) <= 2 else [Sym(letters, upright=True)]
    primes = name.count("′")
    below = Text(subscript.replace("′", "")) if subscript else None
    return row(*first, Script(last, below, primes=primes) if below or primes else last)


def _item(index: int, findings: Sequence[Finding], turns: Counter[object]) -> Item:
    finding = findings[index]
    uses = [Use(at, findings[at].symbol or _spelt(name)) for name, at in finding.uses if at < index]
    is_ours = finding.file.endswith(".py") and finding.kind in ("equation", "given", "answer")
    code = linecache.getline(finding.file, finding.line).strip() if is_ours else finding.source
    look = to_text(finding.node) if finding.node else finding.source + re.sub(r"\d+", "", finding.message)
    content = (finding.problem, finding.kind, " ".join(look.split()))
    slot = (finding.problem, finding.kind, finding.within, finding.defines)
    turns.update((content, slot))
    return Item(
        index,
        finding,
        finding.symbol or _spelt(finding.defines),
        uses,
        code,
        _digest(content, turns[content]),
        _digest(slot, turns[slot]) if finding.defines else "",
    )


def _sections(findings: Sequence[Finding]) -> Iterator[Section]:
    section: Section | None = None
    items: dict[int, Item] = {}
    turns: Counter[object] = Counter()
    for index, finding in enumerate(findings):
        if finding.about in items:
            items[finding.about].remarks.append(finding)
            continue
        # A problem of ours may call a procedure from another file.
        moved = (
            section
            and finding.file != section.file
            and not (finding.problem and finding.file.endswith(".py"))
        )
        if section is None or moved or finding.problem != section.name:
            if section:
                yield section
            if section and section.file != finding.file:
                turns = Counter()
            section = Section(finding.problem, finding.file, _digest(str(Path(finding.file).resolve())))
        if finding.kind == "statement":
            section.statement = finding.source
        else:
            items[index] = _item(index, findings, turns)
            section.items.append(items[index])
    if section:
        yield section


def review_page(report: Report, title: str = "") -> str:
    sections = list(_sections(report.findings))
    unplaced: list[Change] = [change for change in report.changes or () if change.index is None]
    return render(
        "review/page.html", _HTML, None, report=report, title=title, sections=sections, unplaced=unplaced
    )
