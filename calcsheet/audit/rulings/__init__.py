"""Decide whether worked members agree with each other and with their problem, and say why not."""
