"""A problem's prose, with the values that it mentions written in."""

from __future__ import annotations

import re

from calcsheet.model.blocks import Mention, Prose
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import amount_node, unit_node
from calcsheet.notation.formula import with_values
from calcsheet.notation.prose import read_prose, read_spans
from calcsheet.notation.sheet import Block, Maths, Run, Spans
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.tree import Op, Row, Text, items_of
from calcsheet.units.compound import Amount

_LONGEST_SERIES = 40


def _series(mention: Mention, settings: Settings) -> Spans:
    """Write a list as a sentence has it: 28, 32 and 36 in."""
    *first, last = mention.amount.size
    precision = mention.precision._replace(typed="")
    spans: list[Run | Maths] = []
    for size in first:
        item = size if isinstance(size, Amount) else Amount(size)
        spans += Maths(amount_node(item, precision, settings)), Run("; " if settings.decimal_comma else ", ")
    spans[-1] = Run(f" {settings.words.both} ")
    item = last if isinstance(last, Amount) else Amount(last, mention.amount.unit)
    return (*spans, Maths(amount_node(item, precision, settings)))


def _written(mention: Mention, settings: Settings) -> Spans:
    size, form = mention.amount.size, mention.form
    if mention.symbol is None:
        if isinstance(size, str):
            return (Run(size),)
        if isinstance(size, tuple) and 1 < len(size) <= _LONGEST_SERIES and type(size[0]) is not tuple:
            return _series(mention, settings)
    node = (
        with_values(form, {}, settings) if form else amount_node(mention.amount, mention.precision, settings)
    )
    if mention.symbol is not None:
        node = Row((symbol_node(mention.symbol), Op("="), *items_of(node)))
    return (Maths(node),)


def _filled(prose: Prose, settings: Settings) -> tuple[str, dict[str, Spans]]:
    source = prose.source
    for mention in prose.mentions:
        if f"{mention.key}}}." in source and mention.amount.unit.factors and mention.form is None:
            name = unit_node(mention.amount.unit, settings).body
            if isinstance(name, Text) and name.text.endswith("."):
                # The stop of "in." also ends the sentence.
                source = re.sub(rf"(?<!{{)({{{re.escape(mention.key)}}})\.(?!\S)", r"\1", source)
    return source, {mention.key: _written(mention, settings) for mention in prose.mentions}


def prose_blocks(prose: Prose, settings: Settings) -> tuple[Block, ...]:
    return read_prose(*_filled(prose, settings), prose.place) if prose.source else ()


def prose_spans(prose: Prose, settings: Settings) -> Spans:
    return read_spans(*_filled(prose, settings)) if prose.source else ()
