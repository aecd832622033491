"""Levers, sweeps, bifurcations, sensitivity, ensembles and comparisons."""
