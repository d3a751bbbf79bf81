import threading

import pytest

from calcsheet.authoring import watching
from calcsheet.authoring.watching import Watch

HEAD = "from calcsheet import answer, figure, problem\nfrom calcsheet.units import kN, m\n"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="20"><circle r="9"/></svg>'


def problem(id, body="y = 2 * x"):
    return f'\n\n@problem("{id}")\ndef p{id}(x=111 * m):\n    {body}\n'


@pytest.fixture
def save(tmp_path):
    def write(name, *parts):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("".join(parts), encoding="utf-8")

    return write


@pytest.fixture
def watch(tmp_path, save):
    save("a.py", HEAD, problem(1), problem(2))
    watcher = Watch(tmp_path)
    assert watcher.rebuild().worked == ("1", "2")
    return watcher


def has(rebuilt, number):
    assert rebuilt.errors == ()
    return f"<mn>{number}</mn>" in rebuilt.page


def test_only_the_edited_problem_is_worked_again(watch, save):
    save("a.py", HEAD, problem(1, "z = 1 * m\n    y = 3 * x"), problem(2))
    rebuilt = watch.rebuild()
    assert rebuilt.worked == ("1",)
    assert has(rebuilt, 333)
    assert has(rebuilt, 222)


def test_an_edit_outside_the_problems_reaches_them(watch, save):
    for factor in (4, 5):
        save("a.py", HEAD, f"k = {factor}\n", problem(1, "y = k * x"))
        assert has(watch.rebuild(), 111 * factor)


def test_an_edit_to_an_imported_file_reaches_only_its_users(watch, save):
    save("_factors.py", "k = 4")
    save("b.py", HEAD, "from _factors import k\n", problem(3, "y = k * x"))
    assert has(watch.rebuild(), 444)
    save("_factors.py", "k = 5")
    rebuilt = watch.rebuild()
    assert rebuilt.worked == ("3",)
    assert has(rebuilt, 555)


def test_an_edit_to_a_problem_reaches_the_one_that_calls_it(watch, save):
    for factor in (2, 3):
        save("a.py", HEAD, problem(1, f"y = {factor} * x"), problem(2, 'z = 2 * p1()["y"]'))
        assert has(watch.rebuild(), 222 * factor)


def test_an_edit_to_a_data_file_or_a_picture_is_seen(watch, save, tmp_path):
    body = f'figure("p.svg")\n    y = int(Path({str(tmp_path / "k.txt")!r}).read_text()) * x'
    save("a.py", HEAD, "from pathlib import Path\n", problem(1, body))
    save("k.txt", "7")
    assert "p.svg" in watch.rebuild().errors[0]
    save("p.svg", SVG.format(100))
    first = watch.rebuild()
    assert has(first, 777)
    save("p.svg", SVG.format(200))
    assert watch.rebuild().page != first.page
    save("k.txt", "8")
    assert has(watch.rebuild(), 888)


def test_the_manifest_changes_the_page_and_the_numbers(watch, save):
    save("a.py", HEAD, problem(1, "y = x / 7"))
    save("manual.toml", 'title = "Statics"\ndigits = 5')
    rebuilt = watch.rebuild()
    assert "<h1>Statics</h1>" in rebuilt.page
    assert has(rebuilt, 15.857)


def test_an_edit_to_a_template_reaches_every_problem(watch, save):
    save("manual.toml", 'templates = "look"')
    for word in ("draft", "final"):
        save("look/html/parts.html", "{% macro blocks(items) %}", word, "{% endmacro %}")
        assert watch.rebuild().page.count(word) == 6


def test_a_faulty_problem_is_reported_beside_the_others_until_it_is_mended(watch, save):
    save("a.py", HEAD, problem(1, "y = x + 2 * kN"), problem(2, "y = 9 * x"))
    for _ in range(2):
        rebuilt = watch.rebuild()
        assert "a.py:7" in rebuilt.errors[0]
        assert "<mn>999</mn>" in rebuilt.page
    save("a.py", HEAD, problem(1), problem(2))
    assert not has(watch.rebuild(), 999)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [("a.py", "def (", "a.py:1"), ("a.py", "", "no problems"), ("manual.toml", "papr = 1", "paper")],
)
def test_a_manual_that_cannot_be_loaded_leaves_the_last_page(watch, save, name, text, message):
    save(name, text)
    rebuilt = watch.rebuild()
    assert rebuilt.page is None
    assert message in rebuilt.errors[0]


def test_a_fault_of_our_own_does_not_end_the_watch(watch, monkeypatch):
    monkeypatch.setattr(watching, "html_page", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in watch.rebuild().errors[0]
    monkeypatch.undo()
    assert has(watch.rebuild(), 222)


def test_a_warning_gives_the_line_that_a_kept_problem_has_moved_to(watch, save):
    odd = problem(2, r'r"$\mystery$"' + "\n    y = x")
    for padding, line in (("", 12), ("\n    z = x", 13)):
        save("a.py", HEAD, problem(1, "y = x" + padding), odd)
        (warning,) = watch.rebuild().warnings
        assert f"a.py:{line}:" in warning


def test_of_several_manuals_the_one_edited_last_is_shown(save, tmp_path):
    save("first/a.py", HEAD, problem(1))
    save("second/a.py", HEAD, problem(1, "y = 3 * x"))
    watch = Watch(tmp_path)
    assert has(watch.rebuild(), 222)
    save("second/a.py", HEAD, problem(1, "y = 4 * x"))
    assert has(watch.rebuild(), 444)
    assert has(watch.rebuild(), 444)


def test_a_new_file_in_a_new_folder_starts_a_rebuild(watch, save):
    save("manual.toml", "")
    stop = threading.Event()
    rebuilds = watch.rebuilds(stop)
    next(rebuilds)
    save("more/b.py", HEAD, problem(3, "y = 6 * x"))
    assert has(next(rebuilds), 666)
    stop.set()
    assert list(rebuilds) == []
