import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pypdfium2

ROOT = Path(__file__).parent.parent


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {"calcsheet/py.typed", "calcsheet/__init__.pyi"} <= set(wheel.namelist())
        wheel.extractall(tmp_path / "site")

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert str(tmp_path) in python("-c", "import calcsheet; print(calcsheet.__file__)")
    python("-m", "calcsheet", "new", "course")
    python("-m", "calcsheet", "build", "course", "--format", "pdf,tex,html,md,docx,json")
    python("-m", "calcsheet", "audit", "course", "--format", "html", "-o", "review.html")
    assert len(pypdfium2.PdfDocument(tmp_path / "build/course.pdf")) >= 2
