"""Rearranging, solving and calculus. SymPy is imported here alone, and only on first use."""
