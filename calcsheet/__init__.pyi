from .authoring.aggregates import mean, stdev
from .authoring.beam_pictures import (
    beam,
    couple,
    fixed,
    hinge,
    pin,
    point,
    roller,
    shear_moment,
    uniform,
    varying,
)
from .authoring.calculus import at, diff, integrate
from .authoring.functions import (
    acos,
    asin,
    atan,
    atan2,
    cbrt,
    ceil,
    cos,
    cross,
    det,
    dot,
    exp,
    floor,
    inv,
    log,
    log10,
    matrix,
    norm,
    phase,
    pi,
    round_down,
    round_up,
    sin,
    sqrt,
    tan,
    transpose,
    vector,
)
from .authoring.lookup import Lookup
from .authoring.manual import Manual, homework, load
from .authoring.pictures import figure
from .authoring.plotting import plot
from .authoring.problem import Problem, problem
from .authoring.procedure import procedure
from .authoring.section_pictures import section, stress_block
from .authoring.solution import Solution
from .authoring.solving import solve
from .authoring.study import study
from .authoring.tables import table
from .authoring.unknowns import unknown
from .authoring.variants import grid
from .authoring.verbs import answer, check, expect, hidden, part, require, show, step, text
from .errors import CalcsheetError, CalcsheetWarning
from .units.typed import quantity

__version__: str
__all__ = [
    "CalcsheetError",
    "CalcsheetWarning",
    "Lookup",
    "Manual",
    "Problem",
    "Solution",
    "acos",
    "answer",
    "asin",
    "at",
    "atan",
    "atan2",
    "beam",
    "cbrt",
    "ceil",
    "check",
    "cos",
    "couple",
    "cross",
    "det",
    "diff",
    "dot",
    "exp",
    "expect",
    "figure",
    "fixed",
    "floor",
    "grid",
    "hidden",
    "hinge",
    "homework",
    "integrate",
    "inv",
    "load",
    "log",
    "log10",
    "matrix",
    "mean",
    "norm",
    "part",
    "phase",
    "pi",
    "pin",
    "plot",
    "point",
    "problem",
    "procedure",
    "quantity",
    "require",
    "roller",
    "round_down",
    "round_up",
    "section",
    "shear_moment",
    "show",
    "sin",
    "solve",
    "sqrt",
    "stdev",
    "step",
    "stress_block",
    "study",
    "table",
    "tan",
    "text",
    "transpose",
    "uniform",
    "unknown",
    "varying",
    "vector",
]
