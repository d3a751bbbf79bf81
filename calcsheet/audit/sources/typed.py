"""Arithmetic typed straight into prose, such as 1.08*560 = 605 psi, and units typed after the maths."""

import re
from collections.abc import Iterator

from calcsheet.audit.arithmetic.functions import FUNCTIONS
from calcsheet.audit.arithmetic.measures import is_common

_RAISED = r"(?:\^-?[0-9]|[⁻]?[¹²³⁴]|<sup>-?[0-9]</sup>)"
_WORD = r"(?:°[CF]?|\\?%|[A-Za-zµμΩ]{1,8}(?![\w']))"
_UNIT = re.compile(
    rf"[ ~\u00a0]?(?:\\[, ])?(?P<unit>{_WORD}(?:(?<=in)\.)?{_RAISED}?(?:[/·⋅-]{_WORD}(?:(?<=in)\.)?{_RAISED}?){{0,4}})".replace(
        r"(?![\w'])", r"(?![A-Za-z0-9_'])"
    )
)
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)*(?:[eE][-+]?[0-9]+)?|\.[0-9]+")
_SIGN = re.compile(
    rf"[ ]*(?:\\?\*\*?|[-+−–×·⋅/÷^()=≈<>≤≥√π²³]|x(?= ?[0-9(])|(?:{'|'.join(sorted(FUNCTIONS))})(?=\())[ ]*"
)
_START = re.compile(rf"(?<![\w.,'’^_\\{{}}])(?:[-−(√]*[0-9]|(?:{'|'.join(sorted(FUNCTIONS))})\()")
_ARITHMETIC = re.compile(
    r"[0-9)}²³][ ]*(?:[+×·⋅/÷^*x(−]|\\\*|- )[^=≈]*[=≈][ ]*[-−]?[0-9]|\)[ ]*[=≈][ ]*[-−]?[0-9]"
)


def unit_at(text: str, at: int = 0) -> tuple[str, int] | None:
    """Give the unit that is typed here, as LaTeX, and where it ends."""
    found = _UNIT.match(text, at)
    if found is None or not all(
        is_common(word.replace("µ", "μ"))
        for word in re.findall(r"°[CF]?|%|[^\W\d¹²³⁴]+", re.sub("</?sup>", "", found["unit"]))
    ):
        return None
    if found["unit"] in ("in", "A") and re.match(
        r" (?!and|by|x|for|wide|deep|long|thick)[a-zA-Z]", text[found.end() : found.end() + 8]
    ):
        return None
    unit = re.sub("<sup>(.*?)</sup>", r"^\1", found["unit"]).replace("\\", "").replace("%", r"\%")
    return rf"\text{{ {unit}}}", found.end()


def typed_formulas(text: str) -> Iterator[tuple[int, str]]:
    """Give the offset and the LaTeX of each stretch of arithmetic that has a result and stands clear."""
    at = 0
    while start := _START.search(text, at):
        latex, end = _stretch(text, start.start())
        at = max(end, start.end())
        before = text[max(0, start.start() - 24) : start.start()].rpartition("\n")[2]
        # What leads up to it must not be a part of the same expression.
        clear = re.search(r"(?:^[\s>*-]*|[=≈:;|]\s*|[a-z]{2}[.,]?\s+|\*\*)$", before)
        word = before.split()[-1] if before.split() else ""
        leads_on = word.lower() in (
            *FUNCTIONS,
            "of",
            "times",
            "plus",
            "minus",
            "by",
            "over",
            "mod",
            "root",
            "twice",
        )
        cut = re.match(r"[\w\\{$]|[!'’]\S", text[end : end + 2]) and not text[end - 1].isspace()
        if clear and not leads_on and not cut and _ARITHMETIC.search(latex[:2000]):
            yield start.start(), latex


def _stretch(text: str, at: int) -> tuple[str, int]:
    parts: list[str] = []
    while True:
        if found := _NUMBER.match(text, at):
            unit = unit_at(text, found.end())
            at = unit[1] if unit else found.end()
            parts.append(found[0] + (unit[0] if unit else ""))
        elif found := _SIGN.match(text, at):
            at = found.end()
            parts.append(found[0].replace("\\", "").replace("**", "^"))
        else:
            break
    latex = "".join(parts)
    if dangling := re.search(r"[=≈][^=≈]*[-+−–×·⋅/÷*]\s*$", latex[-200:]):
        # Its last member goes on with a symbol.
        latex = latex[: len(latex) - len(dangling[0])]
    latex = latex.rstrip(" (^*=")
    while latex.endswith(")") and latex.count(")") > latex.count("(") and len(latex) < 2000:
        latex = latex[:-1]
    return re.sub(r"\^\s*(-?[0-9.]+|\([^()]*\))(?![^{]*\})", r"^{\1}", latex[:2000]), at
