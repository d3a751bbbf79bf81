"""A class's variants: from a roster to sheets and keys, and from responses to marks."""

from calcsheet.classroom.assigning import Assigned, assign
from calcsheet.classroom.grading import Graded, grade
from calcsheet.classroom.marking import Mark
from calcsheet.classroom.record import Assignment, open_assignment
from calcsheet.classroom.roster import Student, read_roster

__all__ = [
    "Assigned",
    "Assignment",
    "Graded",
    "Mark",
    "Student",
    "assign",
    "grade",
    "open_assignment",
    "read_roster",
]
