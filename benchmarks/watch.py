"""Time `calcsheet watch`, from saving an edit to one problem until the updated page has been served.

python benchmarks/watch.py [--problems 40] [--edits 20]

Every problem has two sketches, and all are in one file, which is the slowest way to keep them. Each edit gives
one problem a span that it has not had before, so it is worked again and its beam is drawn again.
"""

import argparse
import http.client
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

IMPORTS = """
from calcsheet import answer, beam, check, problem, section, uniform
from calcsheet.units import ft, inch, kip, ksi, pcf, psi
"""
PROBLEM = '''

@problem("1-{number}", title="Simply supported beam")
def beam_{number}(b=12 * inch, h={height} * inch, d=21.5 * inch, ell={span} * ft, w_D=1.5 * kip / ft,
                  w_L=1.2 * kip / ft, f_c_prime=4500 * psi, f_y=60 * ksi):
    """Check a beam that spans {{ell}}."""
    beam(ell, uniform(w_D), uniform(w_L))
    section(b, h, d, "3 No. 8")
    "Factored moment at midspan:"
    gamma_c = 150 * pcf
    w_b = b * h * gamma_c
    w_u = max(1.4 * (w_b + w_D), 1.2 * (w_b + w_D) + 1.6 * w_L)  # ACI 318, 5.3.1
    M_u = w_u * ell**2 / 8
    "Strength, with the steel yielding:"
    A_s = 3 * (0.79 * inch**2)
    a = A_s * f_y / (0.85 * f_c_prime * b)
    M_n = (A_s * f_y * (d - a / 2)).to(kip * ft)
    phiM_n = 0.9 * M_n
    check(phiM_n >= M_u)
    answer(phiM_n)
'''


def source(spans: list[str]) -> str:
    problems = (PROBLEM.format(number=n, span=span, height=23 + n) for n, span in enumerate(spans, 1))
    return IMPORTS + "".join(problems)


def page_after(port: int, page: str) -> str:
    """Wait for the page that follows this one, as the browser does."""
    version = re.search(r'data-version="(\w+)"', page)
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request("GET", f"/?after={version[1]}" if version else "/")
    fresh = connection.getresponse().read().decode()
    connection.close()
    return fresh


def timed_edits(port: int, file: Path, spans: list[str], edits: int) -> list[float]:
    page, times = page_after(port, ""), []
    for edit in range(edits):
        spans[edit * 7 % len(spans)] = span = f"19.{edit + 1:03}1"
        time.sleep(0.3)
        saved = time.perf_counter()
        file.write_text(source(spans), encoding="utf-8")
        page = page_after(port, page)
        times.append(time.perf_counter() - saved)
        if span not in page:
            sys.exit(f"the page that was served does not show the new span, {span} ft")
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--problems", type=int, default=40)
    parser.add_argument("--edits", type=int, default=20)
    options = parser.parse_args()
    spans = [str(10 + number) for number in range(options.problems)]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "beams.py")
        file.write_text(source(spans), encoding="utf-8")
        started = time.perf_counter()
        command = [sys.executable, "-m", "calcsheet", "watch", folder, "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as watcher:
            try:
                port = int(re.search(r":(\d+)/", watcher.stdout.readline())[1])
                print(f"first page of {options.problems} problems: {time.perf_counter() - started:.2f} s")
                times = timed_edits(port, file, spans, options.edits)
            finally:
                watcher.terminate()
    print(
        f"save to page, {len(times)} edits: median {statistics.median(times):.2f} s, worst {max(times):.2f} s"
    )


if __name__ == "__main__":
    main()
