"""The review page: one file, which needs no network, in which to follow symbols, tick lines and comment."""

from __future__ import annotations

import hashlib
import linecache
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec import Struct, field

from calcsheet.audit.findings import WORST_FIRST, Finding
from calcsheet.audit.report import Report
from calcsheet.model.expression import Symbol
from calcsheet.notation.mathml import to_mathml
from calcsheet.notation.sheet import Spans
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.text import to_text
from calcsheet.notation.tree import Node
from calcsheet.publish.html import HTML
from calcsheet.publish.templating import Language, Verbatim, render

if TYPE_CHECKING:
    from calcsheet.audit.problems.changes import Change

_HTML = Language(
    "review",
    escape,
    filters={
        **{name: HTML.filters[name] for name in ("prose", "wrapping", "font_faces")},
        "maths": lambda node: Verbatim(to_mathml(node)),
        "plain": to_text,
        "basename": lambda file: Path(file).name,
    },
)


class Use(Struct, frozen=True):
    """A line that another reads, and the symbol by which it does. A branch's condition has no symbol."""

    index: int
    symbol: Node | None


class Item(Struct):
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
    def state(self) -> str:
        """The worst verdict on it, or else its kind."""
        own = self.finding
        alarms = [
            each.verdict for each in (own, *self.remarks) if each.numeric and each.verdict in WORST_FIRST[:2]
        ]
        if alarms:
            return min(alarms, key=WORST_FIRST.index)
        return own.kind if own.kind in ("given", "answer") else own.verdict if own.numeric else "formula"


class Section(Struct):
    """One problem, or the part of a file that is in none. Its notes are kept in the browser under `store`."""

    name: str
    file: str
    store: str
    statement: Spans = ()
    items: list[Item] = field(default_factory=list)

    def count(self, *states: str) -> int:
        return sum(item.state in states for item in self.items)


def _digest(*words: object) -> str:
    return hashlib.sha256(repr(words).encode(errors="replace")).hexdigest()[:16]


def _spelt(name: str) -> Node | None:
    """Give the look of a symbol that the audit of a document has spelt out, as in f′_c."""
    return symbol_node(Symbol(name.replace("′", "_prime"))) if name else None


def _item(index: int, findings: Sequence[Finding], turns: Counter[object]) -> Item:
    finding = findings[index]
    uses = [Use(at, findings[at].symbol or _spelt(name)) for name, at in finding.uses if at < index]
    is_ours = finding.problem_file and finding.node
    code = linecache.getline(finding.file, finding.line).strip() if is_ours else finding.source
    look = to_text(finding.node) if finding.node else finding.source + re.sub(r"\d+", "", finding.message)
    content = (finding.problem, finding.kind, " ".join(look.split()))
    slot = (finding.problem, finding.kind, finding.within, finding.defines)
    # The same line may come twice in one file, and each has its own notes.
    file = _home(finding)[0]
    turns.update(((file, content), (file, slot)))
    return Item(
        index,
        finding,
        finding.symbol or _spelt(finding.defines),
        uses,
        code,
        _digest(content, turns[file, content]),
        _digest(slot, turns[file, slot]) if finding.defines else "",
    )


def _sections(findings: Sequence[Finding]) -> Iterator[Section]:
    items: dict[int, Item] = {}
    turns: Counter[object] = Counter()
    for (file, name), run in groupby(enumerate(findings), lambda pair: _home(pair[1])):
        section = Section(name, file, _digest(str(Path(file).resolve())))
        for index, finding in run:
            if finding.kind == "statement":
                section.statement = finding.prose
            elif finding.about in items:
                items[finding.about].remarks.append(finding)
            else:
                items[index] = _item(index, findings, turns)
                section.items.append(items[index])
        yield section


def _home(finding: Finding) -> tuple[str, str]:
    return finding.problem_file or finding.file, finding.problem


def review_page(report: Report, title: str = "") -> str:
    sections = list(_sections(report.findings))
    unplaced: list[Change] = [change for change in report.changes or () if change.index is None]
    return render(
        "review/page.html", _HTML, None, report=report, title=title, sections=sections, unplaced=unplaced
    )
