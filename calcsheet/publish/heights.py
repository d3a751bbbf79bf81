"""Estimate how tall a block will print, in points. This need only tell what can share a page."""

import math

from calcsheet.notation.sheet import Maths, Run
from calcsheet.notation.tree import Grid, children
from calcsheet.publish.breaking import Brace, Item, Strip
from calcsheet.publish.columns import Columns
from calcsheet.publish.look import Look
from calcsheet.publish.placed import Blank, Gallery, Listing, Placed, Prose
from calcsheet.publish.widths import BOLD, span_width
from calcsheet.publish.workings import Beside, Working

# The rows that a long table needs to start on a page.
_OPENING = 5


def height(item: Placed, look: Look) -> float:
    return item.above * look.gap + _lines(item, look) * look.baseline


def _lines(item: Placed, look: Look) -> float:
    match item.block:
        case Prose(_, spans):
            ems = sum(span_width(span, look.hand) if isinstance(span, Run | Maths) else 20 for span in spans)
            return max(1, math.ceil(ems * BOLD * look.size / (look.width - item.indent)))
        case Working(strips, snug=snug):
            # Only a snug working can hold a matrix.
            return 2 * sum(_strip_rows(strip) if snug else strip.rows for strip in strips)
        case Beside():
            return 1.5
        case Columns(rows=rows, whole=whole):
            return 1.4 * (1 + len(rows) if whole else _OPENING)
        case Gallery(height=tall):
            return tall / look.baseline
        case Listing(lines):
            return len(lines)
        case Blank() as blank:
            return blank.least
    return 0


def _strip_rows(strip: Strip) -> int:
    return max(map(_rows, strip.items), default=1)


def _rows(item: Item) -> int:
    if isinstance(item, Brace):
        return sum(map(_strip_rows, item.strips))
    return len(item.rows) if isinstance(item, Grid) else max(map(_rows, children(item)), default=1)
