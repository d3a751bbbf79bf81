"""Find the chains in a run of maths: where one ends, and which row or display carries one on."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise, product, takewhile

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.audit.arithmetic.measures import is_common
from calcsheet.audit.arithmetic.tokens import END, Token, Tokens, grouped, pieces, spelt, tokens_of, walk
from calcsheet.notation.reader import Rows
from calcsheet.notation.tree import Grid, Node, Styled, items_of, row

EQUAL, ABOUT, ORDER = "=≔≡", "≈≃≅≊≐∼@", "<>≤≥≪≫≲≳≮≯≰≱≠"
RELATIONS = EQUAL + ABOUT + ORDER + "≟"
_MOST_CELLS = 12
_OPERATORS = "+−×·/±"
_BREAKS = ",;⇒⇐⇔→←↔↦∴∵∖∧∨∡"
_CONNECTIVES = frozenset(
    re.findall(
        r"\w+",
        """and or so thus hence therefore then where when while whereas if for with since because but giving
        gives yields which otherwise say use take let en dus met als voor waarbij geeft kies und oder also mit für
        wobei et ou donc avec soit pour luego con donde quindi""",
    )
)


class Line(Struct, frozen=True):
    """One row of maths, and where it stands. `apart` keeps it from carrying on the row before."""

    cells: tuple[Node, ...]
    source: str = ""
    number: int = 0
    apart: bool = False
    rows: Rows = field(default_factory=dict)

    def inner(self, cells: tuple[Node, ...]) -> Line:
        """Give a row of a grid that lies within this one."""
        return Line(cells, *self.rows.get(id(cells), (self.source, self.number)), rows=self.rows)


class Chain(Struct, frozen=True):
    """Members with the relations between them. `after` is what follows in the same row, as text.

    It is `alone` where nothing else shares its rows.
    """

    members: tuple[Tokens, ...]
    relations: tuple[str, ...]
    lines: tuple[Line, ...]
    after: str = ""
    alone: bool = True

    @property
    def source(self) -> str:
        return "\n".join(dict.fromkeys(line.source for line in self.lines))

    @property
    def node(self) -> Node:
        return row(*(item for line in self.lines for cell in line.cells for item in items_of(cell)))


def lines_of(node: Node, whole: Line, rows: Rows | None = None) -> Iterator[Line]:
    """Give the rows of a display, however its environments are nested."""
    return _rows(replace(whole, cells=(node,), rows=rows or {}))


def _rows(line: Line) -> Iterator[Line]:
    items = [item for cell in line.cells for item in items_of(cell)]
    if len(items) == 1 and isinstance(items[0], Styled):
        items = list(items_of(items[0].body))
    first = next((place for place, item in enumerate(items) if isinstance(item, Grid)), None)
    # A grid that follows a relation is an operand, such as the cases after max.
    if first is None or any(token.is_sign(RELATIONS) for token in tokens_of(row(*items[:first]))):
        yield from _side_by_side(line)
        return
    for is_grid, run in groupby(items[first:], lambda item: isinstance(item, Grid)):
        if not is_grid:
            yield replace(line, cells=(row(*run),), apart=True)
        for grid in run if is_grid else ():
            assert isinstance(grid, Grid)
            columns: Iterable[int | None] = (
                range(0, max(map(len, grid.rows)), 2) if _runs_in_columns(grid) else [None]
            )
            for column, cells in product(columns, grid.rows):
                own = cells if column is None else cells[column : column + 2]
                yield from _rows(replace(line.inner(cells), cells=own)) if own else ()


def _side_by_side(line: Line) -> Iterator[Line]:
    """Part a row such as `a &= 1 & b &= 2` into its equations."""
    cells, sources = line.cells, re.split(r"(?<!\\)&", line.source)
    starts = range(0, len(cells), 2)
    paired = len(cells) == len(sources) and 4 <= len(cells) <= _MOST_CELLS and len(cells) % 2 == 0
    if not paired or not all(
        _is_left_side(cells[at]) and _opens_with_relation(cells[at + 1]) for at in starts
    ):
        yield line
        return
    for at in starts:
        source = "&".join(sources[at : at + 2])
        before = "&".join(sources[:at]) + source[: len(source) - len(source.lstrip())]
        yield replace(
            line, cells=cells[at : at + 2], source=source.strip(), number=line.number + before.count("\n")
        )


def _is_left_side(cell: Node) -> bool:
    seen = _seen(list(pieces(cell)))
    return bool(seen) and not any(token.is_sign(RELATIONS + _BREAKS) for token in seen)


def _opens_with_relation(cell: Node) -> bool:
    return next(pieces(cell), END).is_sign(RELATIONS)


def _runs_in_columns(grid: Grid) -> bool:
    """Say whether chains stand side by side in an alignment, each carried on in the rows below it."""
    return any(
        len(cells) >= 4 and cells[0] == cells[2] == row() and all(map(_opens_with_relation, cells[1:4:2]))
        for cells in grid.rows
    ) and all(len(cells) <= _MOST_CELLS for cells in grid.rows)


def _loose(line: Line) -> list[Token]:
    loose: list[Token] = []
    for cell in line.cells:
        loose += (*pieces(cell), Token("wide"))
    return loose


def _seen(loose: list[Token]) -> list[Token]:
    return [token for token in loose if token.kind != "wide" and token.text != " "]


def _ends_in_result(tokens: list[Token]) -> bool:
    """Say whether the last member is a lone number, with any power of ten and unit."""
    last = list(takewhile(lambda token: not token.is_sign(RELATIONS), reversed(tokens)))
    if len(last) == len(tokens) or any(token.kind in ("fraction", "root") for token in last):
        return False
    numbers = [token.text for token in last if token.kind == "number"]
    return len(numbers) == 1 or (len(numbers) == 2 and numbers[0] == "10")


def _carries_on(before: list[Token], line: Line, seen: list[Token]) -> bool:
    if line.apart or not before or not seen:
        return False
    if seen[0].is_sign(RELATIONS + "×·/") or before[-1].is_sign(RELATIONS + _OPERATORS + "(["):
        return True
    related = any(token.is_sign(RELATIONS) for token in seen)
    indented = not _seen(list(pieces(line.cells[0])))
    if seen[0].is_sign("+−±"):
        return not related or ((indented or len(line.cells) == 1) and _is_open(before))
    return indented and _is_open(before) and (seen[0].is_sign("([") or seen[0].kind == "fraction")


def _is_open(before: list[Token]) -> bool:
    return not _ends_in_result(before[-60:]) and not before[-1].is_sign(",.;")


def chains_of(lines: Iterable[Line]) -> Iterator[Chain]:
    """Give the chains in rows that follow one another. A lone member comes as a chain with no relation."""
    held: list[Line] = []
    loose: list[Token] = []
    before: list[Token] = []
    for line in lines:
        own = _loose(line)
        seen = _seen(own)
        if not _carries_on(before, line, seen):
            yield from _clauses(grouped(loose), tuple(held))
            held, loose, before = [], [], []
        elif before[-1].kind == "sign" and before[-1].text == seen[0].text and seen[0].text != "(":
            own.remove(seen[0])  # The sign is repeated across the break.
        elif seen[0].is_sign(RELATIONS):
            loose = _without_note(loose)
        held.append(line)
        loose += own
        before += seen
    yield from _clauses(grouped(loose), tuple(held))


def _without_note(loose: list[Token]) -> list[Token]:
    """Drop the comma or the margin note at the end of a row that the next one carries on."""
    cut, signed = len(loose), False
    for index in range(len(loose) - 1, max(-1, len(loose) - 200), -1):
        token = loose[index]
        if token.is_sign(RELATIONS) and not token.prose:
            break
        signed = signed or (token.kind != "wide" and token.text != " " and not token.prose)
        if token.kind == "wide" and not signed:
            rest = _seen(loose[index:])
            cut = cut if rest and is_common(rest[0].text) else index
    while cut and (loose[cut - 1].is_sign(",;") or loose[cut - 1].text == " "):
        cut -= 1
    del loose[cut:]
    return loose


def _breaks(before: Token, token: Token, after: Token) -> bool:
    if token.kind == "wide":
        waiting = before.is_sign(RELATIONS + _OPERATORS) or before.text in ("max", "min")
        unit = after.parts[0][0] if after.kind == "group" and after.parts[0] else after
        measured = (
            before.kind in ("number", "power")
            and (unit.upright or unit is not after)
            and is_common(unit.text)
        )
        return not (waiting or measured or after.is_sign(RELATIONS + _OPERATORS) or after is END)
    if token.is_sign(":"):
        return before.kind != "number" or after.kind != "number"
    if token.kind == "word":
        return token.upright and token.text.lower() in _CONNECTIVES and after.kind != "index"
    return token.is_sign(_BREAKS)


def _clauses(tokens: Tokens, lines: tuple[Line, ...]) -> Iterator[Chain]:
    tokens = tuple(
        token for token, after in pairwise((*tokens, END)) if not token.kind == after.kind == "wide"
    )
    cuts = [
        index
        for index, around in enumerate(zip((END, *tokens), tokens, (*tokens[1:], END), strict=False))
        if _breaks(*around)
    ]
    clauses = [(start, end) for start, end in pairwise((-1, *cuts, len(tokens))) if end > start + 1]
    for start, end in clauses:
        members, relations = _members(tokens[start + 1 : end])
        if any(members):
            # One long row of many clauses is not quoted in full for each of them.
            own = lines if len(cuts) < 50 else (Line((), spelt(tokens[start + 1 : end]), lines[0].number),)
            yield Chain(members, relations, own, spelt(tokens[end : end + 12]), len(clauses) == 1)


def _unbracketed(tokens: Tokens) -> Iterator[Token]:
    """Let the chain run on through the bracket of 214,000 J (= 214 kJ), where nothing more follows."""
    for token, after in pairwise((*tokens, END)):
        inside = token.parts[0] if token.kind == "group" else ()
        last = after is END or after.kind == "wide" or after.is_sign(".")
        yield from inside if last and inside and inside[0].is_sign(RELATIONS) else (token,)


def _members(tokens: Tokens) -> tuple[tuple[Tokens, ...], tuple[str, ...]]:
    parts: list[list[Token]] = [[]]
    signs: list[str] = []
    for token in _unbracketed(tokens):
        if token.is_sign(RELATIONS):
            signs.append(token.text)
            parts.append([])
        elif token.kind != "wide":
            parts[-1].append(token)
    members: list[Tokens] = []
    relations: list[str] = []
    for sign, part in zip(("", *signs), parts, strict=True):
        relations += [sign] * bool(sign)
        # As in (ρ = 0.0102) < (ρ_max = 0.0207).
        if len(part) == 1 and part[0].kind == "group" and any(t.is_sign(RELATIONS) for t in part[0].parts[0]):
            inside = part[0].parts[0]
            if not any(token.is_sign(_BREAKS) for token in inside):
                inner_members, inner_relations = _members(inside)
                members += inner_members
                relations += inner_relations
                continue
        members.append(tuple(part))
    return tuple(members), tuple(relations)


def cases_of(token: Token) -> list[Chain]:
    """Give the first chain in each row of a brace of cases."""
    assert isinstance(token.node, Grid)
    firsts = (next(chains_of([Line(cells)]), None) for cells in token.node.rows)
    return [chain for chain in firsts if chain]


def grids_in(chain: Chain) -> Iterator[Grid]:
    for member in chain.members:
        yield from (
            token.node for token in walk(member) if token.kind == "grid" and isinstance(token.node, Grid)
        )
