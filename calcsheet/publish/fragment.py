"""A sheet as plain LaTeX, to paste into any document that loads amsmath, or to give to KaTeX or MathJax.

This is the fast path, so it uses no template, and measures only a line whose source is long.
"""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from calcsheet.model.settings import Settings, Words
from calcsheet.notation import sheet as blocks
from calcsheet.notation.latex import escape_text, to_latex
from calcsheet.notation.sheet import Block, Cases, Line, Member, Run, Sheet, Span
from calcsheet.notation.tree import Op, Row, Text
from calcsheet.publish.breaking import flowed
from calcsheet.publish.widths import text_width, width

# In ems: the room after a short symbol in the article class, and about what a character of LaTeX prints as.
_ROOM = 30
_CHARACTER = 0.25

# Some LaTeX, and its width.
_Piece = tuple[str, float]


def fragment(sheet: Sheet, settings: Settings) -> str:
    """Give the statement, the givens and the working, with no preamble and no macros of our own."""
    words = settings.words
    head = " ".join(filter(None, (words.problem, sheet.id))) + (f": {sheet.title}" if sheet.title else "")
    parts = [rf"\textbf{{{escape_text(head)}}}", *_blocks(sheet.statement, words)]
    if sheet.givens:
        givens = [_given(line, words) for line in sheet.givens]
        parts.append(f"{escape_text(words.given)}: {', '.join(givens)}")
    parts += _blocks(sheet.body, words)
    # A display belongs to the paragraph before it; a blank line there would add an empty one.
    return "\n\n".join(parts).replace("\n\n\\begin{align*}", "\n\\begin{align*}") + "\n"


def _given(line: Line, words: Words) -> str:
    maths = " ".join([_member(member, words) for member in line.members])
    return f"${maths}$ ({escape_text(line.note)})" if line.note else f"${maths}$"


def styled(run: Run, text: str, italic: str = "textit") -> str:
    """Put a run's faces round its escaped text."""
    for wanted, macro in ((run.code, "texttt"), (run.bold, "textbf"), (run.italic, italic)):
        if wanted:
            text = rf"\{macro}{{{text}}}"
    return text


def _spans(spans: Iterable[Span]) -> str:
    return "".join(map(_span, spans))


def _span(span: Span) -> str:
    if isinstance(span, Run):
        return styled(span, escape_text(span.text))
    if isinstance(span, blocks.Maths):
        return f"${to_latex(span.node) or '{}'}$"
    return "\n\n" if isinstance(span, blocks.Break) else escape_text(f"[@{span.label}]")


def _blocks(source: Sequence[Block], words: Words) -> list[str]:
    parts: list[str] = []
    rows: list[str] = []
    for block in (*source, None):
        if isinstance(block, Line):
            rows.append(_line(block, words))
            continue
        if rows:
            parts.append("\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}")
            rows = []
        if block is not None:
            parts.append(_block(block, words))
    return [part for part in parts if part]


def _block(block: Block, words: Words) -> str:
    match block:
        case blocks.Paragraph(spans):
            return _spans(spans)
        case blocks.Heading(_, mark, spans):
            return (
                rf"\textbf{{{escape_text(mark)}}} {_spans(spans)}" if mark else rf"\textbf{{{_spans(spans)}}}"
            )
        case blocks.Display(node):
            return rf"\[ {to_latex(node)} \]"
        case blocks.Inset(inside):
            return "\n\n".join(_blocks(inside, words))
        case blocks.Items(items, start):
            marks = (r"$\bullet$" if start is None else f"{start + n}." for n in range(len(items)))
            bodies = ("\n\n".join(_blocks(item, words)) for item in items)
            return "\n\n".join(map("{} {}".format, marks, bodies))
        case blocks.Code(text):
            lines = (escape_text(line).replace(" ", "~") for line in text.splitlines())
            return "\n\n".join(rf"\texttt{{{line}}}" for line in lines)
        case blocks.Table():
            return _table(block)
        case blocks.Figure(_, caption, _, number):
            return rf"\fbox{{{escape_text(number or words.figure)}}} {_spans(caption)}"
    return ""


