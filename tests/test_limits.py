"""Past each limit there is a refusal, reached under a cap on memory and on processor time."""

import os
import subprocess
import sys

import pytest

from calcsheet import limits

resource = pytest.importorskip("resource", reason="the caps need a POSIX system")

HEAD = "from calcsheet import *\nfrom calcsheet.units import *\n\n@problem('1')\ndef endless():\n    'Statement.'\n"
CAPPED = (
    "import resource, sys\n"
    "resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)\n"
    "resource.setrlimit(resource.RLIMIT_CPU, (60, 60))\n"
    "from calcsheet.cli import main; main()"
)


def refusal(*arguments):
    command = [sys.executable, "-c", CAPPED, *map(str, arguments)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    assert done.returncode == 1, done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("while True: x = 1", f"{limits.STEPS:,} steps"),
        ("while True: pass", f"{limits.LOOP_TURNS:,} times"),
        ("x = sum(1 for _ in iter(int, 1))", f"{limits.LOOP_TURNS:,} times"),
        ("x = 9**9**9", f"limit of {limits.EXPONENT}"),
        ("x = (2 * ft) ** 100_000", f"limit of {limits.EXPONENT}"),
        ("x = (10**300) ** 9000", "too large"),
        ("x = " + "-" * 150 + "1", f"nested {limits.NESTING} deep"),
        ("table(x=range(10**9))", f"{limits.PRINTED_ROWS:,} rows"),
        ("'$" + "{" * 5000 + "x" + "}" * 5000 + "$'", "nested"),
        ("x = Lookup((n, n) for n in range(10**9))(1)", "rows|times"),
    ],
    ids=lambda value: value[:20],
)
def test_a_problem_past_a_limit_is_refused(tmp_path, body, message):
    (tmp_path / "a.py").write_text(f"{HEAD}    {body}\n")
    said = refusal("show", tmp_path / "a.py")
    assert any(words in said for words in message.split("|"))
    assert "a.py:7" in said


def test_a_procedure_that_calls_itself_for_ever_is_refused(tmp_path):
    (tmp_path / "a.py").write_text(f"{HEAD}    again(1)\n@procedure\ndef again(x):\n    return again(x)\n")
    assert "nested too deeply" in refusal("show", tmp_path / "a.py")


@pytest.mark.parametrize(("command", "name"), [("audit", "big.md"), ("show", "big.py")])
def test_a_file_past_the_size_limit_is_refused(tmp_path, command, name):
    with (tmp_path / name).open("wb") as file:
        file.truncate(limits.DOCUMENT_BYTES + 1)
    assert "larger than the limit" in refusal(command, tmp_path / name)
