"""The program that PyLaTeX runs in place of TeX itself:  python tex_passes.py SECONDS TEX ARGUMENT... FILE

PyLaTeX runs its compiler once, with no limit on time, and prints the whole log if it fails. This runs TeX until
its page numbers settle, within the limit, and leaves the outcome in a file. It imports nothing of calcsheet.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

OUTCOME = "outcome.txt"
_PASSES = 5
_ENVIRONMENT = {
    "SOURCE_DATE_EPOCH": "0",  # The same bytes each time.
    "FORCE_SOURCE_DATE": "1",
    "max_print_line": "2000",  # Messages stay whole.
    "MKTEXTFM": "0",  # A missing font is reported, not sent to Metafont.
}


def run(seconds: float, command: list[str]) -> str:
    """Give "done", "late", or "failed" followed by what TeX said."""
    source = Path(command[-1])
    deadline = time.monotonic() + seconds
    before = None
    for _ in range(_PASSES):
        try:
            # TeX gets the bare name, since it reads some characters of a path as commands.
            finished = subprocess.run(
                [*command[:-1], source.name],
                cwd=source.parent,
                env=os.environ | _ENVIRONMENT,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                timeout=max(0, deadline - time.monotonic()),
                check=False,
            )
        except subprocess.TimeoutExpired:
            return "late"
        except OSError as error:
            return f"failed\n! {error}"
        if finished.returncode:
            return "failed\n" + finished.stdout[-20_000:].decode("utf-8", "replace")
        after = [path.read_bytes() for path in map(source.with_suffix, (".aux", ".toc")) if path.is_file()]
        if after == before:
            break
        before = after
    return "done"


if __name__ == "__main__":
    Path(sys.argv[-1]).with_name(OUTCOME).write_text(run(float(sys.argv[1]), sys.argv[2:]), encoding="utf-8")
