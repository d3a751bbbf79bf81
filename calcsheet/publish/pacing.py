"""What a block owes to its neighbours: the space above it, where a heading goes, and where a page may end."""

from collections.abc import Sequence
from itertools import pairwise

from msgspec.structs import replace

from calcsheet.publish.columns import Columns
from calcsheet.publish.heights import height
from calcsheet.publish.look import Look
from calcsheet.publish.placed import Placed, Prose, Split
from calcsheet.publish.widths import BOLD, text_width
from calcsheet.publish.workings import Beside, Working

_HEADINGS = {"section": 2.5, "part": 2.5, "case": 2.5, "step": 2}
# The gaps above and below a figure or a table.
SET_OFF = 2.5
# The most of a page that is tied together, and so the most that is left blank for its sake.
_TIED = 0.55


def paced(placed: Sequence[Placed], look: Look) -> list[Placed]:
    spaced = [*placed[:1], *(replace(item, above=_above(before, item)) for before, item in pairwise(placed))]
    return _with_needs(_tied(_run_in(spaced, look), look), look)


def _is_heading(item: Placed) -> bool:
    return item.block.kind in _HEADINGS


def _is_answer(item: Placed) -> bool:
    return isinstance(item.block, Working | Beside) and item.block.boxed


def is_exhibit(item: Placed) -> bool:
    """Tell a figure, a table, or the caption of one."""
    return item.block.kind in ("figure", "table", "caption")


def _above(before: Placed, item: Placed) -> float:
    """Space says what belongs together, so words are nearer to the working after them than to that before."""
    if isinstance(before.block, Split):
        return _HEADINGS.get(item.block.kind, 2) if before.block.edge == "right" else 0
    if _is_heading(before):
        return 1
    if _is_heading(item):
        return _HEADINGS[item.block.kind]
    if is_exhibit(item):
        return item.above
    if is_exhibit(before):
        return SET_OFF
    if item.marker:
        return 0.5
    worked = isinstance(before.block, Working | Beside) and not item.lead
    # Words, or a change of indent, start a new train of thought.
    turns = worked and (item.block.kind == "paragraph" or item.indent != before.indent)
    return max(item.above, 2 if turns or _is_answer(before) else 1)


def _run_in(placed: Sequence[Placed], look: Look) -> list[Placed]:
    """Let a bare "(a)" open what follows it, where that has room, rather than stand on a line of its own."""
    joined: list[Placed] = []
    for item in placed:
        if joined and (both := _joined(joined[-1], item, look)):
            joined[-1] = both
        else:
            joined.append(item)
    return joined


def _joined(first: Placed, item: Placed, look: Look) -> Placed | None:
    heading, block = first.block, item.block
    bare = isinstance(heading, Prose) and _is_heading(first) and not heading.spans
    if not isinstance(heading, Prose) or not bare or item.lead or item.marker or first.marker:
        return None
    if isinstance(block, Prose) and block.kind == "paragraph" and heading.kind != "section":
        return replace(first, block=replace(heading, spans=block.spans), keep=item.keep)
    if isinstance(block, Prose) and (heading.kind, block.kind) == ("part", "step"):
        return replace(first, block=replace(heading, mark=f"{heading.mark} {block.mark}", spans=block.spans))
    fits = (BOLD * text_width(heading.mark, look.hand) + 0.3) * look.size <= item.indent
    plain = isinstance(block, Beside) or (isinstance(block, Working) and not (block.boxed or block.centred))
    if fits and plain and not first.indent:
        # A case opens with the values that make it one, and those are no more than its heading.
        keep = item.keep or heading.kind == "case"
        return replace(item, above=first.above, lead=heading.mark, lead_kind=heading.kind, keep=keep)
    return None


def _tied(placed: Sequence[Placed], look: Look) -> list[Placed]:
    """An answer never starts a page, nor are a problem's last words left alone on one.

    A run of tied blocks is cut before it outgrows a page, though never at a heading or a caption.
    """
    tied: list[Placed] = []
    run: list[Placed] = []
    for item, following in pairwise(placed):
        long = isinstance(item.block, Columns) and not item.block.whole
        ends = following is placed[-1] and not (is_exhibit(item) or is_exhibit(following))
        keep = item.keep or (not long and (ends or _is_answer(following)))
        firm = _is_heading(item) or (is_exhibit(item) and is_exhibit(following) and following.above < SET_OFF)
        if keep and not firm:
            keep = sum(height(each, look) for each in (*run, item, following)) < _TIED * look.height
        run = [*run, item] if keep else []
        tied.append(item if keep == item.keep else replace(item, keep=keep))
    return [*tied, *(replace(item, keep=False) for item in placed[-1:])]


def _with_needs(placed: list[Placed], look: Look) -> list[Placed]:
    """LaTeX's long tables choose their own page, whatever is tied to them, so ask for the room first."""
    for end, item in enumerate(placed):
        if isinstance(item.block, Columns) and not item.block.whole:
            start = end
            while start and placed[start - 1].keep and not isinstance(placed[start - 1].block, Split):
                start -= 1
            if start < end:
                need = sum(height(each, look) for each in placed[start : end + 1])
                placed[start] = replace(placed[start], need=min(need, _TIED * look.height))
    return placed
