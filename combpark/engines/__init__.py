"""Recursions and sweeps on plain integers. Nothing here knows a combinatorial class."""
