"""Reinforced concrete."""
