"""Runs a user's own model as a list of operations, in one kernel that is compiled once for all of them."""
