"""Judge chains one after another, each in the light of what its problem has said so far."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from calcsheet.audit.arithmetic.chains import ABOUT, EQUAL, ORDER, Chain, Line, chains_of, grids_in
from calcsheet.audit.arithmetic.names import evident_symbols, may_be_product, name_of
from calcsheet.audit.arithmetic.readings import Context
from calcsheet.audit.arithmetic.tokens import Tokens, spelt, walk
from calcsheet.audit.findings import Finding
from calcsheet.audit.rulings.causes import amount
from calcsheet.audit.rulings.equalities import Position, equality, identity
from calcsheet.audit.rulings.inequalities import inequality
from calcsheet.audit.rulings.members import Member, Ruling
from calcsheet.audit.rulings.substitutions import from_symbols, misfit
from calcsheet.audit.rulings.symbols import Problem

DECIMAL_COMMA = re.compile(r"(?<![0-9.,])(?:0,[0-9]+|[0-9]+,(?:[0-9]{1,2}|[0-9]{4,}))(?![0-9]|[.,][0-9])")
_FOLLOWS = re.compile(r"\W*+(?:so|thus|hence|therefore|then|giving|(?:which )?(?:gives|yields))?\W*+", re.I)
_DENIAL = re.compile(
    r"\b(?:n\. ?g|ng|nok|no good|not (?:o\.? ?k|true|satisfied|met|adequate|safe|possible)|fails?|false|unsafe"
    r"|incorrect|contradiction|impossible|voldoet niet|nicht erfüllt)\b|\bno\W*$|[✗✘?]",
    re.IGNORECASE,
)
_LEAD_IN = re.compile(r"^(?:[\s,.:;*(—-]|which|this|that|is|an?\b|\\text\w\w\{)*", re.IGNORECASE)
_WORST_FIRST = ("wrong", "doubtful", "unchecked", "ok")
# A formula that stands alone is compared with numbers that come within this many equations.
_FORMULA_REACH = 6
_GIVEN = Ruling("unchecked", "it states a value, with nothing to recompute")


@dataclass(frozen=True, slots=True)
class _Names:
    """The symbols of a chain and of its problem, without copying the latter for each chain."""

    own: frozenset[str]
    problem: Problem

    def __contains__(self, name: object) -> bool:
        return name in self.own or name in self.problem.definitions


@dataclass(frozen=True, slots=True)
class _Ending:
    """How a chain began and ended, for the next may take it up. `sure` until other matter comes between."""

    head: Member
    tail: Member
    sure: bool


@dataclass(slots=True)
class Audit:
    decimal_comma: bool = False
    findings: list[Finding] = field(default_factory=list)
    problem: Problem = field(default_factory=Problem)
    # The latest chain in each column of a table. Outside tables there is only column 0.
    endings: dict[int, _Ending] = field(default_factory=dict)

    def begin(self, name: str) -> None:
        self.problem, self.endings = Problem(name), {}

    def tell(self, prose: str) -> None:
        """Take note of the prose between two equations."""
        self.problem.mention(prose)
        if not _FOLLOWS.fullmatch(prose):
            self.endings = {column: replace(each, sure=False) for column, each in self.endings.items()}

    def add(self, lines: Iterable[Line], file: str, column: int = 0, prose: str = "") -> None:
        """Judge rows that follow one another. `prose` is what comes after the last."""
        for chain, following in pairwise((*chains_of(lines), None)):
            assert chain is not None
            for grid in grids_in(chain):
                self.add(map(chain.lines[0].inner, grid.rows), file)
            if chain.relations:
                self.findings.append(self._finding(chain, file, column, "" if following else prose))
            else:
                self.tell(spelt(chain.members[0]))

    def _finding(self, chain: Chain, file: str, column: int, prose: str) -> Finding:
        problem, line = self.problem, chain.lines[0].number
        members = self._members(chain)
        earlier = self.endings.get(column)
        carried = list(self._carried(earlier, members, chain)) if earlier else []
        if earlier and not members[0].tokens:
            members[0] = earlier.head
        self.endings[column] = _Ending(members[0], members[-1], chain.alone)
        sides = _sides(members, chain.relations)
        ruling = _overall([*carried, *self._equalities(members, chain), *self._orders(sides, chain)], members)
        if ruling.verdict == "wrong" and _is_denied(chain, prose):
            ruling = Ruling("unchecked", f"{ruling.message}, as the text seems to say")
        uses = problem.sources(_symbols_used(members, sides))
        for side in sides:
            problem.remember(side, line, leads=side is sides[0])
        problem.index = len(self.findings) + 1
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
            uses,
            any(member.has_number for member in members),
            "given" if ruling is _GIVEN else "equation",
        )

    def _members(self, chain: Chain) -> list[Member]:
        problem = self.problem
        problem.index = len(self.findings)
        numbers = (token.text for member in chain.members for token in walk(member) if token.kind == "number")
        comma = self.decimal_comma or any(DECIMAL_COMMA.fullmatch(text) for text in numbers)
        leads = [True, *(relation in ORDER for relation in chain.relations)]
        named = [
            (tokens, self._name(tokens, leads=lead))
            for tokens, lead in zip(chain.members, leads, strict=True)
        ]
        evident = frozenset(symbol for tokens, name in named for symbol in evident_symbols(tokens, name))
        context = Context(_Names(evident, problem), problem.results, comma)
        members = [Member(tokens, context, name) for tokens, name in named]
        if chain.relations[0] == "≔":
            members[0].numeric = []  # A scan has misread a symbol, such as l for 1.
        return members

    def _name(self, member: Tokens, *, leads: bool) -> str:
        """After an equals sign, letters side by side are a product unless they have been defined as one."""
        name = name_of(member)
        return name if leads or name in self.problem.definitions or not may_be_product(member) else ""

    def _carried(self, earlier: _Ending, members: list[Member], chain: Chain) -> Iterator[Ruling]:
        """Judge a chain that takes up the one before: it opens with =, or has the same left side again."""
        head, tail, result = members[0], earlier.tail, members[1]
        repeats = spelt(head.tokens) == spelt(earlier.head.tokens) and tail.numeric and not tail.result
        if chain.relations[0] not in EQUAL + ABOUT or (head.tokens and not repeats):
            return
        # x = 1/2 and then x = 3 may be two roots.
        worked = result.result and tail.numeric and len(tail.tokens) + len(tail.numeric[0].operands) > 4
        sure = earlier.sure and (not head.tokens or (worked and chain.alone))
        position = Position(chain.relations[0] in ABOUT, first=False, last=len(members) == 2)
        ruling = self._link(tail, result, position)
        if ruling and (sure or ruling.verdict == "ok"):
            yield ruling

    def _equalities(self, members: list[Member], chain: Chain) -> Iterator[Ruling]:
        judged = False
        for place, (left, right) in enumerate(pairwise(members)):
            relation = chain.relations[place]
            if relation not in EQUAL + ABOUT or not chain.members[place]:
                continue
            last = place + 2 == len(members) or chain.relations[place + 1] in ORDER
            ruling = self._link(left, right, Position(relation in ABOUT, place == 0, last))
            # Scans turn ≈ into @, but between two lone numbers it means "at".
            loose = relation in "≡∼" or (relation == "@" and left.result)
            if ruling and ruling.verdict == "wrong" and loose:
                ruling = Ruling("unchecked", f"{relation} need not mean that they are equal")
            elif ruling is None and judged and last and right.result and left.symbolic and left.has_number:
                ruling = _lacking([left])
            judged |= ruling is not None
            yield from [ruling] if ruling else []

    def _link(self, left: Member, right: Member, position: Position) -> Ruling | None:
        """Judge one equals sign by the first of the ways that applies: None if none does."""
        problem = self.problem
        if left.numeric and right.numeric and (ruling := equality(left, right, position)):
            return ruling
        if left.formula and right.result and (ruling := from_symbols(problem, left, right, position)):
            return ruling
        substituted = right.is_number and not right.result
        comparable = left.symbolic and left.has_number and right.has_number and not right.fault
        if comparable and not substituted and (ruling := identity(left, right, position)):
            return ruling
        if right.result or not right.numeric:
            return None
        formula, index = problem.formulas.get(left.name, (left, problem.index))
        return misfit(problem, formula, right) if problem.index - index <= _FORMULA_REACH else None

    def _orders(self, sides: list[list[Member]], chain: Chain) -> Iterator[Ruling]:
        relations = [relation for relation in chain.relations if relation not in EQUAL + ABOUT]
        for relation, pair in zip(relations, pairwise(sides), strict=True):
            if relation == "≟":
                continue
            printed = [[each for member in side[::-1][:3] for each in member.numeric] for side in pair]
            shown = [next((member for member in side[::-1] if member.numeric), side[-1]) for side in pair]
            left, right = (
                own or self.problem.worked(member) for own, member in zip(printed, shown, strict=True)
            )
            if not (left and right and any(printed)):
                continue
            ruling = inequality(
                left, relation, right, f" {relation} ".join(spelt(m.tokens) for m in shown), chain.after
            )
            # A condition such as x > 0 is as likely as a claim, so a symbol's value can only confirm.
            if all(printed) or (ruling.verdict == "ok" and max(map(len, pair)) > 1):
                yield ruling


def _is_denied(chain: Chain, prose: str) -> bool:
    """Say whether the author calls a relation false: a check that fails is often written so."""
    remark = f"{spelt(chain.members[-1][-6:])} {chain.after}"
    return bool(_DENIAL.search(remark) or _DENIAL.match(_LEAD_IN.sub("", prose[:80])))


def _sides(members: list[Member], relations: tuple[str, ...]) -> list[list[Member]]:
    """Gather the members that are equal to each other."""
    sides = [[members[0]]]
    for relation, member in zip(relations, members[1:], strict=True):
        if relation in EQUAL + ABOUT:
            sides[-1].append(member)
        else:
            sides.append([member])
    return sides


def _symbols_used(members: list[Member], sides: list[list[Member]]) -> Iterator[str]:
    for member in members:
        yield from member.formula.symbols if member.formula else ()
    yield from (member.name for member in (*sides[0][1:], *(side[0] for side in sides[1:])))


def _lacking(members: list[Member]) -> Ruling:
    formulas = (member.formula for member in members if member.formula and not member.is_number)
    symbols = list(dict.fromkeys(name for formula in formulas for name in formula.symbols))
    return Ruling("unchecked", f"no numbers are put in for {', '.join(symbols[:6])}") if symbols else _GIVEN


def _overall(rulings: list[Ruling], members: list[Member]) -> Ruling:
    value = next((ruling.value for ruling in rulings[::-1] if ruling.value), "")
    worst = min(rulings, key=lambda ruling: _WORST_FIRST.index(ruling.verdict), default=None)
    if worst and worst.verdict != "ok":
        return replace(worst, value=worst.value or value)
    # A chain is not confirmed while a number after its working is unread.
    start = next((place for place, member in enumerate(members) if member.numeric), 0) if worst else 0
    for member in members[start:]:
        if member.fault and member.has_number:
            return Ruling("unchecked", member.fault)
    if worst:
        return next((ruling for ruling in rulings[::-1] if ruling.value), worst)
    lacking = _lacking(members)
    if lacking is _GIVEN and any(member.numeric and not member.result for member in members):
        return Ruling("unchecked", "no result is printed to compare its arithmetic with")
    if lacking is _GIVEN and sum(bool(member.numeric) for member in members) > 1:
        return Ruling("unchecked", "its letters may be symbols or units")
    return lacking
