"""Variants for a class, and their marking."""
