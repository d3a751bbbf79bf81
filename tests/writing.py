"""Problems written inside a test, and their lines as plain text."""

import itertools
import math
import textwrap
from decimal import Decimal

from calcsheet.authoring.source import remember
from calcsheet.model.settings import Words
from calcsheet.notation.sheet import Inset, Line, unbroken
from calcsheet.notation.text import to_text

_IMPORTS = (
    "import math; import numpy as np; from calcsheet import *; from calcsheet.units import *; "
    "from calcsheet.concrete import *"
)
_NUMBERS = itertools.count()
_CALCULATOR = {"__builtins__": {}, "abs": abs, "min": min, "max": max, **vars(math)}


def written(body, givens="", before="", options=""):
    """Make a problem of this body. With nothing `before` it, the body starts on line 6."""
    head = [_IMPORTS, textwrap.dedent(before), f'@problem("1", {options})', f"def example({givens}):"]
    steps = textwrap.indent('"Statement."\n' + textwrap.dedent(body).strip("\n"), "    ")
    source = "\n".join([*head, steps, ""])
    file, names = f"example{next(_NUMBERS)}.py", {}
    remember(file, source)
    exec(compile(source, file, "exec"), names)
    return names["example"]


def solved(body, givens="", **more):
    solution = written(body, givens, **more)()
    assert not miskeyed(solution)
    return solution


def _lines(blocks):
    for block in blocks:
        if isinstance(block, Inset):
            yield from _lines(block.blocks)
        elif isinstance(block, Line):
            yield " ".join(to_text(unbroken(block, Words())).split())


def lines_of(solution):
    return list(_lines(solution.layout.sheet.body))


def lines(body, givens="", **more):
    return lines_of(solved(body, givens, **more))


def line(body, givens="", **more):
    return lines(body, givens, **more)[-1]


def result(body, givens="", **more):
    return line(body, givens, **more).rpartition(" = ")[2]


def miskeyed(solution):
    """List the steps whose printed numbers, keyed into Python, miss the printed result by over a last digit."""
    missed = []
    for step in solution.to_dict()["steps"]:
        if step["arithmetic"]:
            shown = Decimal(step["shown"])
            keyed = eval(step["arithmetic"], _CALCULATOR)
            if abs(keyed - float(shown)) > 1.001 * 10.0 ** shown.as_tuple().exponent:
                missed.append(f"{step['name']}: {step['arithmetic']} is {keyed}, printed {shown}")
    return missed
