"""Audit whatever is at some paths: documents, problem files, or folders that hold both."""

from collections.abc import Sequence
from pathlib import Path

from calcsheet.audit.documents import audit_document, documents_in
from calcsheet.audit.findings import Finding


def audit_paths(paths: Sequence[Path]) -> list[Finding]:
    seen: set[Path] = set()
    files = [file for path in paths for file in (documents_in(path) if path.is_dir() else [path])]
    return [finding for file in files for finding in audit_document(file, seen)]
