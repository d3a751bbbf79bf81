"""Judge chains one after another, each in the light of what its problem has said so far."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from calcsheet.audit.arithmetic import values
from calcsheet.audit.arithmetic.chains import ABOUT, EQUAL, ORDER, Chain, Line, chains_of, grids_in, lines_of
from calcsheet.audit.arithmetic.grammar import name_of, readings_of
from calcsheet.audit.arithmetic.readings import Context, Reading
from calcsheet.audit.arithmetic.tokens import END, Tokens, spelt, walk
from calcsheet.audit.arithmetic.values import Unreadable
from calcsheet.audit.findings import Finding
from calcsheet.audit.rulings import links
from calcsheet.audit.rulings.causes import amount
from calcsheet.audit.rulings.links import Member, Ruling
from calcsheet.audit.rulings.symbols import Problem
from calcsheet.notation.text import to_text
from calcsheet.notation.tree import Node

DECIMAL_COMMA = re.compile(r"(?<![0-9.,])(?:0,[0-9]+|[0-9]+,(?:[0-9]{1,2}|[0-9]{4,}))(?![0-9]|[.,][0-9])")
_GRAVITY = {"wrong": 0, "doubtful": 1, "unchecked": 2, "ok": 3}


def judge(node: Node, file: str = "", line: int = 0) -> list[Finding]:
    """Judge maths that is already read, on its own: one finding for each chain in it."""
    audit = Audit()
    audit.add(lines_of(node, Line((), to_text(node), line)), file)
    return audit.findings


@dataclass(frozen=True, slots=True)
class _Names:
    """The symbols of a chain and of its problem, without copying the latter for each chain."""

    own: frozenset[str]
    problem: Problem

    def __contains__(self, name: object) -> bool:
        return name in self.own or name in self.problem.definitions


@dataclass(slots=True)
class Audit:
    findings: list[Finding] = field(default_factory=list)
    problem: Problem = field(default_factory=Problem)
    decimal_comma: bool = False

    def add(self, lines: Iterable[Line], file: str) -> None:
        for chain in chains_of(lines):
            for grid in grids_in(chain):
                self.add(map(chain.lines[0].inner, grid.rows), file)
            if chain.relations:
                self.findings.append(self._finding(chain, file))
            else:
                self.problem.mention(spelt(chain.members[0]))

    def _finding(self, chain: Chain, file: str) -> Finding:
        problem, index, line = self.problem, len(self.findings), chain.lines[0].number
        numbers = (token.text for member in chain.members for token in walk(member) if token.kind == "number")
        comma = self.decimal_comma or any(DECIMAL_COMMA.fullmatch(text) for text in numbers)
        context = Context(_Names(frozenset(_evident_symbols(chain)), problem), problem.results, comma)
        members = [Member(tokens, context) for tokens in chain.members]
        if chain.relations[0] == "≔":
            members[0].numeric = []
        sides = _sides(members, chain.relations)
        ruling = _overall([*self._equalities(members, chain), *self._orders(sides, chain)], members)
        names = [name for member in members for each in member.symbolic[:1] for name in each.symbols]
        names += [side[0].name for side in sides[1:]]
        names += [member.name for member in sides[0][1:]]
        uses = {name: problem.definitions[name][-1].index for name in names if name in problem.definitions}
        for side in sides:
            self._remember(side, index, line, leads=side is sides[0])
        given = sides[0][-1].result
        return Finding(
            file,
            line,
            "\n".join(dict.fromkeys(row.source for row in chain.lines)),
            ruling.verdict,
            ruling.message,
            chain.node,
            ruling.value or (amount(given.value.keyed, given, 12) if given else ""),
            problem.name,
            members[0].name if len(sides[0]) > 1 else "",
            tuple(uses.items()),
            any(member.has_number for member in members),
        )

    def _equalities(self, members: list[Member], chain: Chain) -> Iterator[Ruling]:
        for place, (left, right) in enumerate(pairwise(members)):
            relation = chain.relations[place]
            if relation not in EQUAL + ABOUT:
                continue
            about = relation in ABOUT
            if left.numeric and right.numeric:
                last = place + 2 == len(members) or chain.relations[place + 1] in ORDER
                ruling = links.equality(left, right, about=about, first=place == 0, last=last)
                loose = (
                    relation in "≡∼@" and ruling.verdict == "wrong" and (relation != "@" or bool(left.result))
                )
                yield (
                    Ruling("unchecked", f"{relation} need not mean that they are equal") if loose else ruling
                )
            elif left.symbolic and right.result:
                yield from self._from_symbols(left, right, about, named=place > 0)
            elif left.symbolic and (right.numeric or right.symbolic):
                same = links.identity(left, right) if left.has_number and right.has_number else None
                if same and (right.numeric or right.symbolic[0].operands):
                    yield same
                elif right.numeric:
                    yield from self._substituted(left, right)
            elif left.name in self.problem.formulas and right.numeric and not right.result:
                formula, index = self.problem.formulas[left.name]
                if len(self.findings) - index <= 6:
                    yield from self._substituted(Member(formula, left.context), right)

    def _substituted(self, formula: Member, substitution: Member) -> Iterator[Ruling]:
        if formula.symbolic:
            symbolic = max(
                formula.symbolic, key=lambda each: len(each.letters) == 0 or all(each.letters.values())
            )
            index = len(self.findings)
            if misfit := self.problem.misfit(formula.tokens, symbolic, substitution.numeric[0], index):
                yield Ruling("doubtful", misfit)

    def _known(self, member: Member) -> list[Reading]:
        """Work a formula out with the values that the problem has given its symbols."""
        if member.name:
            return [each.reading for each in self.problem.current(member.name)[:1]]
        try:
            return [
                each
                for each in readings_of(member.tokens, member.context, self.problem.value)
                if each.symbols
            ]
        except Unreadable:
            return []

    def _is_settled(self, names: Iterable[str]) -> bool:
        """Say whether these symbols have one value each, which no prose since could have changed."""
        problem = self.problem
        return all(
            problem.is_settled(name, len(self.findings))
            and len({each.reading.value.size for each in problem.current(name)}) == 1
            and problem.current(name)[0].moment >= problem.last_mention
            for name in names
        )

    def _from_symbols(self, formula: Member, result: Member, about: bool, *, named: bool) -> Iterator[Ruling]:
        readings = [each for each in self._known(formula) if not each.called]
        if not readings:
            return
        link, outcome = links.best(readings, result.numeric, about)
        if outcome.kind == "agrees":
            ruling = links.confirmed(link, outcome)
            yield replace(ruling, message=f"{ruling.message}, from the values of its symbols")
        elif outcome.kind == "number" and named and self._is_settled(link.working.symbols):
            if all(link.result.letters.values()) and link.result.value.size:
                gives = amount(outcome.gives, link.result)
                message = f"with the values given above, {spelt(formula.tokens)} is {gives}, not {spelt(result.tokens)}"
                yield Ruling("doubtful", message, amount(outcome.gives, link.result, 12))

    def _orders(self, sides: list[list[Member]], chain: Chain) -> Iterator[Ruling]:
        relations = [relation for relation in chain.relations if relation not in EQUAL + ABOUT]
        remark = f"{spelt(chain.members[-1])} {chain.after}"
        for relation, pair in zip(relations, pairwise(sides), strict=True):
            left, right = ([each for member in side[::-1][:3] for each in member.numeric] for side in pair)
            if relation == "≟":
                continue
            shown = [next((member for member in side[::-1] if member.numeric), side[-1]) for side in pair]
            text = f" {relation} ".join(spelt(member.tokens) for member in shown)
            if left and right:
                yield links.inequality(left, relation, right, text, remark)
            elif (
                (left or right)
                and (left := left or self._known(shown[0]))
                and (right := right or self._known(shown[1]))
            ):
                # A condition such as x > 0 is as likely as a claim, so this can only confirm.
                ruling = links.inequality(left, relation, right, text, remark)
                if ruling.verdict == "ok" and max(map(len, pair)) > 1:
                    yield ruling

    def _remember(self, side: list[Member], index: int, line: int, *, leads: bool) -> None:
        problem = self.problem
        numeric = [member for member in side if member.numeric]
        reading = numeric[-1].numeric[0] if numeric else None
        if (
            reading
            and not all(reading.letters.values())
            and numeric[-1].symbolic
            and numeric[-1].symbolic[0].habits == {}
        ):
            reading = None
        if reading and reading.result and len(side) > 2:
            problem.results.add(reading.result.size)
            half = values.printed(reading.result, rounded=True).likely * reading.value.scale
            reading = replace(reading, value=replace(reading.value, likely=half, possible=half))
        for member in side:
            if member.name and reading:
                problem.define(member.name, reading, index, line)
        if leads and side[0].name and len(side) > 1 and not reading:
            problem.definitions.pop(side[0].name, None)
            if side[-1].symbolic:
                problem.formulas[side[0].name] = (side[-1].tokens, index)


def _evident_symbols(chain: Chain) -> Iterator[str]:
    """Give the names that stand where no unit could: alone, or with no number before them."""
    for member in chain.members:
        if name := name_of(member):
            yield name
        else:
            yield from _leading_letters(member)


def _leading_letters(tokens: Tokens, after_number: bool = False) -> Iterator[str]:
    for token, after in pairwise((*tokens, END)):
        if token.kind == "word" and not token.upright and not after_number and after.kind != "index":
            yield from token.text
        for part in token.parts:
            yield from _leading_letters(part, after_number)
        counts = token.kind == "number" or any(part.kind == "number" for part in walk((token,)))
        after_number = counts or (after_number and not token.is_sign("+"))


def _sides(members: list[Member], relations: tuple[str, ...]) -> list[list[Member]]:
    """Gather the members that are equal to each other."""
    sides = [[members[0]]]
    for relation, member in zip(relations, members[1:], strict=True):
        if relation in EQUAL + ABOUT:
            sides[-1].append(member)
        else:
            sides.append([member])
    return sides


def _overall(rulings: list[Ruling], members: list[Member]) -> Ruling:
    value = next((ruling.value for ruling in rulings[::-1] if ruling.value), "")
    worst = min(rulings, key=lambda ruling: _GRAVITY[ruling.verdict], default=None)
    if worst and worst.verdict != "ok":
        return replace(worst, value=worst.value or value)
    # A chain is not confirmed while a number after its working is unread.
    start = next((place for place, member in enumerate(members) if member.numeric), 0) if worst else 0
    for member in members[start:]:
        if member.fault and member.has_number:
            return Ruling("unchecked", member.fault)
    if worst:
        return next((ruling for ruling in rulings[::-1] if ruling.value), worst)
    symbols = [name for member in members for each in member.symbolic[:1] for name in each.symbols]
    if symbols:
        return Ruling("unchecked", f"no numbers are put in for {', '.join(list(dict.fromkeys(symbols))[:6])}")
    return Ruling("unchecked", "it states a value, with nothing to recompute")
