"""Worked solutions from plain Python: formula = substituted values = result, with units."""

import gc
import sys
from typing import Any

import lazy_loader

# The public names are listed in __init__.pyi. Each is imported on first use, so that a command pays only for
# what it needs.
_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from importlib.metadata import version

        return version("calcsheet")
    # Importing makes no garbage, and looking for some would add a tenth to the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        globals()[name] = value = _public(name)
    finally:
        if collecting:
            gc.enable()
    return value


def load_ipython_extension(shell: Any) -> None:
    """Add the %%calcsheet cell magic."""
    from calcsheet.authoring.notebook import register

    register(shell)


if "IPython" in sys.modules and (_shell := sys.modules["IPython"].get_ipython()) is not None:
    load_ipython_extension(_shell)
