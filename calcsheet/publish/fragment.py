"""A sheet as plain LaTeX, to paste into any document that loads amsmath.

This is the fast path, so it uses no template, and measures only what is plainly too long for one row.
"""

from collections.abc import Iterable, Sequence

from calcsheet.model.settings import Settings, Words
from calcsheet.notation import sheet as blocks
from calcsheet.notation.latex import escape_text, to_latex
from calcsheet.notation.sheet import Block, Cases, Line, Run, Sheet, Span
from calcsheet.notation.tree import Op, Text
from calcsheet.publish.breaking import flowed

# The text width of the article class in ems, and about how many characters of LaTeX fill it.
_EMS = 29
_CHARACTERS = 150
_FACES = (("code", "texttt"), ("bold", "textbf"), ("italic", "emph"))


def fragment(sheet: Sheet, settings: Settings) -> str:
    """Give the statement, the givens and the working, with no preamble and no macros of our own."""
    words = settings.words
    head = " ".join(filter(None, (words.problem, sheet.id))) + (f": {sheet.title}" if sheet.title else "")
    parts = [rf"\paragraph{{{escape_text(head)}}}", *_blocks(sheet.statement, words)]
    if sheet.givens:
        givens = (
            f"${' '.join(_members(line, words))}$" + (line.note and f" ({escape_text(line.note)})")
            for line in sheet.givens
        )
        parts.append(f"{escape_text(words.given)}: {', '.join(givens)}")
    parts += _blocks(sheet.body, words)
    # A display belongs to the paragraph before it; a blank line there would add an empty one.
    return "\n\n".join(parts).replace("\n\n\\begin{align*}", "\n\\begin{align*}") + "\n"


def styled(run: Run, text: str) -> str:
    """Put a run's faces round its escaped text."""
    for face, macro in _FACES:
        if getattr(run, face):
            text = rf"\{macro}{{{text}}}"
    return text


def _spans(spans: Iterable[Span]) -> str:
    return "".join(map(_span, spans))


def _span(span: Span) -> str:
    if isinstance(span, Run):
        return styled(span, escape_text(span.text))
    if isinstance(span, blocks.Maths):
        return f"${to_latex(span.node) or '{}'}$"
    return r"\mbox{}\newline " if isinstance(span, blocks.Break) else escape_text(f"[@{span.label}]")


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
        case blocks.Items(items, start) if items:
            marks = ("" if start is None else f"[{start + n}.]" for n in range(len(items)))
            bodies = ("\n\n".join(_blocks(item, words)) for item in items)
            rows = "".join(f"\\item{mark or '{}'} {body}\n" for mark, body in zip(marks, bodies, strict=True))
            return f"\\begin{{itemize}}\n{rows}\\end{{itemize}}"
        case blocks.Code(text):
            lines = (escape_text(line).replace(" ", "~") for line in text.splitlines())
            return "\\noindent" + "\\newline\n".join(rf"\texttt{{\mbox{{}}{line}}}" for line in lines)
        case blocks.Table():
            return _table(block)
        case blocks.Figure(_, caption, _, number):
            return rf"\fbox{{{escape_text(number or words.figure)}}} {_spans(caption)}"
        case blocks.Room(count):
            return rf"\vspace{{{count}\baselineskip}}"
    return ""


def _table(table: blocks.Table) -> str:
    head, *rows = (
        "{}" + " & ".join(map(_spans, cells)) + " \\\\\n" if cells else ""
        for cells in (table.head, *table.rows)
    )
    caption = f"{escape_text(table.number)} {_spans(table.caption)}".strip()
    return (
        f"\\begin{{center}}\n{caption}\\par\n\\begin{{tabular}}{{{''.join(side[0] for side in table.align)}}}\n"
        f"\\hline\n{head}\\hline\n{''.join(rows)}\\hline\n\\end{{tabular}}\n\\end{{center}}"
    )


def _members(line: Line, words: Words) -> list[str]:
    """Give each member with its relation; one that is too long for a row comes as several pieces."""
    pieces = []
    for member in line.members:
        relation = member.relation
        if relation:
            relation = (
                "= " if relation == "=" else r",\quad " if relation == "," else f"{to_latex(Op(relation))} "
            )
        if isinstance(member.maths, Cases):
            cases = r" \\ ".join(_case(case, words) for case in member.maths.lines)
            function = member.maths.function and f"\\{member.maths.function}"
            pieces.append(rf"{relation}{function}\left\{{\begin{{aligned}} {cases} \end{{aligned}}\right.")
            continue
        text = to_latex(member.maths)
        if len(text) > 1.6 * _CHARACTERS:
            first, *rest = map(to_latex, flowed(member.maths, _EMS, False))
            pieces += [relation + first, *(rf"\quad {piece}" for piece in rest)]
        else:
            pieces.append(relation + text)
    return pieces


def _filled(pieces: Sequence[str], room: int) -> list[str]:
    rows = [""]
    for piece in pieces:
        if len(rows[-1]) > 12 and (len(rows[-1]) + len(piece) > room or piece.startswith(r"\quad")):
            rows.append(piece)
        else:
            rows[-1] = f"{rows[-1]} {piece}" if rows[-1] else piece
    return rows


def _remarks(line: Line, words: Words) -> list[str]:
    remarks = (line.verdict and getattr(words, line.verdict), line.note)
    return [rf"\qquad {to_latex(Text(f'({remark})'))}" for remark in remarks if remark]


def _case(line: Line, words: Words) -> str:
    return "& " + r" \\ & \quad ".join(
        _filled(_members(line, words) + _remarks(line, words), _CHARACTERS - 30)
    )


def _line(line: Line, words: Words) -> str:
    pieces = _members(line, words)
    if line.boxed and pieces:
        whole = sum(map(len, pieces)) <= _CHARACTERS
        pieces = (
            [rf"\boxed{{{' '.join(pieces)}}}"] if whole else [*pieces[:-1], rf"\boxed{{{{}} {pieces[-1]}}}"]
        )
    # Rows line up at the first relation, unless what comes before it would push them all aside.
    head = pieces.pop(0) + " " if len(pieces) > 1 and len(pieces[0]) < 25 else ""
    if line.verdict or line.note:
        pieces += _remarks(line, words)
    tag = line.number and rf" \tag*{{{escape_text(line.number)}}}"
    return f"{head}&" + " \\\\\n  &".join(_filled(pieces, _CHARACTERS)) + tag
