import errno
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pypdfium2
import pytest

HEAD = "from calcsheet import answer, problem\nfrom calcsheet.units import ft, kip\n"


def source(id, step="M = P * L"):
    body = f'    "Find the moment, élan."\n    {step}\n    answer(M)\n'
    return f'{HEAD}\n@problem("{id}")\ndef lever(P=2 * kip, L=3 * ft):\n{body}'


def manual(folder, **files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / f"{name}.py").write_text(text, encoding="utf-8")
    return folder


def moments(file):
    return {each["id"]: each["answers"]["M"]["value"] for each in json.loads(file.read_bytes())["problems"]}


def program(*arguments, **environment):
    command = [sys.executable, "-m", "calcsheet", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment)


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_folder_of_manuals_gives_a_pdf_and_its_latex_for_each(run):
    manual(Path("course/one"), a=source("1"))
    manual(Path("course/two"), a=source("1", "M = 2 * P * L"))
    assert run("build", "course")[0] == 0
    for name, moment in (("one", "6"), ("two", "12")):
        pages = pypdfium2.PdfDocument(f"build/{name}.pdf")
        assert f"{moment}kip" in "".join(
            "".join(page.get_textpage().get_text_range() for page in pages).split()
        )
        assert r"\documentclass" in Path(f"build/{name}.tex").read_text(encoding="utf-8")


def test_the_json_form(run):
    manual(Path("m"), a=source("4-1", "M = P * L / 7"))
    run("build", "m/a.py", "--format", "json")
    data = json.loads(Path("build/a.json").read_bytes())
    (problem,) = data["problems"]
    assert (data["format"], problem["id"], problem["checks"]) == (1, "4-1", [])
    assert problem["givens"] == {"P": {"value": 2, "unit": "kip"}, "L": {"value": 3, "unit": "ft"}}
    expected = {
        "name": "M",
        "line": 7,
        "value": 6 / 7,
        "unit": "kip*ft",
        "arithmetic": "2*3/7",
        "shown": "0.857",
    }
    assert problem["steps"][0].items() >= expected.items()


def test_only_and_set_choose_problems_and_givens(run):
    manual(Path("m"), a=source("3-10"), b=source("3-2"), c=source("4-1"))
    run("build", "m", "--format", "json", "--only", "3-10,3-2", "--set", "L=4'-6\"", "--set", "P=4 k")
    assert list(moments(Path("build/m.json")).items()) == [("3-2", 18), ("3-10", 18)]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["build", "nowhere"], 1, "no such file"),
        (["build", "m", "--only", "9"], 1, "no problem '9'"),
        (["build", "m", "--set", "LL=1 ft"], 1, "did you mean 'L'"),
        (["build", "m", "--set", "L=1 kip"], 1, "is in ft"),
        (["build", "m", "--set", "L"], 2, "ell=24 ft"),
        (["build", "m", "--format", "pfd"], 2, "pdf"),
        (["build", "m", "--style", "gothic"], 2, "handwritten"),
        (["bulid"], 2, "bulid"),
    ],
)
def test_wrong_input_and_wrong_usage_have_their_own_status(run, arguments, status, message):
    manual(Path("m"), a=source("1"))
    code, _, errors = run(*arguments)
    assert code == status
    assert message in errors
    assert not Path("build").exists()


def test_every_broken_problem_is_reported_and_earlier_output_stays(run):
    manual(Path("m"), a=source("1"))
    run("build", "m", "--format", "json")
    earlier = Path("build/m.json").read_bytes()
    manual(Path("m"), b=source("2", "M = P + L"), c=source("3", "M = Q * L"), d="def broken(:\n")
    status, _, errors = run("build", "m", "--format", "json")
    assert status == 1
    assert all(place in errors for place in ("b.py:7", "c.py:7", "d.py:1"))
    assert "Traceback" not in errors
    assert [file.read_bytes() for file in Path("build").iterdir()] == [earlier]
    assert "Traceback" in run("build", "m", "--debug")[2]


