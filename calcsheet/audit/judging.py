"""Judge chains one after another, each in the light of what its problem has said so far."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.audit import cues
from calcsheet.audit.arithmetic.chains import ABOUT, EQUAL, ORDER, Chain, Line, chains_of, grids_in
from calcsheet.audit.arithmetic.names import evident_symbols, may_be_product, name_of
from calcsheet.audit.arithmetic.readings import Context
from calcsheet.audit.arithmetic.tokens import Tokens, spelt, walk
from calcsheet.audit.findings import Finding
from calcsheet.audit.rulings.answers import miscopied, put_back, second_root
from calcsheet.audit.rulings.causes import amount
from calcsheet.audit.rulings.equalities import Position, equality, identity
from calcsheet.audit.rulings.formulas import against_formula
from calcsheet.audit.rulings.inequalities import inequality
from calcsheet.audit.rulings.members import Member, Ruling
from calcsheet.audit.rulings.overall import GIVEN, lacking, overall
from calcsheet.audit.rulings.substitutions import from_symbols, misfit
from calcsheet.audit.rulings.symbols import Problem
from calcsheet.audit.rulings.temperatures import misread_thermometer

DECIMAL_COMMA = re.compile(r"(?<![0-9.,])(?:0,[0-9]+|[0-9]+,(?:[0-9]{1,2}|[0-9]{4,}))(?![0-9]|[.,][0-9])")
_COMMON_LOG = re.compile(r"\b(?:p(?:O?H|K)|dB)")
# A formula that stands alone is compared with numbers that come within this many equations.
_FORMULA_REACH = 6


class _Names(Struct, frozen=True):
    """The symbols of a chain and of its problem, without copying the latter for each chain."""

    own: frozenset[str]
    problem: Problem

    def __contains__(self, name: object) -> bool:
        return name in self.own or name in self.problem.definitions


class _Ending(Struct, frozen=True):
    """How a chain began and ended, for the next may take it up. `sure` until other matter comes between."""

    head: Member
    tail: Member
    sure: bool


class _Unsolved(Struct, frozen=True):
    """An equation whose answer may come next, the index of its finding, and whether an arrow follows it."""

    sides: list[Member]
    index: int
    implies: bool


class Audit(Struct):
    decimal_comma: bool = False
    findings: list[Finding] = field(default_factory=list)
    problem: Problem = field(default_factory=Problem)
    # The latest chain in each column of a table. Outside tables there is only column 0.
    endings: dict[int, _Ending] = field(default_factory=dict)
    unsolved: _Unsolved | None = None
    # The end of the prose since the latest chain.
    lead: str = ""

    def begin(self, name: str) -> None:
        self.problem, self.endings, self.unsolved = Problem(name), {}, None

    def tell(self, prose: str) -> None:
        """Take note of the prose between two equations."""
        self.problem.mention(prose)
        self.lead = f"{self.lead} {prose}"[-120:]
        if not cues.only_links(prose):
            self.unsolved = None
            self.endings = {column: replace(each, sure=False) for column, each in self.endings.items()}

    def add(self, lines: Iterable[Line], file: str, column: int = 0, prose: str = "") -> None:
        """Judge rows that follow one another. `prose` is what comes after the last."""
        for chain, following in pairwise((*chains_of(lines), None)):
            assert chain is not None
            for grid in grids_in(chain):
                self.add(map(chain.lines[0].inner, grid.rows), file)
            if chain.relations:
                self.findings.append(self._finding(chain, file, column, following or prose))
                self.lead = ""
            else:
                self.findings += self._lone_answer(chain, file)
                self.tell(spelt(chain.members[0]))

    def _finding(self, chain: Chain, file: str, column: int, after: Chain | str) -> Finding:
        """Judge a chain, which another or some prose comes `after`."""
        prose = after if isinstance(after, str) else ""
        problem, line = self.problem, chain.lines[0].number
        members = self._members(chain)
        earlier = self.endings.get(column)
        carried = list(self._carried(earlier, members, chain)) if earlier else []
        if earlier and not members[0].tokens:
            members[0] = earlier.head
        self.endings[column] = _Ending(members[0], members[-1], chain.alone)
        sides = _sides(members, chain.relations)
        rulings = [*carried, *self._equalities(members, chain), *self._orders(sides, chain, prose)]
        doubts = [*self._doubts(sides, chain), self._second_root(members, chain, after)]
        ruling = overall([*rulings, *filter(None, doubts)], members)
        self._solve(members, chain, ruling)
        if ruling.verdict == "wrong" and cues.is_denied(chain, prose):
            ruling = Ruling("unchecked", f"{ruling.message}, as the text seems to say")
        uses = problem.sources(_symbols_used(members, sides))
        for side in sides:
            problem.remember(side, line, leads=side is sides[0])
        problem.index = len(self.findings) + 1
        given = sides[0][-1].result if ruling.verdict != "wrong" or len(sides) > 1 else None
        return Finding(
            file,
            line,
            chain.source,
            ruling.verdict,
            ruling.message,
            chain.node,
            ruling.value or (amount(given.value.keyed, given, 12) if given else ""),
            problem.name,
            members[0].name if len(sides[0]) > 1 else "",
            uses,
            ruling.verdict != "unchecked" or any(member.has_number for member in members),
            "given" if ruling is GIVEN else "equation",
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
        text = " ".join(token.text for member in chain.members for token in member if token.kind == "word")
        context = Context(_Names(evident, problem), problem.results, comma, bool(_COMMON_LOG.search(text)))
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
                ruling = lacking([left])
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
        return misfit(problem, self._formula(left), right)

    def _formula(self, member: Member) -> Member:
        """Give the formula that a symbol was lately set equal to, or else the member itself."""
        formula, index = self.problem.formulas.get(member.name, (member, self.problem.index))
        return formula if self.problem.index - index <= _FORMULA_REACH else member

    def _doubts(self, sides: list[list[Member]], chain: Chain) -> Iterator[Ruling | None]:
        """Hold a chain against the rest of its problem, however well its own numbers agree."""
        for side in sides:
            yield misread_thermometer(self.problem, side)
            for formula, substitution in pairwise(side[:-1]):
                if substitution.is_number and not substitution.result and not formula.is_number:
                    yield against_formula(self.problem, self._formula(formula), substitution, side[-1])
        if len(sides) == 1 and len(sides[0]) == 2 and cues.is_conclusion(self.lead, chain):
            name, said = sides[0]
            for known in self.problem.current(name.name)[:1]:
                if known.worked and known.part == self.problem.part and self.problem.index - known.index <= 2:
                    yield miscopied(known.reading, known.line, said, named=True)

    def _lone_answer(self, chain: Chain, file: str) -> Iterator[Finding]:
        """Hold a number that stands alone as an answer against the result just before it."""
        ending = self.endings.get(0)
        if not (ending and ending.tail.result and self.findings and cues.is_conclusion(self.lead, chain)):
            return
        said, last = Member(chain.members[0], ending.tail.context, ""), self.findings[-1]
        if last.kind == "equation" and (
            ruling := miscopied(ending.tail.result, last.line, said, named=False)
        ):
            place = (file, chain.lines[0].number, chain.source)
            yield Finding(*place, ruling.verdict, ruling.message, chain.node, problem=self.problem.name)

    def _second_root(self, members: list[Member], chain: Chain, after: Chain | str) -> Ruling | None:
        if isinstance(after, str) or not cues.offers_another(chain) or len(after.members) > 2:
            return None
        if after.relations and (after.relations != ("=",) or after.members[0] != chain.members[0]):
            return None
        return second_root(members[-2], members[-1], Member(after.members[-1], members[0].context, ""))

    def _solve(self, members: list[Member], chain: Chain, ruling: Ruling) -> None:
        """Settle the equation before, if this chain is its answer; or hold this one for its own."""
        unsolved, self.unsolved = self.unsolved, None
        if not set(chain.relations) <= set(EQUAL + ABOUT):
            return
        name, answer = members[0].name, members[-1]
        if unsolved and name and answer.result:
            if found := put_back(self.problem, unsolved.sides, name, answer, implied=unsolved.implies):
                settled = replace(self.findings[unsolved.index], verdict=found.verdict, message=found.message)
                self.findings[unsolved.index] = replace(settled, value="", kind="equation", numeric=True)
        elif ruling.verdict == "unchecked" and any(each.symbolic or each.name for each in members[-2:]):
            self.unsolved = _Unsolved(members[-2:], len(self.findings), cues.implies_next(chain))

    def _orders(self, sides: list[list[Member]], chain: Chain, prose: str) -> Iterator[Ruling]:
        claimed = cues.is_claimed(self.lead, chain, prose)
        relations = [relation for relation in chain.relations if relation not in EQUAL + ABOUT]
        for relation, pair in zip(relations, pairwise(sides), strict=True):
            if relation == "≟":
                continue
            printed = [[each for member in side[::-1][:3] for each in member.numeric] for side in pair]
            shown = [next((member for member in side[::-1] if member.numeric), side[-1]) for side in pair]
            left, right = (
                own or self.problem.worked(member) for own, member in zip(printed, shown, strict=True)
            )
            if not (left and right and (any(printed) or claimed)):
                continue
            ruling = inequality(
                left, relation, right, f" {relation} ".join(spelt(m.tokens) for m in shown), chain.after
            )
            # A condition such as x > 0 is as likely as a claim, so a symbol's value can only confirm.
            if all(printed) or (ruling.verdict == "ok" and (claimed or max(map(len, pair)) > 1)):
                yield ruling
            elif claimed and ruling.verdict == "wrong" and "dimensions" not in ruling.message:
                names = [
                    *(member.name for member in shown if member.name),
                    *left[0].symbols,
                    *right[0].symbols,
                ]
                if all(map(self.problem.is_settled, names)):
                    yield Ruling("doubtful", f"with the values given above, {ruling.message}")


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
