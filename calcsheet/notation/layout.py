"""From what a problem computed to its sheet."""

from __future__ import annotations

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.model import blocks as b
from calcsheet.model.expression import Name, Precision, Symbol
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import amount_node
from calcsheet.notation.brevity import Findings, brief, findings, is_familiar, is_repeated
from calcsheet.notation.formula import with_values
from calcsheet.notation.mentions import prose_blocks, prose_spans
from calcsheet.notation.relations import (
    REVERSED,
    equation_line,
    fact_members,
    shown_sides,
    side_members,
    with_ranges,
)
from calcsheet.notation.sheet import (
    Block,
    Cases,
    Figure,
    Heading,
    Inset,
    Line,
    Member,
    Run,
    Sheet,
)
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.tables import table_block
from calcsheet.notation.working import Working, chained, worked


class Layout(Struct, frozen=True):
    """A sheet, with the line and working of every step (by serial) and the line of every check (in order).

    Those are complete, whatever a brief case leaves off the sheet.
    """

    sheet: Sheet
    steps: dict[int, tuple[Line, Working]]
    checks: list[Line]


def _heading(division: b.Division, settings: Settings) -> Heading:
    words = settings.words
    mark = {"part": "({})", "step": f"{words.step} {{}}.", "case": f"{words.case} {{}}"}[division.kind]
    spans = prose_spans(division.words, settings)
    return Heading(division.kind, mark.replace("{}", division.mark), spans, division.words.place)


def _step_line(step: b.Step, precision: Precision, settings: Settings) -> tuple[Line, Working]:
    display = step.display
    working = worked(step.expr, step.amount, precision, settings, display, form=step.form)
    members = list(working.members)
    if display.members is not b.MEMBERS:
        members = [member for member in members if member.role in (*display.members, "terms")] or members[-1:]
    if step.symbol is not None and "symbol" in display.members:
        symbol = symbol_node(step.symbol)
        if len(members) > 1 and members[0].maths == symbol:
            members.pop(0)
        head = Member("", symbol, "symbol" if step.relation == "=" else "side")
        members = [head, *chained(members, step.relation)]
    line = Line(
        chained(members), "taken" if step.taken else None, step.note, label=display.label, place=step.place
    )
    return line, working


def _answer_line(answer: b.Answer, settings: Settings) -> Line:
    form = answer.form
    value = (
        with_values(form, {}, settings) if form else amount_node(answer.amount, answer.precision, settings)
    )
    members = (Member("", symbol_node(answer.symbol), "side"), Member("=", value, "result"))
    return Line(members, note=answer.note, boxed=True, place=answer.place)


def _own_side(step: b.Step, check: b.Block | None) -> int | None:
    """Find which side of a plain check is the step just before it, so that the two can share a line."""
    if type(check) is not b.Check or len(check.facts) != 1 or len(check.facts[0].sides) != 2:
        return None
    if (
        check.facts[0].unit is not step.amount.unit
        or "result" not in step.display.members
        or step.relation != "="
    ):
        return None
    own = [isinstance(side, Name) and side.origin == step.serial for side in check.facts[0].sides]
    whole = [isinstance(side, Name) and side.symbol == step.symbol for side in check.facts[0].sides]
    return next((index for index in (0, 1) if own[index] and whole[index]), None)


def _with_their_checks(blocks: tuple[b.Block, ...]) -> tuple[b.Block, ...]:
    """Move a check of a procedure's result into the procedure, so that it can share that result's line."""
    kept: list[b.Block] = []
    for block in blocks:
        group = kept[-1] if kept else None
        last = group.blocks[-1] if isinstance(group, b.Group) and group.blocks else None
        if (
            isinstance(group, b.Group)
            and isinstance(last, b.Step)
            and _own_side(last, block) is not None
            and not group.repeats
        ):
            kept[-1] = replace(group, blocks=(*group.blocks, block))
        else:
            kept.append(block)
    return tuple(kept)


def _is_short(line: Line) -> bool:
    return len(line.members) <= 3 and not any(type(member.maths) is Cases for member in line.members)


