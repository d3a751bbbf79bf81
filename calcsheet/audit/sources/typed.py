"""Maths typed straight into prose, such as 1.08*560 = 605 psi or t = 8 in., and units typed after maths."""

import re
from collections.abc import Iterator

from calcsheet.audit.arithmetic.functions import FUNCTIONS
from calcsheet.audit.sources.prose_units import measure_at, rest_of_unit, unit_at

_LONGEST = 2000
_CALL = "|".join(sorted(FUNCTIONS))
_SET_UNIT = re.compile(r"[ ~]?(?:\\[, ])?\\(?:si|unit)\{[^{}\n]{1,80}\}")
_ENDS_IN_UNIT = re.compile(r"(?:[A-Za-z]\}+|\\Omega)(?:\^\{?-?[0-9]\}?)?\s*$")
# Maths that stops within its unit, as in $25^\circ$C and $5\,\mu$m, and how the prose must go on.
_UNFINISHED = (
    (re.compile(r"(?:\\circ\}?|°|\\degree)\s*$"), re.compile(r"(?=[CF]\b)| (?=[CF](?:[.,;:)]|$))")),
    (re.compile(r"(?:\\mu|\\cdot)\s*$"), re.compile(r"(?=[A-Za-zΩ])")),
)
_NUMBER = re.compile(r"(?:\\?\$)?(?:[0-9]+(?:[.,][0-9]+)*(?:[eE][-+]?[0-9]+)?|\.[0-9]+)")
_SIGN = re.compile(
    rf"[ ]*(?:\\?\*\*?(?= ?[-−(.0-9√π])|:=|[-+−–×·⋅/÷^()\[\]=≈<>≤≥√π²³]|[⁻⁰¹⁴-⁹]+|x(?= ?[0-9(])"
    rf"|(?:{_CALL})(?=\())[ ]*"
)
_RAISED_TAG = re.compile(r"<sup>([-−]?[0-9.]+)</sup>")
_START = re.compile(rf"(?<![\w.,'’^_\\{{}}$])(?:[-−(√]{{0,20}}(?:\\?\$)?[0-9]|(?:{_CALL})\()")
_ARITHMETIC = re.compile(r"(?:[0-9)}²³][ ]*(?:[+×·⋅/÷^*x(−]|- )[^=≈]*|\)[ ]*)[=≈][ ]*[-−]?(?:\\\$)?[0-9]")
_NAME = re.compile(r"(?<![\w'′.])([A-Za-zα-ωΑ-Ω]['′]?)(?: ?<sub>(\w{1,8})</sub>|_(\w{1,8}))?\s*:?=\s*$")
# What comes before must not be a part of the same expression.
_CLEAR = re.compile(r"(?:^[\s>*-]*|[:;|\t]\s*|[A-Za-z]{2}[.,]?\s+|\*\*\s*|,\s+)$")
_LEADS_ON = re.compile(rf"\b(?:{_CALL}|of|times|plus|minus|by|over|mod|root|twice)\s+$", re.IGNORECASE)
_CUT = re.compile(r"[\w\\{$]|[!'’]\S")
_SYMBOL_NEXT = re.compile(r" ?(?:[b-zB-HJ-Zα-ω]\b(?! ?(?::?=|<sub>))|\$)")
_DANGLING = re.compile(r"[=≈][^=≈]*[-+−–×·⋅/÷*]\s*$")
_BEFORE_A_VALUE = re.compile(r"[ ]*(?:\*\*)?")
_EQUALS = re.compile(r"[ ]*(?::?=|≈)" + _BEFORE_A_VALUE.pattern)


def _unit_after(maths: str, prose: str) -> tuple[str, int] | None:
    for ending, rest in _UNFINISHED:
        if ending.search(maths) and (found := rest.match(prose)) and (unit := unit_at(prose, found.end())):
            return unit[0].replace("{ ", "{", 1), unit[1]
    takes_unit = re.search(r"[0-9}]\s*$", maths)
    if takes_unit and (set_unit := _SET_UNIT.match(prose)):
        return set_unit[0], set_unit.end()
    has_unit = _ENDS_IN_UNIT.search(maths)
    if has_unit and (unit := rest_of_unit(prose)):
        return unit
    is_word = has_unit and re.match(r" (?:in|A)\b", prose)
    return measure_at(prose) if takes_unit and not is_word else None


def tail_of(latex: str, prose: str) -> tuple[str, int]:
    """Give what the prose adds to the inline maths before it, such as a unit or = 14 in., and its length."""
    if unit := _unit_after(latex[-20:], prose):
        return unit
    lead = (_BEFORE_A_VALUE if latex.rstrip().endswith("=") else _EQUALS).match(prose)
    if lead and _START.match(prose, lead.end()):
        value, end = _stretch(prose, lead.end())
        if not _is_cut(prose, end):
            return lead[0].rstrip("*") + value, end
    return "", 0


def typed_formulas(text: str) -> Iterator[tuple[int, int, str]]:
    """Give the start, the end and the LaTeX of each equation that stands clear of the words around it."""
    at = 0
    while start := _START.search(text, at):
        latex, end = _stretch(text, start.start())
        lead = text[max(at, start.start() - 60) : start.start()].rpartition("\n")[2]
        at = max(end, start.end())
        if _is_cut(text, end):
            continue
        name = _NAME.search(lead)
        if name and _is_clear(lead[: name.start()]) and not _SYMBOL_NEXT.match(text, end):
            index = name[2] or name[3]
            yield start.start() - len(name[0]), end, name[1] + f"_{{{index}}}" * bool(index) + " = " + latex
        elif (_is_clear(lead) or lead.rstrip().endswith(("=", "≈"))) and _ARITHMETIC.search(latex):
            yield start.start(), end, latex


def _is_clear(lead: str) -> bool:
    return bool(_CLEAR.search(lead)) and not _LEADS_ON.search(lead)


def _is_cut(text: str, end: int) -> bool:
    return bool(_CUT.match(text, end)) and not text[end - 1].isspace()


def _stretch(text: str, at: int) -> tuple[str, int]:
    """Give the numbers, units and signs that follow one another from here, as LaTeX, and where they end."""
    parts: list[str] = []
    while True:
        if found := _NUMBER.match(text, at):
            unit, at = unit_at(text, found.end()) or ("", found.end())
            parts.append(re.sub(r"\\?\$", r"\\$", found[0]) + unit)
        elif found := _RAISED_TAG.match(text, at):
            at = found.end()
            parts.append("^" + found[1])
        elif found := _SIGN.match(text, at):
            at = found.end()
            parts.append(found[0].replace("\\", "").replace("**", "^"))
        else:
            break
    latex = "".join(parts)
    if len(latex) > _LONGEST:
        return "", at
    if dangling := _DANGLING.search(latex):
        latex = latex[: dangling.start()]  # Its last member goes on with a symbol.
    latex = latex.rstrip(" ([^*=")
    while latex.endswith(")") and latex.count(")") > latex.count("("):
        latex = latex[:-1]
    return re.sub(r"\^\s*(-?[0-9.]+|\([^()]*\))(?![^{]*\})", r"^{\1}", latex), at
