"""Fuzz the table reader, and the rosters, lookups and marking that stand on it.

pip install atheris
python benchmarks/fuzz_tables.py -max_total_time=240

Any bytes must give a result or a CalcsheetError. Other options are libFuzzer's.
"""

import contextlib
import io
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

import atheris
import openpyxl

OURS = ("model.tabular", "model.workbook", "authoring.lookup", "authoring.lookup_data", "classroom")
with atheris.instrument_imports(include=[f"calcsheet.{name}" for name in OURS]):
    from calcsheet import CalcsheetError, Lookup, answer, problem
    from calcsheet.authoring.draws import draw
    from calcsheet.classroom import Assignment, Student, read_roster
    from calcsheet.classroom.marking import mark_problem
    from calcsheet.classroom.responses import read_responses
    from calcsheet.classroom.sheets import dealt
    from calcsheet.units import ft, kip, ohm

SHEET = "xl/worksheets/sheet1.xml"
SAMPLES = (
    'Class list\nid,name\n0042,"One, Student"\n="07",Two\n',
    "Student,ID,SIS User ID,SIS Login ID,Section\nPoints Possible,,,,\nOne,1,0042,one,A\n",
    'student,problem,name,response\n0042,4-1,M,"2,553 kip-in"\n42,1-Apr,R,[1; 2] kip\n42,4-1,Z,5∠53° ohm\n',
    "sep=;\nstudent;4-1 M (kip-ft);Z (4-1);R\n0042;212,8;3+4j ohm;18'-6\"\n",
    "n (ft)\tk\n(ft)\t(psi)\n15\t1,16\n20\t1.080,5\n",
)


@problem("4-1")
def beam(P=3 * kip):
    M = P * (4 * ft)
    R = [M / (2 * ft), P]
    answer(M, R, Z=(3 + 4j) * ohm)


VARIANT = draw(beam, "", "0042")
HANDS = {"0042": {"4-1": dealt(VARIANT.solution)}}
ASSIGNMENT = Assignment((), "", {}, {}, {"4-1": ""}, (Student("0042", "One"),), HANDS)


def workbook_parts() -> dict[str, bytes]:
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (("student", "M"), (42, 1.5), (7, "=1+1")):
        book.active.append(row)
    book.save(data)
    with zipfile.ZipFile(data) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


PARTS = workbook_parts()


def as_file(data: bytes) -> bytes:
    """A worksheet's XML goes into a workbook, since a mutated archive would only fail its checksums."""
    if not data.startswith(b"<worksheet"):
        return data
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in (PARTS | {SHEET: data}).items():
            archive.writestr(name, content)
    return packed.getvalue()


def mark(path: Path) -> None:
    responses = {name: each for (_, name), each in read_responses(path, ASSIGNMENT).given["0042"].items()}
    mark_problem(beam, VARIANT, responses, decimal_comma=True)


def main() -> None:
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        path, corpus = Path(folder, "table"), Path(folder, "corpus")
        corpus.mkdir()
        for number, sample in enumerate([*(text.encode() for text in SAMPLES), PARTS[SHEET]]):
            (corpus / str(number)).write_bytes(sample)

        def one(data: bytes) -> None:
            path.write_bytes(as_file(data))
            for use in (read_roster, mark, lambda path: Lookup(path, "linear")(17 * ft), Lookup):
                with contextlib.suppress(CalcsheetError):
                    use(path)

        atheris.Setup([sys.argv[0], "-timeout=10", *sys.argv[1:], str(corpus)], one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
