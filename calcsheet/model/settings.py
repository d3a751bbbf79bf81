"""How a manual wants its numbers, words and pages: one frozen value that is passed along."""

from pathlib import Path
from typing import Literal

from msgspec import Struct

Style = Literal["handwritten", "textbook", "worksheet"]
Edition = Literal["solutions", "questions", "answers"]
Engine = Literal["embedded", "latex", "lualatex", "xelatex", "pdflatex"]
Rounding = Literal["full", "carry"]
LANGUAGES = Path(__file__).with_name("languages.toml")
FORMATS = ("pdf", "tex", "html", "md", "docx", "json")


class Words(Struct, frozen=True):
    """The fixed words of a sheet."""

    problem: str = "Problem"
    given: str = "Given"
    find: str = "Find"
    solution: str = "Solution"
    ok: str = "o.k."
    ng: str = "N.G."
    governs: str = "governs"
    step: str = "Step"
    case: str = "Case"
    change: str = "change"
    both: str = "and"
    either: str = "or"
    yes: str = "yes"
    no: str = "no"
    figure: str = "Figure"
    table: str = "Table"
    equation: str = "Eq."
    chapter: str = "Chapter"
    contents: str = "Contents"
    solutions: str = "Solutions"
    questions: str = "Questions"
    answers: str = "Answers"
    name: str = "Name"
    course: str = "Course"
    date: str = "Date"
    roots: str = "Roots"
    taken: str = "taken"
    numerically: str = "solved numerically"
    back: str = "Check"


class Settings(Struct, frozen=True, cache_hash=True):
    """Everything that `manual.toml` and the command line can set. All text here is plain text."""

    title: str = ""
    author: str = ""
    course: str = ""
    date: str = ""
    student: str = ""
    language: str = "en"

    style: Style = "handwritten"
    paper: Literal["letter", "a4"] = "letter"
    background: Literal["pad", "ruled", "plain"] = "pad"
    edition: Edition = "solutions"
    engine: Engine = "embedded"
    templates: Path | None = None

    digits: int = 3
    rounding: Rounding = "full"
    decimal_comma: bool = False
    unit_joiner: str = "·"
    foot_inch_marks: bool = False
    spellings: tuple[tuple[str, str], ...] = ()
    words: Words = Words()
