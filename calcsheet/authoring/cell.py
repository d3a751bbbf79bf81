"""Working loose statements, such as a notebook's cell, whose values stay in their namespace."""

from __future__ import annotations

import ast
import copy
from typing import Any

from msgspec.structs import replace

from calcsheet.authoring import runtime
from calcsheet.authoring.faults import located
from calcsheet.authoring.frame import CURRENT, Frame, Run, Site
from calcsheet.authoring.instrument import FRAME, RUNTIME, TABLE, Instrumenter
from calcsheet.authoring.slips import warn_of_hidden_units
from calcsheet.authoring.solution import Solution
from calcsheet.authoring.source import parsed, remember
from calcsheet.errors import InputError, Place
from calcsheet.model.blocks import Prose, Record
from calcsheet.model.settings import Settings


def work_cell(
    source: str, namespace: dict[str, Any], filename: str = "<cell>", settings: Settings | None = None
) -> Solution:
    place = Place(filename, 1)
    run = Run(settings or Settings())
    frame = Frame(run, Site(place), scope=namespace)
    remember(filename, source)
    token = CURRENT.set(frame)
    try:
        with located(place):
            cell = parsed(filename, source)
            names = (node for node in ast.walk(cell.tree) if isinstance(node, ast.Name))
            assigned = (name.id for name in names if isinstance(name.ctx, ast.Store))
            warn_of_hidden_units(cell.tree.body, assigned, namespace, filename)
            instrumenter = Instrumenter(cell)
            module = ast.Module(instrumenter.body(copy.deepcopy(cell.tree.body)), [])
            code = compile(ast.fix_missing_locations(module), filename, "exec", dont_inherit=True)
            namespace.update({RUNTIME: runtime, FRAME: frame, TABLE: instrumenter.table})
            exec(code, namespace)
    finally:
        CURRENT.reset(token)
        for name in (RUNTIME, FRAME, TABLE):
            namespace.pop(name, None)
    record = Record("", "", place, Prose("", (), place), (), (*frame.blocks, *run.expectations), run.settings)
    values = {name: binding.traced[1] for name, binding in frame.known.items() if binding.slot}

    def restyled(new: Settings) -> Solution:
        # Running the cell again would change the notebook's values.
        if (new.digits, new.rounding) != (run.settings.digits, run.settings.rounding):
            raise InputError(
                "a cell's digits and rounding are fixed when it runs", hint="write %%calcsheet digits=4"
            )
        return Solution(replace(record, settings=new), values, tuple(run.files), restyled)

    return restyled(run.settings)
