"""Plots and sketches, drawn once for every format."""
