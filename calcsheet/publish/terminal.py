"""Print a document as plain text, for `calcsheet show` and `str(solution)`."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len, set_cell_size

from calcsheet.model.settings import Settings
from calcsheet.notation.sheet import (
    Block,
    Break,
    Cases,
    Code,
    Display,
    Figure,
    Heading,
    Inset,
    Items,
    Line,
    Maths,
    Paragraph,
    Room,
    Run,
    Sheet,
    Spans,
    Table,
)
from calcsheet.notation.text import to_text
from calcsheet.publish.document import Document
from calcsheet.publish.flowing import links

_INDENT = "    "
_LONGEST_SYMBOL = 12
_TIE = "\N{NO-BREAK SPACE}"
# A terminal would obey these rather than show them.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def terminal_text(document: Document, width: int = 100) -> str:
    parts = []
    for chapter in document.chapters:
        if document.book and chapter.title:
            title = f"{chapter.number} {chapter.title}".strip()
            parts.append(f"{title}\n{'═' * min(width, cell_len(title))}")
        parts += ("\n".join(_sheet(sheet, document.settings, width)) for sheet in chapter.sheets)
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", "\n\n".join(parts))


def spans_text(spans: Spans) -> str:
    """Give prose as plain text."""
    pieces = []
    for span in spans:
        match span:
            case Run(text):
                pieces.append(text)
            case Maths(node):
                pieces.append(to_text(node))
            case Break():
                pieces.append("\n")
    return "".join(pieces)


def _sheet(sheet: Sheet, settings: Settings, width: int) -> Iterator[str]:
    title = "  ".join(filter(None, (sheet.id and f"{settings.words.problem} {sheet.id}", sheet.title)))
    if title:
        yield from (title, "─" * min(width, cell_len(title)))
    statement, body = (list(_blocks(blocks, settings, width)) for blocks in (sheet.statement, sheet.body))
    for index, lines in enumerate(filter(None, (statement, _given_and_find(sheet, settings, width), body))):
        yield from ["", *lines] if index else lines


def _given_and_find(sheet: Sheet, settings: Settings, width: int) -> list[str]:
    given, find = (f"{word}:  " for word in (settings.words.given, settings.words.find))
    indent = max(map(cell_len, (given, find)))
    rows: list[str] = []
    open_ended = False
    for line in sheet.givens:
        first, *rest = _line(line, settings, width - indent)
        short = not (rest or line.note)
        if short and open_ended and indent + cell_len(rows[-1] + _INDENT + first) <= width:
            rows[-1] += _INDENT + first
        else:
            rows += [first, *rest]
        open_ended = short
    wanted = _wrapped(", ".join(map(to_text, sheet.find)), width - indent) if sheet.find else []
    led = ((given, rows), (find, wanted))
    return [text for word, lines in led if lines for text in _hung(set_cell_size(word, indent), lines)]


def _blocks(blocks: Sequence[Block], settings: Settings, width: int) -> Iterator[str]:
    width = max(width, 24)
    for before, block in zip((None, *blocks), blocks, strict=False):
        set_off = isinstance(block, Paragraph | Heading | Table | Figure) or isinstance(
            before, Table | Figure
        )
        if before and set_off and not isinstance(before, Heading):
            yield ""
        yield from _block(block, settings, width)


def _block(block: Block, settings: Settings, width: int) -> Iterable[str]:
    match block:
        case Line():
            return _indented(_line(block, settings, width - len(_INDENT)))
        case Paragraph(spans):
            return _prose(spans, width)
        case Display(node):
            return _indented(_wrapped(to_text(node), width - len(_INDENT)))
        case Items(items, start):
            marks = ["• " if start is None else f"{start + index}. " for index in range(len(items))]
            return [
                text
                for mark, item in zip(marks, items, strict=True)
                for text in _hung(mark, list(_blocks(item, settings, width - len(mark))))
            ]
        case Code(text):
            return _indented(text.splitlines())
        case Heading(_, mark, spans):
            return _prose((Run(mark and f"{mark} "), *spans), width)
        case Inset(blocks):
            return [f"  │ {text}".rstrip() for text in _blocks(blocks, settings, width - 4)]
        case Table():
            return _table(block, width)
        case Figure(subject, caption, _, number):
            from calcsheet.figures import description

            parts = _caption(number or settings.words.figure, caption), description(subject, settings)
            return _wrapped(f"[{': '.join(filter(None, parts))}]", width)
        case Room(lines):
            return [""] * min(lines, 2)


def _line(line: Line, settings: Settings, width: int) -> list[str]:
    """Fill lines with whole members, breaking inside one only when it is too long by itself."""
    lines = [""]
    hang = ""
    for member in links(line):
        relation = member.relation
        if relation == ",":
            lines[-1] += ", "
            relation = ""
        if relation and not hang:
            hang = " " * (cell_len(lines[0]) if cell_len(lines[0]) <= _LONGEST_SYMBOL else 1)
        if isinstance(member.maths, Cases):
            lead = " ".join(filter(None, (lines[-1], relation, member.maths.function)))
            cases = [_line(case, settings, width - cell_len(lead) - 3) for case in member.maths.lines]
            lines[-1:] = _hung(f"{lead} ".lstrip(), _braced([text for case in cases for text in case]))
            lines.append(hang)
            continue
        text = f"{relation} {to_text(member.maths)}".lstrip()
        if lines[-1].strip() and lines[-1] != hang and cell_len(lines[-1] + text) >= width:
            # A lone symbol keeps its first member beside it.
            lines += [hang] if len(lines) > 1 or cell_len(lines[0]) > len(hang) else []
        for index, term in enumerate(_terms(text)):
            if index and cell_len(lines[-1] + term) >= width:
                lines.append(f"{hang}  ")
            lines[-1] += f" {term}" if lines[-1] else term
    if len(lines) > 1 and not lines[-1].strip():
        lines.pop()
    remarks = (
        line.verdict and f"({getattr(settings.words, line.verdict)})",
        "◀" if line.boxed else "",
        line.number,
        line.note and f"[{line.note}]",
    )
    for remark in filter(None, remarks):
        if cell_len(f"{lines[-1]}   {remark}") > width:
            lines += (f"{hang}   {text}" for text in _wrapped(remark, width - len(hang) - 3))
        else:
            lines[-1] += f"   {remark}"
    return lines


def _terms(text: str) -> list[str]:
    for sign in "+−×":
        text = text.replace(f" {sign} ", f"\n{sign} ")
    return text.replace(", ", ",\n").split("\n")


def _braced(lines: list[str]) -> list[str]:
    marks = ["{"] if len(lines) == 1 else ["⎧", *"⎪" * (len(lines) - 2), "⎩"]
    return [f"{mark} {text}" for mark, text in zip(marks, lines, strict=False)]


def _table(table: Table, width: int) -> list[str]:
    """Wrap the words of the widest columns, as far as is needed and possible."""
    head, *rows = ([spans_text(cell) for cell in cells] for cells in (table.head, *table.rows))
    columns = [[cells[n] for cells in (head, *rows) if n < len(cells)] for n in range(len(table.align))]
    widths = [max(map(cell_len, column), default=0) for column in columns]
    least = [max(map(cell_len, " ".join(column).split()), default=1) for column in columns]
    for _ in range(len(_INDENT) + sum(widths) + 2 * (len(widths) - 1) - width):
        widest = max(range(len(widths)), key=lambda n: widths[n] - least[n])
        widths[widest] -= widths[widest] > least[widest]

    def padded(cells: list[str]) -> Iterator[str]:
        for texts in zip_longest(*map(_wrapped, cells, widths), fillvalue=""):
            yield "  ".join(map(_aligned, texts, widths, table.align)).rstrip()

    lines = [*padded(head), "  ".join("─" * room for room in widths)] if table.head else []
    lines += (text for cells in rows for text in padded(cells))
    caption = _caption(table.number, table.caption)
    return [*(_wrapped(caption, width) if caption else ()), *_indented(lines)]


def _aligned(text: str, room: int, align: str) -> str:
    spare = room - cell_len(text)
    before = {"left": 0, "center": spare // 2, "right": spare}[align]
    return " " * before + text + " " * (spare - before)


def _caption(number: str, caption: Spans) -> str:
    return ". ".join(filter(None, (number, spans_text(caption))))


def _prose(spans: Spans, width: int) -> list[str]:
    """Wrap prose, but not within a short piece of maths."""
    texts = ((spans_text((span,)), isinstance(span, Maths)) for span in spans)
    tied = "".join(
        text.replace(" ", _TIE) if maths and len(text) < width / 2 else text for text, maths in texts
    )
    return [line.replace(_TIE, " ") for line in _wrapped(tied, width)]


def _wrapped(text: str, width: int) -> list[str]:
    return [
        line
        for part in text.split("\n")
        for line in textwrap.wrap(part, max(width, 1), break_long_words=False, break_on_hyphens=False) or [""]
    ]


def _indented(lines: Iterable[str]) -> list[str]:
    return [_INDENT + text for text in lines]


def _hung(lead: str, lines: list[str]) -> list[str]:
    return [(" " * cell_len(lead) if index else lead) + text for index, text in enumerate(lines or [""])]
