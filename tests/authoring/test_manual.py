import pytest

from calcsheet import CalcsheetError, load

PROBLEM = """
@problem("{}")
def _(P=2.5 * kip, d=28 * inch):
    "Find the moment."
    M = (P * d).to(kip * ft)
    check(M > 1 * kip * ft)
    answer(M)
"""


@pytest.fixture
def folder(tmp_path):
    source = "from calcsheet import *\nfrom calcsheet.units import *\n"
    (tmp_path / "all.py").write_text(source + "".join(map(PROBLEM.format, ("3-10", "4-1", "3-2"))))
    return tmp_path


def with_manifest(folder, text):
    (folder / "manual.toml").write_text(text, encoding="utf-8")
    return load(folder)


def test_a_folder_with_no_manifest_is_in_natural_order(folder):
    assert [problem.id for problem in load(folder)] == ["3-2", "3-10", "4-1"]


def test_chapters_and_order_arrange_the_problems(folder):
    chapters = '[[chapters]]\ntitle = "B"\nproblems = ["4-1"]\n[[chapters]]\ntitle = "A"\nproblems = ["3-*"]'
    manual = with_manifest(folder, f'order = ["3-10"]\n{chapters}')
    assert [(title, [each.id for each in problems]) for title, problems in manual.chapters] == [
        ("B", ["4-1"]),
        ("A", ["3-10", "3-2"]),
    ]


def test_a_sheet_can_be_in_another_language(folder):
    units = '[units]\njoiner = "-"\nmarks = true\nspell = {kip = "k"}'
    text = f'digits = 4\ndecimal_comma = true\n{units}\n[words]\nok = "erfüllt"'
    page = str(with_manifest(folder, text)["4-1"]())
    assert "2,5 k × 28″" in page
    assert "5,833 k-ft" in page
    assert "erfüllt" in page


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('title = "T"\nautor = "A"', 2, "did you mean 'author'"),
        ('[words]\n\ngovern = "x"', 3, "did you mean 'governs'"),
        ('style = "handwriten"', 1, "did you mean 'handwritten'"),
        ("digits = 0", 1, "from 1 to"),
        ("title = Beams", 1, "not valid TOML"),
        ('\norder = ["4-2"]', 2, "no problem '4-2'"),
        ("format = 2", 1, "upgrade"),
    ],
)
def test_a_fault_in_the_manifest_names_its_line(folder, text, line, cause):
    with pytest.raises(CalcsheetError, match=cause) as caught:
        with_manifest(folder, text)
    assert str(caught.value.place).endswith(f"manual.toml:{line}")


def test_a_missing_problem_is_a_key_error_with_a_hint(folder):
    with pytest.raises(KeyError, match="3-10"):
        load(folder)["3-100"]


@pytest.mark.parametrize(
    ("language", "given"), [("de-CH", "Gegeben"), ("fr", "Données"), ("es", "Datos"), ("fi", "Given")]
)
def test_a_language_brings_its_words_under_the_authors(folder, language, given):
    words = with_manifest(folder, f'language = "{language}"\n[words]\nok = "✓"').settings.words
    assert (words.given, words.ok) == (given, "✓")
