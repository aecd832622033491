"""The ways a request can fail."""

from collections.abc import Sequence


class InvalidInput(ValueError):
    """The user's mistake. The message names the cause."""


class SolverError(RuntimeError):
    """A numerical failure on valid input. The message names the likely cause."""


class NoEngine(SolverError):
    """No engine for the run can be built or loaded just now. The same run may work later."""


class InvalidModel(InvalidInput):
    """A model's definition has mistakes, and the message names each on a line."""

    def __init__(self, model: str, mistakes: Sequence[str]) -> None:
        super().__init__("\n- ".join([f"The model {model} cannot be used:", *mistakes]))
        self.mistakes = mistakes
