"""The time and memory that a manual takes, by size and style: python benchmarks/manual_size.py (POSIX only)"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SOURCE = Path(__file__).with_name("beam").joinpath("with_calcsheet.py").read_text(encoding="utf-8")
HEAD, _, REST = SOURCE.partition("@problem")
PROBLEM = "@problem" + REST.partition("def printed")[0]


def write_manual(folder, count):
    """Write problems that all differ, ten to a file."""
    folder.mkdir()
    for first in range(0, count, 10):
        problems = (
            PROBLEM.replace("4-1", f"{first // 10 + 1}-{n + 1}").replace(
                "20 * ft", f"{16 + (first + n) / 100} * ft"
            )
            for n in range(10)
        )
        (folder / f"chapter{first // 10 + 1}.py").write_text(HEAD + "".join(problems), encoding="utf-8")


def built(folder, style):
    """Give the seconds and the peak megabytes of one build."""
    command = [
        sys.executable,
        "-m",
        "calcsheet",
        "build",
        folder,
        "--style",
        style,
        "-o",
        folder.parent / "build",
    ]
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        sys.exit("the build failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


if __name__ == "__main__":
    times = {}
    with tempfile.TemporaryDirectory() as scratch:
        for count in (40, 400):
            write_manual(folder := Path(scratch, f"manual{count}"), count)
            for style in ("handwritten", "textbook"):
                times[count, style], megabytes = sorted(built(folder, style) for _ in range(3))[1]
                print(f"{count:4} problems, {style:<12} {times[count, style]:6.2f} s  {megabytes:5.0f} MB")
    print(f"400 against 40: {times[400, 'handwritten'] / times[40, 'handwritten']:.1f} times")
    print(f"handwritten against textbook: {times[400, 'handwritten'] / times[400, 'textbook']:.2f} times")
