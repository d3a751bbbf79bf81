"""Problem 4-1 side by side with handcalcs and efficalc: python benchmarks/compare.py"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from beam import with_calcsheet, with_efficalc, with_handcalcs

ROUNDS, NEW_PROCESSES = 15, 9
DEFAULTS = {name: (value.magnitude, value.units) for name, value in with_calcsheet.beam.defaults.items()}


def all_changed(span, _):
    """Change all eight givens, so that calcsheet has printed hardly any of the numbers before."""
    factor = 1 + (span - 20) / 100
    solution = with_calcsheet.beam(
        **{name: round(size * factor, 5) * unit for name, (size, unit) in DEFAULTS.items()}
    )
    return solution.latex(), solution["phiM_n"].magnitude


# Each way, and its calls in a round. Rounds take turns, so that a busy moment slows them all alike.
WAYS = {
    "calcsheet": (with_calcsheet.printed, 40),
    "all givens": (all_changed, 40),
    "handcalcs": (with_handcalcs.printed, 2),
    "efficalc": (with_efficalc.printed, 5),
    "bare Pint": (with_handcalcs.bare, 40),
}


def seconds(work, *arguments, **keywords):
    start = time.perf_counter()
    work(*arguments, **keywords)
    return time.perf_counter() - start


def warm():
    for name, (way, _) in WAYS.items():
        if not math.isclose(way(20, 21.5)[1], 212.777, rel_tol=1e-5):
            sys.exit(f"{name} has the wrong answer")
    times = {name: [] for name in WAYS}
    for _ in range(ROUNDS):
        for name, (way, calls) in WAYS.items():
            for _ in range(calls):
                count = len(times[name])
                times[name].append(seconds(way, 16 + count / 100, 19 + count / 250))
    return {name: statistics.median(each) for name, each in times.items()}


def cold():
    with tempfile.TemporaryDirectory() as folder:
        commands = {
            "calcsheet": [sys.executable, "-m", "calcsheet", "build", with_calcsheet.__file__, "-o", folder],
            "handcalcs": [sys.executable, with_handcalcs.__file__, Path(folder, "beam.tex")],
        }
        rounds = [
            {
                name: seconds(subprocess.run, each, check=True, capture_output=True)
                for name, each in commands.items()
            }
            for _ in range(NEW_PROCESSES)
        ]
    return {name: statistics.median(each[name] for each in rounds) for name in commands}


if __name__ == "__main__":
    for title, times in (
        ("Evaluate and print", warm()),
        ("A new process (calcsheet to PDF, handcalcs to LaTeX)", cold()),
    ):
        print(title)
        for name, taken in times.items():
            print(f"  {name:<10} {taken * 1000:8.2f} ms  {taken / times['calcsheet']:7.2f} × calcsheet")
