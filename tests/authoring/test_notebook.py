"""Notebooks, run by a real kernel."""

import nbformat
import pytest
from nbclient import NotebookClient

BEAM = '''
@problem("4-1", title="Beam")
def simple(w=2 * kN / m, L=4 * m):
    """A beam spans {L}."""
    beam(L, uniform(w))
    M = w * L**2 / 8  # at midspan
    answer(M)

simple()
'''


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Run a cell in one shared notebook, and give its outputs."""
    notebook = nbformat.v4.new_notebook()
    folder = tmp_path_factory.mktemp("notebook")
    client = NotebookClient(
        notebook, allow_errors=True, timeout=120, resources={"metadata": {"path": folder}}
    )

    def outputs(source):
        notebook.cells.append(cell := nbformat.v4.new_code_cell(source))
        return client.execute_cell(cell, len(notebook.cells) - 1).outputs

    with client.setup_kernel():
        assert outputs("from calcsheet import *\nfrom calcsheet.units import kN, m, mm, MPa") == []
        yield outputs


def shown(outputs, kind="text/plain"):
    (output,) = outputs
    assert output.output_type != "error", "\n".join(output.traceback)
    return output.data[kind]


def error(outputs):
    (output,) = outputs
    return "\n".join(output.traceback)


def test_a_problem_defined_in_a_cell_shows_itself(run):
    outputs = run(BEAM)
    assert "M = w L²/8 = 2 kN/m × (4 m)²/8 = 4 kN·m   [at midspan]" in shown(outputs)
    markdown = shown(outputs, "text/markdown")
    assert r"\frac{wL^{2}}{8}" in markdown
    assert '<img src="data:image/png;base64,' in markdown


def test_a_problem_is_called_from_a_later_cell_and_follows_its_redefinition(run):
    run(BEAM)
    assert "= 9 kN·m" in shown(run("simple(L=6 * m)"))
    run(BEAM.replace("/ 8", "/ 2"))
    assert "= 36 kN·m" in shown(run("simple(L=6 * m)"))


def test_the_magic_prints_a_cell_and_leaves_its_values(run):
    text = shown(run('%%calcsheet\n"Area:"\nb = 300 * mm\nh = 0.5 * m\nA = (b * h).to(m**2)  # gross'))
    assert "Area:" in text
    assert text.endswith("= 0.15 m²   [gross]")
    assert shown(run("round(A.m_as('mm**2'))")) == "150000"
    assert shown(run("[name for name in globals() if 'calcsheet' in name]")) == "[]"


def test_the_magic_takes_values_and_procedures_from_other_cells(run):
    run("P = 90 * kN\n@procedure\ndef stress(F, A):\n    sigma = (F / A).to(MPa)\n    return sigma")
    text = shown(run("%%calcsheet\nQ = 2 * P\nf = stress(Q, 600 * mm**2)\ncheck(f <= 250 * MPa)"))
    assert "Q = 2 P = 2 × 90 kN = 180 kN" in text
    assert "300 MPa" in text
    assert "N.G." in text


def test_a_function_defined_in_the_magic_outlives_its_cell(run):
    run("%%calcsheet\ndef twice(x):\n    return 2 * x\nthrice = lambda x: 3 * x")
    assert shown(run("twice(4), thrice(4)")) == "(8, 12)"


def test_the_magic_takes_settings(run):
    assert shown(run("%%calcsheet digits=5\nx = 2 * m / 3")).endswith("0.66667 m")
    assert "digits" in error(run("%%calcsheet digit=5\nx = 1"))
    assert "next line" in error(run("%%calcsheet x = 1\ny = 2"))


def test_a_fault_in_the_magic_names_its_line_and_keeps_the_earlier_values(run):
    message = error(run("%%calcsheet\nearly = 3 * m\nlate = early + 2 * kN"))
    assert message.startswith("Cell In[")
    assert "3 | late = early + 2 * kN" in message
    assert shown(run("early.magnitude, 'late' in globals()")) == "(3, False)"


def test_a_fault_in_a_problem_has_no_traceback(run):
    message = error(run("@problem\ndef wrong(a=1 * m):\n    b = a + 2 * kN\n\nwrong()"))
    assert message.startswith("Cell In[")
    assert "b = a + 2 * kN" in message
    assert ".py" not in message


def test_a_solution_is_saved_from_a_notebook(run):
    run(BEAM)
    assert shown(run("simple().save('beam.pdf').read_bytes()[:5]")) == "b'%PDF-'"


def test_a_cell_of_steps_is_saved_in_any_format_and_style(run):
    run("%%calcsheet\nx = 2 * m\ny = 3 * x")
    run("cell = _")
    assert shown(run("':=' in cell.save('cell.md', style='worksheet').read_text('utf-8')")) == "True"
    sizes = "[cell.save(f'cell.{kind}').stat().st_size > 100 for kind in 'pdf tex html docx json'.split()]"
    assert shown(run(f"all({sizes})")) == "True"
    assert "%%calcsheet digits" in error(run("cell.save('cell.md', digits=5)"))


@pytest.mark.parametrize("cell", ["%%calcsheet\n{}", "@problem\ndef pier():\n    {}\n\npier()"])
def test_files_are_found_beside_the_notebook(run, cell):
    run("import PIL.Image, pathlib\nPIL.Image.new('L', (9, 9)).save('pier.png')")
    run("pathlib.Path('k.csv').write_text('n,k\\n1,7.5\\n2,8.5\\n')")
    assert "<img" in shown(run(cell.format("figure('pier.png')")), "text/markdown")
    assert "8.5" in shown(run(cell.format("k = Lookup('k.csv')(2)")))
