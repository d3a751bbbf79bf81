import textwrap

import pytest

from calcsheet.cli import main

IMPORTS = (
    "from calcsheet import answer, check, expect, grid, hidden, part, problem, procedure, require, solve, sqrt, "
    "unknown; from calcsheet.units import MPa, degC, degF, ft, inch, kip, kN, ksi, lb, m, percent, psi\n"
)
# The comments are margin notes, and give each line's number.
BEAM = '''
@problem("4-1", title="Beam", vary={"ell": [10 * ft, 20 * ft, 30 * ft]})
def beam(ell=20 * ft, w=2 * kip / ft, b=12 * inch, h=24 * inch):
    """A beam spans {ell}."""
    M = w * ell**2 / 8  # 5
    S = b * h**2 / 6  # 6
    sigma = (M / S).to(ksi)  # 7
    A = b * h  # 8
    check(sigma <= 2 * ksi)  # 9
    answer(sigma, A)  # 10
'''


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file in the working folder. In a file of problems, the imports take up line 1."""
    monkeypatch.chdir(tmp_path)

    def written(text, name="sheet.py"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        opening = IMPORTS if "@problem" in text else ""
        path.write_text(opening + textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return name

    return written


@pytest.fixture
def beam():
    return BEAM


@pytest.fixture
def run(capsys):
    """Run the program, and give its exit status, its output and its errors."""

    def ran(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main(list(map(str, arguments)))
        return stopped.value.code, *capsys.readouterr()

    return ran
