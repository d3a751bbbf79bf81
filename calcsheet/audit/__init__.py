"""The reviewer's tools: recompute what is printed, in our own problems and in documents written elsewhere."""

from calcsheet.audit.findings import Finding
from calcsheet.audit.report import Report
from calcsheet.audit.survey import audit

__all__ = ["Finding", "Report", "audit"]
