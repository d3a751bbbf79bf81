"""`calcsheet watch`, as a program of its own."""

import http.client
import json
import re
import subprocess
import sys

import pytest

from calcsheet.cli import main

SOURCE = """
from calcsheet import answer, problem
from calcsheet.units import kN, m

@problem("1")
def only(x=111 * m):
    y = {}
    answer(y)
"""


def page(port):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request("GET", "/")
    text = connection.getresponse().read().decode()
    connection.close()
    return text


def test_the_preview_and_the_files_follow_saves_through_a_fault(tmp_path):
    def save(formula):
        # As editors do: under another name first.
        (tmp_path / ".draft").write_text(SOURCE.format(formula), encoding="utf-8")
        (tmp_path / ".draft").replace(tmp_path / "sheet.py")

    def written():
        return json.loads((tmp_path / "build" / "sheet.json").read_bytes())["problems"][0]["answers"]["y"][
            "value"
        ]

    save("2 * x")
    command = [sys.executable, "-m", "calcsheet", "watch", "sheet.py", "--port", "0", "--format", "json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=tmp_path, encoding="utf-8", **pipes) as watcher:
        try:
            port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", watcher.stdout.readline())[1])
            assert "built" in watcher.stdout.readline()
            assert "<mn>222</mn>" in page(port)

            save("x + 2 * kN")
            assert "failed" in watcher.stdout.readline()
            assert "sheet.py:7" in page(port)
            assert written() == 222

            save("3 * x")
            assert "built" in watcher.stdout.readline()
            assert "<mn>333</mn>" in page(port)
            assert "sheet.py:7" not in page(port)
            assert written() == 333
        finally:
            watcher.terminate()


def test_a_mistyped_path_is_refused_at_once(tmp_path, capsys):
    (tmp_path / "beams").mkdir()
    with pytest.raises(SystemExit, match="1"):
        main(["watch", str(tmp_path / "beam")])
    assert "did you mean 'beams'" in capsys.readouterr().err
