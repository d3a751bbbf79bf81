"""The manual's examples run, and print what the manual says that they print."""

import re
from pathlib import Path

import pytest

from calcsheet import limits
from calcsheet.authoring.manifest import read_manifest
from calcsheet.authoring.modules import Folder

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- (?P<mark>[\w ]+) -->\n)?```(?P<language>\w*)\n(?P<text>.*?)^```", re.M | re.S)


def blocks(page, language, mark=None):
    found = BLOCK.finditer(page.read_text(encoding="utf-8"))
    return [block["text"] for block in found if (block["language"], block["mark"]) == (language, mark)]


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_examples_run_and_print_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")
    (tmp_path / "problems").symlink_to(ROOT / "problems", target_is_directory=True)
    file = tmp_path / "page.py"
    file.write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    folder = Folder(tmp_path)
    assert vars(folder.module(file))
    printed = squeezed("\n".join(str(problem()) for problem in folder.problems[file]))
    for block in blocks(page, "text", "printed"):
        for row in block.splitlines():
            assert squeezed(row) in printed


def test_the_example_manifest_is_valid(tmp_path):
    (tmp_path / "manual.toml").write_text(blocks(ROOT / "docs/manuals.md", "toml")[0], encoding="utf-8")
    assert len(read_manifest(tmp_path).chapters) == 2


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"(?:\]\(|src=\")(?!https?:)([^)#\"]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_every_limit_is_stated():
    page = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    stated = dict(re.findall(r"^\| `(\w+)` \| ([\d,]+)", page, re.M))
    assert stated == {name: f"{value:,}" for name, value in vars(limits).items() if name.isupper()}