def _table(table: blocks.Table) -> str:
    def cell(spans: Iterable[Span]) -> str:
        nodes = (Text(s.text) if isinstance(s, Run) else getattr(s, "node", Text(" ")) for s in spans)
        return f"{{{to_latex(Row(tuple(nodes)))}}}"

    head, *rows = (" & ".join(map(cell, cells)) + " \\\\\n" for cells in (table.head, *table.rows))
    caption = f"{escape_text(table.number)} {_spans(table.caption)}".strip()
    columns = "".join(side[0] for side in table.align)
    body = "\\hline\n".join(["", *([head] if table.head else []), "".join(rows), ""])
    return f"{caption}\n\\[ \\begin{{array}}{{{columns}}}\n{body}\\end{{array}} \\]".lstrip()


def _member(member: Member, words: Words) -> str:
    relation = member.relation
    if relation:
        relation = (
            "= " if relation == "=" else r",\quad " if relation == "," else f"{to_latex(Op(relation))} "
        )
    if type(member.maths) is not Cases:
        return relation + to_latex(member.maths)
    cases = (_rows(case, _pieces(case, words, _ROOM - 5), words, _ROOM - 5) for case in member.maths.lines)
    body = " \\\\\n    ".join("& " + r" \\ & \quad ".join(rows) for rows in cases)
    function = member.maths.function and f"\\{member.maths.function}"
    return f"{relation}{function}\\left\\{{\\begin{{aligned}}\n    {body}\n  \\end{{aligned}}\\right."


def _pieces(line: Line, words: Words, room: float) -> list[_Piece]:
    """Give each member with its relation; one that is too long for a row comes as several pieces."""
    texts = [_member(member, words) for member in line.members]
    if _CHARACTER * sum(map(len, texts)) < 0.75 * room and not (line.verdict or line.note):
        return [(text, 0) for text in texts]
    pieces: list[_Piece] = []
    in_clause = False
    for member, text in zip(line.members, texts, strict=True):
        (text, wide), *rest = _split(member, text, words, room)
        # Keep "≥ b = 2" together, since a row that began "= 2" would seem to be about the first symbol.
        if member.relation != "=":
            in_clause = bool(pieces)
        elif in_clause and pieces[-1][1] + wide <= room:
            earlier, used = pieces.pop()
            text, wide = f"{earlier} {text}", used + wide
        elif in_clause:
            text, wide = rf"\qquad {text}", wide + 2
        pieces += [(text, wide), *rest]
    return pieces


def _split(member: Member, text: str, words: Words, room: float) -> list[_Piece]:
    if isinstance(member.maths, Cases):
        return [(text, room - 4)]
    if (wide := width(member.maths, False) + 1.4 * bool(member.relation)) <= room:
        return [(text, wide)]
    first, *rest = flowed(member.maths, room - 2, False)
    texts = (_member(replace(member, maths=first), words), *(rf"\quad {to_latex(node)}" for node in rest))
    return [(each, room) for each in texts]


def _rows(line: Line, pieces: Sequence[_Piece], words: Words, room: float) -> list[str]:
    """Fill rows with the pieces, and then the line's verdict and note."""
    if not (line.verdict or line.note) and sum([wide for _, wide in pieces]) <= room:
        return [" ".join([text for text, _ in pieces])]
    remarks = [
        f"({remark})" for remark in (line.verdict and getattr(words, line.verdict), line.note) if remark
    ]
    rows, used = [""], 0.0
    for text, wide in (
        *pieces,
        *((rf"\quad {to_latex(Text(r))}", 1 + text_width(r, False)) for r in remarks),
    ):
        if used > 4 and used + wide > room:
            rows.append(text)
            used = wide
        else:
            rows[-1] = f"{rows[-1]} {text}" if rows[-1] else text
            used += wide
    return rows


def _line(line: Line, words: Words) -> str:
    pieces = _pieces(line, words, _ROOM)
    if line.boxed and pieces:
        texts, widths = zip(*pieces, strict=True)
        if sum(widths) < _ROOM:
            pieces = [(rf"\boxed{{{' '.join(texts)}}}", sum(widths) + 1)]
        else:
            pieces[-1] = (rf"\boxed{{{{}} {texts[-1]}}}", widths[-1] + 1)
    # Rows line up at the first relation, unless what comes before it would push them all aside.
    first = line.members[0].maths if len(pieces) > 1 else None
    short = first is not None and type(first) is not Cases and width(first, False) < 4
    head = pieces.pop(0)[0] + " " if short else ""
    tag = line.number and rf" \tag*{{{escape_text(line.number)}}}"
    return f"{head}&" + " \\\\\n  &".join(_rows(line, pieces, words, _ROOM)) + tag
