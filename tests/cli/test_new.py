import pytest

from calcsheet import load
from calcsheet.cli import main


def status(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main(list(map(str, arguments)))
    return stopped.value.code


def test_a_new_manual_builds_with_the_right_answers(tmp_path, capsys):
    assert status("new", tmp_path / "statics") == 0
    assert status("build", tmp_path / "statics", "-o", tmp_path) == 0
    assert capsys.readouterr().err == ""
    assert (tmp_path / "statics.pdf").read_bytes().startswith(b"%PDF")
    manual = load(tmp_path / "statics")
    # 45,000 N on 314.16 mm², and 583.2 kip·in. on 33.4 in.³
    assert manual["1-1"]()["sigma"].m_as("MPa") == pytest.approx(143.24, abs=0.01)
    assert manual["1-2"]()["f_b"].m_as("ksi") == pytest.approx(17.46, abs=0.01)


def test_the_title_is_the_folders_name(tmp_path):
    assert status("new", tmp_path / "my courses" / "béton_armé #1 & 'co'") == 0
    assert load(tmp_path / "my courses" / "béton_armé #1 & 'co'").settings.title == "Béton armé #1 & 'co'"


def test_nothing_is_written_if_one_file_is_there_already(tmp_path, capsys):
    (tmp_path / "manual.toml").write_text("mine", encoding="utf-8")
    assert status("new", tmp_path) == 1
    assert "manual.toml: is there already" in capsys.readouterr().err
    assert {file.name: file.read_text("utf-8") for file in tmp_path.iterdir()} == {"manual.toml": "mine"}


@pytest.mark.parametrize("name", ["notes", "notes/inside"])
def test_a_file_is_not_taken_for_a_folder(tmp_path, capsys, name):
    (tmp_path / "notes").write_text("mine", encoding="utf-8")
    assert status("new", tmp_path / name) == 1
    assert "notes" in capsys.readouterr().err
    assert (tmp_path / "notes").read_text("utf-8") == "mine"
