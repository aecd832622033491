"""Steady states, characteristic roots, Theorems 1–2 and region maps."""
