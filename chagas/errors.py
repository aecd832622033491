"""The two ways a request can fail."""


class InvalidInput(ValueError):
    """The user's mistake. The message names the cause."""


class SolverError(RuntimeError):
    """A numerical failure on valid input. The message names the likely cause."""


class NoEngine(SolverError):
    """No engine for the run can be built or loaded just now. The same run may work later."""
