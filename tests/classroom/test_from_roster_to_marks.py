"""docs/classroom.md, followed as an instructor would follow it."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs" / "classroom.md").read_text(encoding="utf-8")
# A block, and the file that the words just before it name.
BLOCK = re.compile(r"(?:`([^`\n]+)`[^`\n]*:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)


def run(folder, *arguments):
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, encoding="utf-8")


def test_the_pages_commands_give_the_pages_marks(tmp_path):
    commands, compared = [], []
    for name, language, text in BLOCK.findall(PAGE):
        if language == "sh":
            program, *arguments = shlex.split(text)
            done = run(tmp_path, "-m", program, *arguments)
            assert (done.returncode, done.stderr) == (0, ""), text
            commands.append(arguments[0])
        elif not name:
            done = run(tmp_path, "-c", text)
            assert done.returncode == 0, done.stderr
        elif (tmp_path / name).exists():
            assert (tmp_path / name).read_text(encoding="utf-8") == text
            compared.append(name)
        else:
            (tmp_path / name).write_text(text, encoding="utf-8")
    assert (commands, compared) == (["audit", "assign", "build", "grade"], ["homework4/marks.csv"])
    folder = tmp_path / "homework4"
    assert (tmp_path / "build" / "week4.pdf").read_bytes() == (folder / "keys" / "0042.pdf").read_bytes()
    assert sorted(path.name for path in (folder / "feedback").iterdir()) == ["0042.pdf", "0043.pdf"]

    with (tmp_path / "returned.csv").open("a", encoding="utf-8") as file:
        file.write("0099,1 kip-ft,\n")
    done = run(tmp_path, "-m", "calcsheet", "grade", "homework4", "returned.csv", "--no-feedback")
    assert done.returncode == 1 and "row 4: unknown student '0099'" in done.stderr
    assert "marked 2 students" in done.stdout
