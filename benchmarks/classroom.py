"""Time `calcsheet assign` and `calcsheet grade` for a class, and for one a tenth of its size.

python benchmarks/classroom.py [--students 300] [--style handwritten] [--only 4-1,...] [--jobs N]

The problems are five of the examples, with their sketches. For grading, every third response is 10 % high,
so that problems are worked again for follow-through. Memory is the peak of the largest single process.
This script needs Linux or macOS.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROBLEMS = Path(__file__).parents[1] / "problems" / "materials_and_flexure"


def measured(*arguments: object) -> tuple[float, float, float]:
    """Run a command. Gives its seconds, its CPU seconds with its workers', and its peak in megabytes."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "calcsheet", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes


def respond(folder: Path) -> Path:
    with (folder / "key.csv").open(encoding="utf-8", newline="") as file:
        key = list(csv.DictReader(file))
    with (folder / "returned.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(("student", "problem", "name", "response"))
        for number, row in enumerate(key):
            value = float(row["value"]) * (1 if number % 3 else 1.1)
            writer.writerow((row["student"], row["problem"], row["name"], f"{value:.4g} {row['unit']}"))
    return folder / "returned.csv"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--style", default="handwritten")
    parser.add_argument("--only", default="3-2,3-5,4-1,4-2,4-4")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    seconds = []
    print(f"{'command':8}{'students':>9}{'seconds':>9}{'CPU s':>9}{'peak MB':>9}")
    for count in (max(1, options.students // 10), options.students):
        with tempfile.TemporaryDirectory() as name:
            folder, roster = Path(name, "homework"), Path(name, "roster.csv")
            rows = (f"{number:05},Student {number}\n" for number in range(count))
            roster.write_text("id,name\n" + "".join(rows), encoding="utf-8")
            chosen = ("--only", options.only, "--style", options.style, "--jobs", options.jobs)
            assign = measured("assign", PROBLEMS, "--roster", roster, "-o", folder, *chosen)
            grade = measured("grade", folder, respond(folder), "--jobs", options.jobs)
        for command, figures in (("assign", assign), ("grade", grade)):
            print(f"{command:8}{count:9}" + "".join(f"{figure:9.1f}" for figure in figures))
        seconds.append((assign[0], grade[0]))
    for command, small, large in zip(("assign", "grade"), *seconds, strict=True):
        print(f"{command}: ten times the class takes {large / small:.1f} times as long")


if __name__ == "__main__":
    main()
