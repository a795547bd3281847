"""Exact and limiting formulas. Nothing here is random."""
