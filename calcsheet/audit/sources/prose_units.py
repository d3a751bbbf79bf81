"""A unit typed in prose, after a number or after maths: kN m, W/(m K), ft squared, km per hour, million."""

import re

from calcsheet.audit.arithmetic.measures import is_common
from calcsheet.units.spelling import POWER_WORDS

_GAP = r"(?:[ ~\u00a0\u2009\u202f]|\\[, ]|&nbsp;)"
# A unit may be emphasised or in brackets.
_LEAD = re.compile(rf"{_GAP}{{0,2}}(?:\*\*?(?=[A-Za-z%°])|[(\[](?=[^\s()\[\]]{{2,10}}[)\]]))?")
_SCALE = re.compile(r"(?:thousand|[mb]illion|trillion)\b|[x×] ?10(?:⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2})")
_PERCENT = re.compile(r"\\?%|per ?cent\b")
_THERMOMETER = re.compile(r"(?:[°º] ?|deg(?:rees?|\.)? ?)(?:(C)(?:elsius)?|(F)(?:ahrenheit)?)\b|(℃)|℉")
_FACTOR = re.compile(
    r"(?:(?P<shape>sq|square|cu|cubic)\.? )?"
    r"(?P<word>°|(?:mm|cm|in) Hg\b|[A-Za-zµμΩ]{1,12}(?![A-Za-z_'’]))(?P<stop>(?<=in)\.)?"
    r"(?:(?:\^\{?|\*\*| ?<sup>|&sup)(?P<power>[-−]?[0-9])(?:[}^;]|</sup>)?|(?P<raised>⁻?[¹²³⁴⁵⁶])"
    r"|(?P<plain>(?<=[a-z])[2-4]|(?<=[ .][a-z])-[1-3])(?![\w.]\w|\w)| (?P<said>squared|cubed)\b|(?![0-9]))"
)
_JOINER = re.compile(
    rf"(?P<over>(?: / |/\n?| per )\(?)|(?P<times> ?[·⋅] ?|--?|[–*×]|\.(?=[a-z]))|{_GAP}|\n|(?<=[¹²³⁴])"
)
# Signs that a unit goes on in a way that is not read: g/100 mL, m a year.
_GOES_ON = re.compile(r"/\w|[·⋅^]| (?:an?|each|every) (?:sec|min|hour|day|week|month|year)")
_POWERS = POWER_WORDS | {"squared": 2, "cubed": 3}
# After "in" or "A", these show it to be a unit; any other word shows it to be prose.
_AS_PROSE = re.compile(
    r" (?!and|by|x|for|wide|deep|long|thick|high|[a-z] ?:?=)(?:[a-zA-Z]|(?:\$|\\\()(?!\\times|[^$=]{1,12}=))"
)
# After a mere space these are more often English, a bearing, or T and C for tension and compression.
_AMBIGUOUS = re.compile(r"[A-JL-Z]|[agt]|a[mst]|us|min|max|second|day|week|month|year|bars?|points?|°.?")
_IS_SET = re.compile(r" ?:?=|[-'’.]\w|(?<=in) $")
_OF_A_STRIP = re.compile(r" (?:run|(?:of )?(?:width|length|wall|slab))\b")
_MOST_FACTORS = 6


def _factor(text: str, at: int) -> tuple[str, int] | None:
    if degree := _THERMOMETER.match(text, at):
        return "°C" if degree[1] or degree[3] else "°F", degree.end()
    found = _FACTOR.match(text, at)
    if found is None:
        return None
    word = found["word"].replace(" ", "").replace("µ", "μ")
    if not is_common(word):
        return None
    power = found["power"] or found["plain"] or _POWERS.get(found["shape"] or found["said"])
    raised = f"^{power}".replace("−", "-") if power else found["raised"] or ""
    return word + (found["stop"] or "") + raised, found.end()


def _is_prose(word: str, text: str, end: int) -> bool:
    return word in ("in", "A") and bool(_AS_PROSE.match(text, end))


def _further(unit: str, text: str, at: int) -> tuple[str, int]:
    """Go on with a unit for as long as the text does."""
    for _ in range(_MOST_FACTORS):
        if "(" in unit and ")" not in unit and text.startswith(")", at):
            unit, at = unit + ")", at + 1
        joiner = _JOINER.match(text, at)
        if not (joiner and (factor := _factor(text, joiner.end()))):
            break
        word, end = factor
        spaced = not (joiner["over"] or joiner["times"])
        if spaced and (_AMBIGUOUS.fullmatch(word) or _IS_SET.match(text, end) or _is_prose(word, text, end)):
            break
        sign = " per " if joiner[0] == "/" and _OF_A_STRIP.match(text, end) else joiner["over"] or "·"
        unit += sign.replace("\n", "") + word
        at = end
    unit += ")" * (unit.count("(") - unit.count(")"))
    # A word that is no unit keeps the dimensions from being judged.
    return unit + "/etc" if unit and _GOES_ON.match(text, at) else unit, at


def unit_at(text: str, at: int) -> tuple[str, int] | None:
    """Give the LaTeX of the unit that follows a number here, and where it ends."""
    lead = _LEAD.match(text, at)
    start = lead.end() if lead else at
    if percent := _PERCENT.match(text, start):
        return r"\text{ \%}", percent.end()
    first = _factor(text, start)
    if first is None:
        return None
    unit, end = _further(first[0], text, first[1])
    return None if _is_prose(unit, text, end) else (rf"\text{{ {unit}}}", end)


def measure_at(text: str) -> tuple[str, int] | None:
    """Give all that prose adds to the number before it: million or × 10⁶, a unit, and the 6 in. of 5 ft 6 in."""
    lead = _LEAD.match(text)
    scale = _SCALE.match(text, lead.end() if lead else 0)
    latex, at = "", 0
    if scale:
        latex, at = (
            (rf"\text{{ {scale[0]}}}" if scale[0].isalpha() else rf"\times {scale[0][1:]}"),
            scale.end(),
        )
    if unit := unit_at(text, at):
        latex, at = latex + unit[0], unit[1]
        smaller = re.match(r" ([0-9]{1,2})(?= (?:in|min|s|oz)\b)", text[at : at + 12])
        if smaller and (rest := unit_at(text, at + smaller.end())):
            latex, at = rf"{latex}\ {smaller[1]}{rest[0]}", rest[1]
    return (latex, at) if latex else None


def rest_of_unit(text: str) -> tuple[str, int] | None:
    """Give what prose adds to a unit that began in the maths, such as the /s of $50\\ \\mathrm{m}$/s."""
    unit, end = _further("", text, 0)
    return (rf"\text{{{unit}}}", end) if unit else None
