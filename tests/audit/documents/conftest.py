import pytest

from calcsheet.audit.documents import audit_document, audit_markdown


@pytest.fixture(scope="session")
def judged():
    """Audit one display, and give its worst finding."""
    order = ["wrong", "doubtful", "ok", "unchecked"]

    def judge(latex):
        findings = [each for each in audit_markdown(f"$$\n{latex}\n$$\n") if each.numeric]
        return min(findings, key=lambda each: order.index(each.verdict))

    return judge


@pytest.fixture
def audited(tmp_path):
    """Write a file and audit it, giving the findings that are more than a stated value."""

    def audit(text, name="notes.md"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode("utf-8"))
        return [each for each in audit_document(path) if each.numeric and each.kind != "given"]

    return audit


@pytest.fixture
def verdicts(audited):
    return lambda *file: [(each.line, each.verdict) for each in audited(*file)]