def _notes(*notes: str) -> str:
    return "; ".join(dict.fromkeys(filter(None, notes)))


class _Typist(Struct):
    settings: Settings
    steps: dict[int, tuple[Line, Working]] = field(default_factory=dict)
    checks: list[Line] = field(default_factory=list)
    statement: list[Block] = field(default_factory=list)
    key: list[Block] = field(default_factory=list)
    asked: dict[Symbol, None] = field(default_factory=dict)
    names: set[Symbol | None] = field(default_factory=set)
    part: Heading | None = None

    def step(self, step: b.Step, following: b.Block | None) -> tuple[list[Line], bool]:
        """Write a step, and say whether the check that follows it has gone on the same line."""
        self.names.add(step.symbol)
        own = _own_side(step, following)
        if own is None or not isinstance(following, b.Check):
            line, working = self.steps[step.serial] = _step_line(step, step.precision, self.settings)
            return [*working.before, line], False
        fact = following.facts[0]
        shown = shown_sides(fact, self.settings)
        line, working = _step_line(step, shown[own][1], self.settings)
        relation = REVERSED[fact.relations[0]] if own else fact.relations[0]
        before, other = side_members(fact.sides[1 - own], shown[1 - own], relation, self.settings)
        line = replace(
            line,
            members=line.members + other,
            verdict="ok" if following.ok else "ng",
            note=_notes(step.note, following.note),
        )
        self.steps[step.serial] = line, working
        self.checks.append(line)
        return [*working.before, *before, line], True

    def check(self, check: b.Check) -> list[Line]:
        before, members = fact_members(check.facts, self.settings)
        if not members:
            members = (Member("", symbol_node(Symbol(self.settings.words.back)), "side"),)
        self.checks.append(Line(members, "ok" if check.ok else "ng", check.note, place=check.place))
        return [*before, self.checks[-1]]

    def answer(self, answer: b.Answer, page: list[Block]) -> None:
        line = _answer_line(answer, self.settings)
        self.asked[answer.symbol] = None
        if self.part is not None:
            self.key.append(replace(self.part, spans=()))
            self.part = None
        self.key.append(replace(line, boxed=False, note=""))
        last = page[-1] if page else None
        plain = isinstance(last, Line) and not (last.verdict or last.label)
        if (
            isinstance(last, Line)
            and plain
            and [m.maths for m in last.members] == [m.maths for m in line.members]
        ):
            line = replace(line, note=_notes(last.note, line.note))
            page.pop()
        page.append(line)

    def reason(self, reason: b.Reason, page: list[Block], previous: b.Block | None) -> None:
        before, members = fact_members(reason.facts, self.settings, briefly=reason.confirms)
        line = Line(members, "ok" if reason.confirms else None, reason.note, place=reason.place)
        last = page[-1] if page else None
        if reason.follows and isinstance(previous, b.Reason) and isinstance(last, Line) and not before:
            page[-1] = replace(
                line, members=last.members + _further(members, last), note=_notes(last.note, line.note)
            )
        else:
            page += (*before, line)

    def group(self, group: b.Group, earlier: Findings | None, is_case: bool) -> list[Block]:
        """Write a procedure's steps, set off from its caller's if it gives one of their symbols another meaning."""
        earlier = earlier if group.repeats is None else findings(group.repeats)
        callers, self.names = self.names, set(self.names)
        passed = self.blocks(group.blocks[: group.arguments], earlier)
        inner = [*_side_by_side(passed), *self.blocks(group.blocks[group.arguments :], earlier)]
        self.names = callers
        clashes = any(isinstance(block, b.Step) and block.symbol in callers for block in group.blocks)
        return [Inset(tuple(inner))] if inner and (is_case or clashes) else inner

    def blocks(self, blocks: tuple[b.Block, ...], earlier: Findings | None = None) -> list[Block]:
        """Write blocks out. Where `earlier` has what a first case found, write only what differs from it."""
        page: list[Block] = []
        previous: b.Block | None = None
        joined, blocks = False, _with_their_checks(with_ranges(blocks))
        for block, following in zip(blocks, (*blocks[1:], None), strict=False):
            if joined:
                joined = False
                continue
            led = isinstance(previous, b.Reason) and previous.leads
            repeated = earlier is not None and is_repeated(block, earlier) and not led
            # What repeats the first case is still worked, for the data, but on a page that is thrown away.
            onto = [] if repeated else page
            match block:
                case b.Step():
                    lines, joined = self.step(block, None if repeated else following)
                    if earlier is not None and is_familiar(block, earlier):
                        lines[-1] = brief(lines[-1])
                    last = onto[-1] if led else None
                    if isinstance(last, Line) and len(lines) == 1 and _is_short(lines[0]):
                        members = last.members + chained(lines[0].members, "⇒")
                        onto[-1] = replace(lines[0], members=members, note=_notes(last.note, lines[0].note))
                    else:
                        onto += lines
                case b.Check():
                    onto += self.check(block)
                case b.Reason():
                    self.reason(block, onto, previous)
                case b.Equation():
                    onto.append(equation_line(block, self.settings))
                case b.Answer():
                    self.answer(block, page)
                case b.Group():
                    page += self.group(
                        block, earlier, isinstance(previous, b.Division) and previous.kind == "case"
                    )
                case b.Prose() | b.Division() | b.Tabulation() | b.Picture() if earlier is None:
                    page += self.other(block)
            previous = None if repeated else block
        return page

    def other(self, block: b.Prose | b.Division | b.Tabulation | b.Picture) -> tuple[Block, ...]:
        if isinstance(block, b.Prose):
            return prose_blocks(block, self.settings)
        if isinstance(block, b.Division):
            heading = _heading(block, self.settings)
            self.part = heading if block.kind == "part" else self.part
            return (heading,)
        written: Block
        if isinstance(block, b.Tabulation):
            written = table_block(block, self.settings)
        else:
            caption = (Run(block.caption),) if block.caption else ()
            written = Figure(block.subject, caption, block.label, place=block.place)
        if block.statement:
            self.statement.append(written)
            return ()
        return (written,)


