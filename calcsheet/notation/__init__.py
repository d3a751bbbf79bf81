"""Maths and prose as they look, built from steps or read from LaTeX, and their printers."""
