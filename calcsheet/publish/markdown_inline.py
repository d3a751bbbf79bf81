"""Write text and maths so that a Markdown reader leaves them as they are.

GitHub reads Markdown first and maths afterwards, so between dollars it drops the backslash from \\, and \\{
and takes a pair of underscores for emphasis. Maths is therefore respelt with macros that mean the same. Where
there is none, as for \\%, it goes in GitHub's code-like form, which is left alone.
"""

import re
from collections.abc import Sequence
from urllib.parse import quote

from calcsheet.notation.latex import to_latex
from calcsheet.notation.sheet import Break, Maths, Run, Spans
from calcsheet.publish.flowing import link_target, with_plain_amounts

_MARKUP = re.compile(r"[\\`*_{}\[\]<>#|~&$]|!$")
_OPENS_BLOCK = re.compile(r"^([-+=]|\d+(?=[.)](?!\S)))(.?)", re.MULTILINE)
_RESPELT = {
    r"\,": r"\thinspace ",
    r"\;": r"\hspace{0.278em}",
    r"\{": r"\lbrace ",
    r"\}": r"\rbrace ",
    r"\|": r"\Vert ",
    "\\\\": r"\cr ",
    "|": r"\vert ",
    "*": r"\ast ",
    "<": r"\lt ",
    "](": "] (",
    "_": "_ ",
}
_TOKEN = re.compile(r"\\text\{[^{}]*\}|\\\\\[|\\.|[|*<]|\]\(|(?<![A-Za-z0-9])_")
_STILL_MARKUP = re.compile(r"\\[!-/:-@\[-`{-~]|[*`<]|\]\(")


def escape(text: str) -> str:
    text = _MARKUP.sub(lambda mark: "\\" + mark[0], re.sub(r"[\r\n]+", " ", text))
    return _prices(text) if text.count("$") > 1 else text


def inline(spans: Spans, github: bool, *, cell: bool = False) -> str:
    """Print a paragraph, or the cell of a table."""
    spans = tuple(span for span in with_plain_amounts(spans) if not (isinstance(span, Run) and not span.text))
    has_maths = any(isinstance(span, Maths) for span in spans)
    dollars = sum(span.text.count("$") for span in spans if isinstance(span, Run))
    text = ""
    for before, span, after in zip((None, *spans), spans, (*spans[1:], None), strict=False):
        match span:
            case Run():
                apart = all(
                    not isinstance(other, Run | Maths) or (isinstance(other, Run) and _is_gap(other, end))
                    for other, end in ((before, -1), (after, 0))
                )
                piece = _run(span, apart, cell)
                if not span.code and span.text.count("$") == 1 and (has_maths or dollars > 1):
                    piece = _prices(piece)
            case Maths(node):
                piece = _inline_maths(to_latex(node), github)
            case Break() if after is not None:
                piece = "<br>" if cell else "  \n"
            case _:
                piece = ""
        # A dollar that touches a letter, a digit or another dollar is not taken for maths.
        meets_maths = isinstance(span, Maths) or isinstance(before, Maths)
        if meets_maths and text and piece and re.fullmatch(r"[\w$]\$|\$[\w$]", text[-1] + piece[0]):
            text += "<!-- -->"
        text += piece
    text = re.sub(r"^[ \t]+", "", text.strip(), flags=re.MULTILINE)
    return (
        text
        if cell
        else _OPENS_BLOCK.sub(lambda m: f"{m[1]}\\{m[2]}" if m[1].isdigit() else f"\\{m[0]}", text)
    )


def display_maths(lines: Sequence[str], github: bool, quoted: bool) -> str:
    latex = "\n".join(_respelt(line) for line in lines)
    if github and _STILL_MARKUP.search(latex):
        return f"```math\n{latex}\n```"
    if quoted:
        # Jupyter takes the maths out first, and would take a quotation's > signs with it.
        return "$$" + latex.replace("\n", " ") + "$$"
    # An empty group keeps a first sign from opening a list or a quote.
    return f"$$\n{'{}' if re.match('[-+>=#](?: |$)|>|$', latex) else ''}{latex}\n$$"


def _inline_maths(latex: str, github: bool) -> str:
    latex = _respelt(latex)
    if not latex:
        return ""
    return f"$`{latex}`$" if github and _STILL_MARKUP.search(latex) else f"${latex}$"


def _respelt(latex: str) -> str:
    return _TOKEN.sub(lambda token: _RESPELT.get(token[0], token[0]), latex.replace("\n", " ")).strip()


def _prices(text: str) -> str:
    """Maths is looked for after the escapes are gone, so only an element keeps two dollars from pairing."""
    return text.replace(r"\$", r"<span>\$</span>")


def _is_gap(run: Run, end: int) -> bool:
    return not (run.bold or run.italic or run.code or run.link) and run.text[end] in " ,.;:()\N{EM SPACE}"


def _run(run: Run, apart: bool, cell: bool) -> str:
    """Asterisks work only at the edges of words, so emphasis that touches its neighbours is HTML."""
    core = run.text.strip()
    if run.code:
        ticks = "`" * (1 + max(map(len, re.findall("`+", run.text)), default=0))
        code = run.text.replace("\n", " ").replace("|", "\\|" if cell else "|")
        pad = " " if core and (core != run.text or "`" in code) else ""
        lead, text, tail = "", f"{ticks}{pad}{code}{pad}{ticks}", ""
    elif core:
        lead, _, tail = re.sub(r"[\r\n]", " ", run.text).partition(re.sub(r"[\r\n]", " ", core))
        text = escape(core)
    else:
        return re.sub(r"[\r\n]", " ", run.text)
    for wanted, stars, tag in ((run.italic, "*", "em"), (run.bold, "**", "strong")):
        if wanted:
            text = f"{stars}{text}{stars}" if apart else f"<{tag}>{text}</{tag}>"
    if run.link and (target := link_target(run.link)):
        text = f"[{text}]({quote(target, safe='%/:?#&=@+,;~')})"
    return lead + text + tail