def _side_by_side(blocks: list[Block]) -> list[Block]:
    """Run a procedure's plain arguments together on one line."""
    page: list[Block] = []
    after_plain = False
    for block in blocks:
        plain = isinstance(block, Line) and all(member.role != "substitution" for member in block.members)
        plain = (
            plain and isinstance(block, Line) and not any(type(each.maths) is Cases for each in block.members)
        )
        last = page[-1] if page else None
        if plain and after_plain and isinstance(last, Line) and isinstance(block, Line):
            page[-1] = replace(last, members=last.members + chained(block.members, ","))
        else:
            page.append(block)
        after_plain = plain
    return page


def _further(members: tuple[Member, ...], line: Line) -> tuple[Member, ...]:
    """Add a clause to a reason, without repeating a value that the line already has."""
    said = [member.maths for member in line.members]
    if (
        len(members) > 2
        and members[1].relation == "="
        and said[:2] == [member.maths for member in members[:2]]
    ):
        members = (members[0], *members[2:])
        end = next((at for at, member in enumerate(members) if member.relation == ","), len(members))
        if members[1:end] == line.members[2:]:
            members = members[end:]
    return chained(members, ",") if members else ()


def lay_out(record: b.Record) -> Layout:
    typist = _Typist(record.settings)
    givens = tuple(typist.step(given, None)[0][-1] for given in record.givens)
    body = typist.blocks(record.blocks)
    telling = record.answers_branch and record.settings.edition == "questions"
    sheet = Sheet(
        id=record.id,
        title=record.title,
        statement=(*prose_blocks(record.statement, record.settings), *typist.statement),
        givens=givens,
        find=() if telling else tuple(map(symbol_node, typist.asked)),
        body=tuple(body),
        key=tuple(typist.key),
        place=record.place,
    )
    return Layout(sheet, typist.steps, typist.checks)
