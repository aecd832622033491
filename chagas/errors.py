"""The two ways a request can fail."""


class InvalidInput(ValueError):
    """The user's mistake. The message names the cause."""


class SolverError(RuntimeError):
    """A numerical failure on valid input. The message names the likely cause."""
