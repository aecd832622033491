"""The steady states of a user's own model, which has no theory: found by a search, with their stability."""
