"""Auditing problems written for calcsheet: their printed lines, their loose ends, their variants and edits."""
