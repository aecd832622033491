"""Runs with whole individuals, in which every event is left to chance."""
