"""The Markdown and LaTeX that we write pass the audit that is meant for anyone's."""

import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from calcsheet.audit.documents import audit_document

PROBLEMS = Path(__file__).parents[3] / "problems"


@pytest.fixture(scope="module", params=["handwritten", "textbook", "worksheet"])
def built(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    command = ["build", PROBLEMS, "--format", "md,tex", "--style", request.param, "-o", folder]
    subprocess.run([sys.executable, "-m", "calcsheet", *command], check=True, capture_output=True)
    return folder


@pytest.mark.parametrize("suffix", ["md", "tex"])
def test_nothing_is_wrong_and_most_is_recomputed(built, suffix):
    findings = [each for path in built.glob(f"*.{suffix}") for each in audit_document(path)]
    worked = [each for each in findings if each.numeric and each.kind != "given"]
    assert [
        (each.file, each.line, each.message) for each in worked if each.verdict in ("wrong", "doubtful")
    ] == []
    assert Counter(each.verdict for each in worked)["ok"] > max(400, 0.8 * len(worked))


@pytest.mark.parametrize("suffix", ["md", "tex"])
def test_a_result_that_is_tampered_with_is_found(built, suffix, tmp_path):
    text = (built / f"materials_and_flexure.{suffix}").read_text(encoding="utf-8")
    spoiled = tmp_path / f"spoiled.{suffix}"
    spoiled.write_text(text.replace(r"= 204\ \text{kip}", r"= 240\ \text{kip}", 1), encoding="utf-8")
    assert any(
        each.verdict in ("wrong", "doubtful") and "204" in each.message for each in audit_document(spoiled)
    )
