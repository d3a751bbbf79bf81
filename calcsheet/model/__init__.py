"""Frozen data: what a problem computed, with no word on how it is printed."""
