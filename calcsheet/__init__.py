"""Worked solutions from plain Python: formula = substituted values = result, with units."""
