"""The passages of Markdown and its kin (Quarto, R Markdown, MyST), of plain text, and of notebooks."""

import json
import re
from collections.abc import Iterator

from msgspec.structs import replace

from calcsheet.audit.sources.definitions import DEFINITION, Macros
from calcsheet.audit.sources.passages import (
    ENVIRONMENT,
    PART,
    PROBLEM,
    Formula,
    Gap,
    Lines,
    Passage,
    Prose,
    Title,
)
from calcsheet.errors import InputError, Place
from calcsheet.notation.prose import CODE_SPAN, INLINE_MATHS

_SAME_PARAGRAPH = r"[^\\\n]|\n(?![ \t]*\n)"
_MARK = re.compile(
    rf"""^[ \t>]*(?P<fence>`{{3,}}+|~{{3,}}+)[ ]?(?P<info>[^`\n]*)$
    |(?P<comment><!--)
    |(?:\$|\{{math\}})`(?P<quoted>[^`\n]+)`\$?
    |(?P<code>{CODE_SPAN})
    |(?P<definition>{DEFINITION})
    |\$\$(?P<display>(?:\\.|[^$\\\n]|\$(?!\$)|\n(?![ \t]*\n\#))++)\$\$
    |(?P<unclosed>\$\$)
    |\\\\?\[(?P<bracketed>(?:{_SAME_PARAGRAPH}|\\[^\[\]])*+)\\\]
    |\\\\?\((?P<round>(?:{_SAME_PARAGRAPH}|\\[^()])*+)\\\)
    |{ENVIRONMENT}
    |\\.|{INLINE_MATHS}
    |^[ ]{{0,3}}(?P<hashes>\#{{1,6}})[ \t]+(?=(?P<heading>[^\n]*))
    |^(?=(?P<underlined>\w[^\n$]{{0,100}})\n(?P<rule>===+|---+)[ ]*$)
    |(?:^[ \t>*_-]*+|(?<=\s)(?<!=\s)(?<!=\$\s)\*\*)(?=(?P<opening>[\w(][^\n]{{0,80}}))""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_PARAGRAPH_END = re.compile(r"\n[ \t]*(?:\n|\#)|\$\$")
_OPENS = re.compile(r"[ \t]*\n?[^\n$]{0,300}=[^\n$]{0,300}\n?\$\$")
# MyST fences that hold prose; any other fence holds code.
_DIRECTIVE = re.compile(r"\{(?!code|r\b|python|julia|ojs|raw|eval|mermaid|dot|bash|sql|tikz|=)[a-z][\w:-]*\}")


def markdown_passages(text: str, file: str, macros: Macros) -> Iterator[Passage]:
    line = Lines(text)
    at = done = 0
    directives: list[str] = []
    while found := _MARK.search(text, at):
        at = max(found.end(), found.start() + 1)
        if found["opening"] is not None:
            if not (PROBLEM.match(found["opening"]) or PART.match(found["opening"])):
                continue
        elif found.lastgroup is None:
            continue
        yield Prose(text[done : found.start()], file, line(done))
        done = found.end()
        if title := found["heading"] or found["underlined"] or found["opening"]:
            level = len(found["hashes"] or "") or (1 + (found["rule"][0] == "-") if found["rule"] else 0)
            yield Title(title, level)
        elif fence := found["fence"]:
            info = found["info"].strip()
            if not info and directives and directives[-1] == fence:
                directives.pop()
            elif _DIRECTIVE.match(info) and not info.startswith("{math}"):
                directives.append(fence)
                if re.match(r"\{(exercise|prf:example)", info):
                    yield Title("Exercise")
            else:
                closing = re.compile(rf"^[ \t>]*{fence}[`~]*[ \t]*$", re.MULTILINE).search(text, at)
                if info.startswith(("math", "{math}")):
                    body = text[at : closing.start() if closing else len(text)]
                    body = _unquoted(re.sub(r"(?m)^[ \t]*:\w+:.*", "", body), text, found.start("fence"))
                    yield Formula(body, file, line(at), True)
                at = done = closing.end() if closing else len(text)
        elif found["comment"]:
            at = done = end + 3 if (end := text.find("-->", at)) >= 0 else len(text)
        elif found["definition"]:
            at = done = macros.learn(text, found.start())
        elif found["unclosed"] or (found["display"] and _runs_on(found)):
            start = found.start() + 2
            stop = _PARAGRAPH_END.search(text, start)
            body = text[start : stop.start() if stop else len(text)]
            at = done = start
            if "=" in body and "$" not in body:
                at = done = start + len(body)
                yield Gap("this $$ is never closed", "$$" + body, file, line(start), broken=True)
                yield Formula(body, file, line(start), True)
        elif shown := found["display"] or found["bracketed"] or found["environment"]:
            yield Formula(_unquoted(shown, text, found.start()), file, line(found.start()), True)
        elif inline := found["inline"] or found["round"] or found["quoted"]:
            yield Formula(inline, file, line(found.start()))
    yield Prose(text[done:], file, line(done))


def _runs_on(found: re.Match[str]) -> bool:
    """Say whether a display has run past its paragraph into prose, or up to the $$ that opens the next."""
    first, *later = re.split(r"\n[ \t]*\n", found["display"].lstrip(), maxsplit=1)
    if not later or not first.strip():
        return False
    rest = re.sub(r"\\[A-Za-z]+(?:\{[^{}]*\})?|\\.|%.*", "0", later[0])
    opens = not later[0].rpartition("\n\n")[2].strip() and _OPENS.match(found.string, found.end())
    return bool(opens or re.search(r"\$|[A-Za-z]{3} [A-Za-z]{2,} [A-Za-z]|[a-z]{3}[.:]\s*$", rest))


def _unquoted(display: str, text: str, at: int) -> str:
    """Take the > from each line of a display that stands in a quotation."""
    lead = text[max(0, at - 40) : at].rpartition("\n")[2]
    depth = lead[: len(lead) - len(lead.lstrip(" \t>*-0123456789."))].count(">")
    return re.sub(rf"\n(?:[ \t]*>){{1,{depth}}}", "\n", display) if depth else display


def notebook_passages(text: str, file: str, macros: Macros) -> Iterator[Passage]:
    """Read the text cells. Lines are those of the .ipynb file, where an editor can go to them."""
    try:
        cells = [cell for cell in json.loads(text)["cells"] if "source" in cell]
        sources = [
            (cell["cell_type"], "".join(cell["source"]), isinstance(cell["source"], list)) for cell in cells
        ]
    except (ValueError, KeyError, TypeError, RecursionError) as fault:
        place = Place(file, getattr(fault, "lineno", 0))
        raise InputError("is not a Jupyter notebook of format 4", place=place) from None
    line = Lines(text)
    starts = list(re.finditer(r'(?<!\\)"source"\s*:\s*\[?\s*', text))
    for index, (kind, source, listed) in enumerate(sources):
        start = starts[index] if len(starts) == len(sources) else None
        first = line(start.end()) if start else 1
        spread = bool(listed and start and "\n" in start[0])
        if kind == "markdown":
            for passage in markdown_passages(source.replace("\r\n", "\n"), file, macros):
                if not isinstance(passage, Title):
                    passage = replace(passage, line=first + (passage.line - 1) * spread)
                if isinstance(passage, Formula) and not spread:
                    passage = replace(passage, latex=re.sub(r"(?<!\\)%.*|\n", " ", passage.latex))
                yield passage
