"""Go through a document's passages in order, handing its chains to the audit and marking off its problems."""

import re

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.audit.arithmetic.chains import Line, lines_of
from calcsheet.audit.findings import Finding
from calcsheet.audit.judging import DECIMAL_COMMA, Audit
from calcsheet.audit.sources.fragments import with_whole_units
from calcsheet.audit.sources.passages import PART, PROBLEM, SAME_PROBLEM, Formula, Gap, Passage, Prose, Title
from calcsheet.audit.sources.typed import tail_of, typed_formulas
from calcsheet.errors import CalcsheetError
from calcsheet.notation.reader import Reader, Rows

_LEAD = r"(?:\s|&|\\begin\{\w+\*?\}|\\q?quad|\\displaystyle|\{\})*+"
_CARRIES_ON = re.compile(_LEAD + r"(?:[=≈+]|\\approx|\\times)")
_NEGATIVE = re.compile(_LEAD + "-")
_RELATION = re.compile(r"[=<>≈≤≥]|\\(?:approx|[lg]eq?)\b")
# A display may carry on the one before across a remark of this many characters.
_REMARK = 60
_MOST_COLUMNS = 20
_LONGEST_QUOTATION = 2000


def findings_of(passages: list[Passage]) -> list[Finding]:
    passages = with_whole_units(passages)
    walk = _Walk(Audit(decimal_comma=_has_decimal_commas(passages)))
    for passage, after in zip(passages, [*passages[1:], None], strict=False):
        match passage:
            case Formula():
                walk.formula(passage, after.text if isinstance(after, Prose) else "")
            case Prose():
                walk.prose(passage)
            case Title():
                walk.title(passage)
            case Gap():
                walk.gap(passage)
    walk.flush()
    return walk.audit.findings


def _has_decimal_commas(passages: list[Passage]) -> bool:
    maths = " ".join(passage.latex for passage in passages if isinstance(passage, Formula))
    maths = re.sub(r"_\{[^{}]*\}", "", maths.replace("{,}", ","))
    return len(DECIMAL_COMMA.findall(maths)) > len(re.findall(r"[0-9]\.[0-9]", maths))


def _reason(fault: Exception) -> str:
    return fault.message if isinstance(fault, CalcsheetError) else "the maths is nested too deeply"


def _as_written(rows: Rows, written: str) -> Rows:
    """Quote each row as its author typed it, or quote them all where a macro makes or joins rows."""
    reader = Reader(written)
    try:
        reader.read()
        sources = [source for source, _ in reader.rows(0).values()]
    except CalcsheetError:
        sources = []
    if len(sources) != len(rows):
        sources = [written[:_LONGEST_QUOTATION]] * len(rows)
    return {key: (source, line) for (key, (_, line)), source in zip(rows.items(), sources, strict=True)}


class _Walk(Struct):
    """Holds rows back until it is known that the next display does not carry them on."""

    audit: Audit
    held: list[Line] = field(default_factory=list)
    last: Formula | None = None
    between: list[str] = field(default_factory=list)
    # How much of the coming prose the maths before it has taken; None where no maths is just before.
    taken: int | None = None
    column: int = 0
    held_column: int = 0
    problem_level: int = 0

    def flush(self) -> None:
        held, prose = self.held, " ".join(self.between)
        self.held, self.between = [], []
        if held and self.last:
            try:
                self.audit.add(held, self.last.file, self.held_column, prose)
            except (CalcsheetError, RecursionError) as fault:
                self.gap(Gap(_reason(fault), held[0].source, self.last.file, held[0].number))
        self.audit.tell(prose)

    def gap(self, gap: Gap) -> None:
        self.flush()
        self.audit.endings.clear()
        finding = Finding(gap.file, gap.line, gap.source.strip(), "unchecked", gap.reason)
        if gap.broken:
            finding = replace(finding, verdict="doubtful", kind="remark")
        self.audit.findings.append(replace(finding, problem=self.audit.problem.name))

    def formula(self, formula: Formula, after: str = "") -> None:
        tail, self.taken = ("", 0) if formula.display else tail_of(formula.latex, after)
        latex, written = formula.latex + tail, formula.written or formula.latex
        if not self._may_carry_on(formula):
            self.flush()
        try:
            reader = Reader(latex)
            start = formula.line + latex.count("\n", 0, len(latex) - len(latex.lstrip()))
            node, rows = reader.read(), reader.rows(formula.line)
            gap = " " if self.taken and after[0].isalpha() else ""
            whole = Line((), (written + gap + after[: self.taken]).strip(), start)
            lines = list(lines_of(node, whole, rows if written == latex else _as_written(rows, whole.source)))
        except (CalcsheetError, RecursionError) as fault:
            if re.search("[0-9]", latex) and _RELATION.search(latex):
                self.gap(Gap(_reason(fault), written, formula.file, formula.line))
            self.flush()
            self.audit.endings.clear()
            return
        if lines and "=" in latex and _NEGATIVE.match(latex):
            lines[0] = replace(lines[0], apart=True)
        self.held += lines
        self.last, self.held_column = formula, self.column

    def _may_carry_on(self, formula: Formula) -> bool:
        if self.last is None or self.last.file != formula.file:
            return False
        words = " ".join(self.between).strip()
        displays = formula.display and self.last.display
        return not words or (displays and len(words) < _REMARK and bool(_CARRIES_ON.match(formula.latex)))

    def prose(self, prose: Prose) -> None:
        text, after_maths = prose.text[self.taken or 0 :], self.taken is not None
        done, counted, line = 0, 0, prose.line
        for start, end, latex in typed_formulas(text) if re.search("[=≈]", text) else ():
            # Straight after maths it may be the tail of that expression.
            if (
                not after_maths
                or start > 40
                or re.search(r"[=≈\n]|[a-z]{2}|[,;]", text[:start])
                or latex[0].isalpha()
            ):
                self._pass(text[done:start] + ".")
                line, counted, done = line + text.count("\n", counted, start), start, end
                self.formula(Formula(latex, prose.file, line))
                self._pass(".")
        self._pass(text[done:])
        self.taken = None

    def _pass(self, text: str) -> None:
        self.between += [text] if text.strip() else []
        _, newline, row = text.rpartition("\n")
        bars = row.count("|") + row.count("&")
        self.column = min(bars if newline else self.column + bars, _MOST_COLUMNS)

    def title(self, title: Title) -> None:
        self.flush()
        name = re.sub(r"\\[A-Za-z]+|[*{}#]", "", title.text).strip()
        if SAME_PROBLEM.match(name):
            return
        problem = PROBLEM.match(name if title.level else title.text)
        if not problem and (PART.match(name) or title.level > self.problem_level > 0):
            self.audit.problem.part += 1
            self.audit.endings.clear()
            return
        self.problem_level = title.level if problem else 0
        # A line that opens like a heading runs on into its statement.
        self.audit.begin(name if title.level else " ".join(name.split()[: 1 + name[:1].isalpha()]))
