"""`calcsheet show`."""

import shutil

from calcsheet.cli import options
from calcsheet.errors import CalcsheetError, ManyErrors


def show(
    path: options.Source,
    only: options.Only = None,
    givens: options.Givens = None,
    edition: options.Edition = None,
) -> None:
    """Print the worked steps in the terminal.

    \b
    Examples:
      calcsheet show problems/beams --only 1-7
      calcsheet show beam.py --set "ell=24 ft"
    """
    from calcsheet.authoring.selection import selected
    from calcsheet.publish.terminal import terminal_text

    changes, faults = options.assignments(givens), []
    for manual in selected(path, options.listed(only), changes, options.given_only(edition=edition)):
        try:
            document = manual.composed(manual.solve(changes))
        except CalcsheetError as fault:
            faults.append(fault)
            continue
        print(terminal_text(document, shutil.get_terminal_size((120, 24)).columns))
    ManyErrors.raise_any(faults)
