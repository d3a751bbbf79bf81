"""Solutions in notebooks, and the %%calcsheet cell magic.

A solution is handed over as Markdown. Jupyter, VS Code and Colab each typeset that in the notebook's own
fonts and colours, trusted or not, so there is no style sheet to leak into the page.
"""

from __future__ import annotations

import shlex
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from calcsheet.errors import CalcsheetError, InputError

if TYPE_CHECKING:
    from calcsheet.authoring.solution import Solution
    from calcsheet.model.settings import Settings
    from calcsheet.publish.document import Document

_SWITCHES = {"true": True, "false": False}


def mime_bundle(document: Document) -> dict[str, str]:
    from calcsheet.publish.markdown import notebook_markdown
    from calcsheet.publish.terminal import terminal_text

    return {"text/markdown": notebook_markdown(document), "text/plain": terminal_text(document)}


def register(shell: Any) -> None:
    """Add the magic to an IPython shell, and have it show our errors without a traceback."""

    def magic(line: str, cell: str) -> Solution:
        """Print a cell's assignments as worked steps, and keep their values.

        Settings may follow the name: %%calcsheet digits=4 style=worksheet
        """
        from calcsheet.authoring.cell import work_cell

        # The newline stands for the magic's own line, so that line numbers are those of the cell.
        return work_cell(f"\n{cell}", shell.user_ns, _running_cell(shell), _settings(line))

    def report(error: CalcsheetError) -> list[str]:
        lines = [line for line in str(error).split("\n") if not line.startswith("hint: run with --debug")]
        if error.place and (known := shell.compile.format_code_name(error.place.file)):
            lines[0] = lines[0].replace(error.place.file, " ".join(known), 1)
        return ["\n".join(lines)]

    shell.register_magic_function(magic, magic_kind="cell", magic_name="calcsheet")
    # IPython asks an exception for this method before it prints a traceback.
    CalcsheetError._render_traceback_ = report  # type: ignore[attr-defined]


def _running_cell(shell: Any) -> str:
    # Versions of IPython differ on when they advance execution_count, but not on the history.
    return f"Cell In[{len(shell.history_manager.input_hist_raw) - 1}]"


def _settings(line: str) -> Settings:
    from calcsheet.authoring.manifest import changed
    from calcsheet.model.settings import Settings

    pairs = [("", "", "")]
    with suppress(ValueError):
        pairs = [word.partition("=") for word in shlex.split(line, comments=True)]
    if not all(key and equals for key, equals, _ in pairs):
        raise InputError(
            f"{line.strip()!r} is not a list of settings",
            hint="start the steps on the next line; settings look like %%calcsheet digits=4",
        )
    values = {
        key: int(text) if text.isdecimal() else _SWITCHES.get(text.lower(), text) for key, _, text in pairs
    }
    return changed(Settings(), values)