def test_two_problems_with_one_id_are_both_named(run):
    status, _, errors = run("show", manual(Path("m"), a=source("1"), b=source("1")))
    assert status == 1
    assert "a.py" in errors
    assert "b.py" in errors


def test_each_folder_imports_its_own_neighbour(run):
    for name, factor in (("one", 2), ("two", 5)):
        problem = "from common import k\n" + source("1", "M = k * P * L")
        manual(Path("course", name), chapter=problem, common=f"k = {factor}\n")
    assert run("build", "course", "--format", "json")[0] == 0
    assert (moments(Path("build/one.json")), moments(Path("build/two.json"))) == ({"1": 12}, {"1": 30})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_source_file_may_have_any_usual_encoding_and_crlf(run, encoding):
    file = manual(Path("Übung 1 (été)")) / "mon problème.py"
    file.write_bytes(source("1", "M = P * L  # à la base").replace("\n", "\r\n").encode(encoding))
    assert run("build", file, "-o", "ré sultats", "--format", "pdf,md")[0] == 0
    page = Path("ré sultats/mon problème.md").read_text(encoding="utf-8")
    assert "élan" in page
    assert "à la base" in page


def test_a_console_that_is_not_utf8_still_shows_the_working():
    done = program("show", manual(Path("m"), a=source("1", "M = P * L**2 / L")), PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert b"2 kip x (3 ft)^2/3 ft = 6 kip*ft" in done.stdout


@pytest.mark.parametrize(
    ("method", "fault", "status", "message"),
    [
        ("write_bytes", OSError(errno.ENOSPC, "No space left on device"), 1, "No space left"),
        ("write_bytes", OSError(errno.EROFS, "Read-only file system"), 1, "choose another with -o"),
        ("replace", PermissionError(errno.EACCES, "Access is denied"), 1, "another program has it open"),
        ("write_bytes", KeyboardInterrupt(), 130, ""),
    ],
)
def test_output_that_cannot_be_written_harms_nothing(run, monkeypatch, method, fault, status, message):
    run("build", manual(Path("m"), a=source("1")), "--format", "json,md")
    earlier = {file: file.read_bytes() for file in Path("build").iterdir()}

    def failing(path, *_):
        if method == "write_bytes":
            path.write_text("half")
        raise fault

    monkeypatch.setattr(Path, method, failing)
    code, _, errors = run("build", "m", "--format", "json,md", "--set", "L=9 ft")
    assert code == status
    assert message in errors
    assert {file: file.read_bytes() for file in Path("build").iterdir()} == earlier


def test_builds_at_once_leave_one_whole_file():
    manual(Path("m"), a=source("1"))
    with ThreadPoolExecutor(3) as pool:
        runs = list(
            pool.map(lambda n: program("build", "m", "--format", "json", "--set", f"L={n} ft"), (1, 2, 3))
        )
    assert [done.returncode for done in runs] == [0, 0, 0]
    assert moments(Path("build/m.json"))["1"] in (2, 4, 6)
    assert [file.name for file in Path("build").iterdir()] == ["m.json"]


def test_a_plain_problem_loads_no_heavy_library():
    manual(Path("m"), a=source("1"))
    script = "import sys, calcsheet; calcsheet.load('m')['1']().save('a.pdf'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"sympy", "matplotlib", "docx", "openpyxl"} & set(loaded.split())


@pytest.mark.parametrize("command", ["new", "build", "show", "watch", "audit", "assign", "grade"])
def test_help_has_examples(run, command):
    status, output, _ = run(command, "--help")
    assert status == 0
    assert f"  calcsheet {command} " in output.partition("Example")[2]


def test_utf8_with_a_stray_byte_is_not_taken_for_a_code_page(run):
    Path("a.py").write_bytes(source("1").encode() + b"# \xe9\n")
    status, _, errors = run("show", "a.py")
    assert status == 1
    assert "a.py:9: is UTF-8" in errors
