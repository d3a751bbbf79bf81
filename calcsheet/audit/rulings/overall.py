"""One ruling for a whole chain, from those on its links, or the reason why there are none."""

from itertools import pairwise

from msgspec.structs import replace

from calcsheet.audit.arithmetic.functions import FUNCTIONS
from calcsheet.audit.arithmetic.tokens import spelt
from calcsheet.audit.findings import WORST_FIRST
from calcsheet.audit.rulings.members import Member, Ruling

GIVEN = Ruling("unchecked", "it states a value, with nothing to recompute")


def lacking(members: list[Member]) -> Ruling:
    formulas = (member.formula for member in members if member.formula and not member.is_number)
    symbols = list(dict.fromkeys(name for formula in formulas for name in formula.symbols))
    return Ruling("unchecked", f"no numbers are put in for {', '.join(symbols[:6])}") if symbols else GIVEN


def overall(rulings: list[Ruling], members: list[Member]) -> Ruling:
    value = next((ruling.value for ruling in rulings[::-1] if ruling.value), "")
    worst = min(rulings, key=lambda ruling: WORST_FIRST.index(ruling.verdict), default=None)
    if worst and worst.verdict != "ok":
        return replace(worst, value=worst.value or value)
    # A chain is not confirmed while a number after its working is unread.
    start = next((place for place, member in enumerate(members) if member.numeric), 0) if worst else 0
    for member in members[start:]:
        if _is_call(member):
            call = spelt(member.tokens)[:60]
            return Ruling("unchecked", f"{call} is read from a table, or is a function that is not known")
        ranged = any(a.is_sign("∑∏∫") and b.kind == "index" for a, b in pairwise(member.tokens))
        if member.fault and (member.has_number or ranged) and (worst or not member.is_datum):
            return Ruling("unchecked", member.fault)
    if worst:
        return next((ruling for ruling in rulings[::-1] if ruling.value), worst)
    rest = lacking(members)
    if rest is GIVEN and any(member.numeric and not member.result for member in members):
        return Ruling("unchecked", "no result is printed to compare its arithmetic with")
    if rest is GIVEN and sum(bool(member.numeric) for member in members) > 1:
        return Ruling("unchecked", "its letters may be symbols or units")
    return rest


def _is_call(member: Member) -> bool:
    """Say whether a member is just a name and its argument, as W(W18x35) is."""
    kinds = [token.kind for token in member.tokens if token.kind != "index"]
    if kinds != ["word", "group"] or member.numeric or member.tokens[0].text in FUNCTIONS:
        return False
    argument = member.tokens[-1].parts[0]
    plain = not any(token.is_sign("+−<>≤≥=") for token in argument)
    return plain and member.has_number and (bool(member.fault) or member.tokens[0].upright)
