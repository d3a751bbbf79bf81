"""Worked solutions from plain Python: formula = substituted values = result, with units."""

import importlib
import sys
from typing import Any

from calcsheet.errors import CalcsheetError, CalcsheetWarning

# Each name is imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "authoring.aggregates": "mean stdev",
    "authoring.calculus": "at diff integrate",
    "authoring.functions": "acos asin atan atan2 cbrt ceil cos cross det dot exp floor inv log log10 matrix norm "
    "phase pi round_down round_up sin sqrt tan transpose vector",
    "authoring.lookup": "Lookup",
    "authoring.manual": "Manual homework load",
    "authoring.beam_pictures": "beam couple fixed hinge pin point roller shear_moment uniform varying",
    "authoring.pictures": "figure",
    "authoring.plotting": "plot",
    "authoring.section_pictures": "section stress_block",
    "authoring.problem": "Problem problem",
    "authoring.procedure": "procedure",
    "authoring.solution": "Solution",
    "authoring.solving": "solve",
    "authoring.study": "study",
    "authoring.tables": "table",
    "authoring.unknowns": "unknown",
    "authoring.variants": "grid",
    "authoring.verbs": "answer check expect hidden part require show step text",
    "units.typed": "quantity",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}
__all__ = ["CalcsheetError", "CalcsheetWarning"]
__all__ += _HOME_OF


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from importlib.metadata import version

        return version("calcsheet")
    if name not in _HOME_OF:
        raise AttributeError(f"module 'calcsheet' has no attribute {name!r}")
    globals()[name] = value = getattr(importlib.import_module(f"calcsheet.{_HOME_OF[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted(__all__)


def load_ipython_extension(shell: Any) -> None:
    """Add the %%calcsheet cell magic."""
    from calcsheet.authoring.notebook import register

    register(shell)


if "IPython" in sys.modules and (_shell := sys.modules["IPython"].get_ipython()) is not None:
    load_ipython_extension(_shell)
