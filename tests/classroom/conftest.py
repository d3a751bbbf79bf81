import csv
import io

import pypdfium2
import pytest

from calcsheet import classroom

BEAM = '''
from calcsheet import answer, grid, problem, require
from calcsheet.units import ft, inch, kip


@problem("4-1", title="Simple beam", vary={"ell": grid(18 * ft, 26 * ft, 1 * ft)})
def beam(ell=20 * ft, w=2 * kip / ft):
    """A beam spans {ell}."""
    M_u = w * ell**2 / 8
    M_n = M_u / 0.8
    answer(M_u, M_n)


@problem("1.10", vary={"b": grid(10 * inch, 40 * inch, 1 * inch)})
def plate(b=12 * inch):
    """A square plate is {b} wide."""
    A = b**2
    answer(A, points=2)
'''


class Course:
    """A file of problems, and the folder that they are assigned into."""

    def __init__(self, root):
        self.root, self.file, self.folder = root, root / "week4.py", root / "homework"
        self.file.write_text(BEAM, encoding="utf-8")

    def edit(self, old, new):
        text = self.file.read_text(encoding="utf-8")
        assert old in text
        self.file.write_text(text.replace(old, new), encoding="utf-8")

    def assign(self, students=("0042", "0043"), **options):
        options.setdefault("settings", {"style": "textbook"})
        return classroom.assign(self.file, students, self.folder, **options)

    def grade(self, text, **options):
        path = self.root / "returned.csv"
        path.write_text(text, encoding="utf-8")
        return classroom.grade(self.folder, path, **{"feedback": False} | options)

    def rows(self, name):
        return list(csv.DictReader(io.StringIO((self.folder / name).read_text(encoding="utf-8-sig"))))

    def pages(self, name):
        document = pypdfium2.PdfDocument((self.folder / name).read_bytes())
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]

    def files(self):
        found = (path for path in self.folder.rglob("*") if path.is_file())
        return {path.relative_to(self.folder).as_posix(): path.read_bytes() for path in found}


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)
