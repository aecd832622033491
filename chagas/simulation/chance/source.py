"""A model's events as Python, for Numba."""

from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.program import Program, Step
from chagas.definition.rates import program_of
from chagas.simulation.chance.pools import changes_of, ordered_events
from chagas.simulation.source import PYTHON_HELPERS, in_python

# No fastmath, which would give each kind of processor other runs.
_DECORATOR = '@njit(error_model="numpy", forceinline=True)'


@per_model
def _programs(model: Model) -> tuple[Program, Program]:
    """Per day: of the events that happen at once, and of the delayed one."""
    *immediate, delayed = (f"({event.rate}) / {model.days_per_unit!r}" for event in ordered_events(model))
    return program_of(model, immediate), program_of(model, [delayed])


@per_model
def constants_read(model: Model) -> list[str]:
    return sorted({str(name) for program in _programs(model) for name in program.inputs("constant")})


def _function(model: Model, name: str, program: Program, first: int) -> str:
    """A rate that is negative or NaN, as 0 / 0 is where nobody is left, is 0."""

    def write(step: Step, operands: list[str]) -> str:
        if step.operation == "now":
            return f"y[{model.state_names.index(str(step.which))}]"
        if step.operation == "constant":
            return f"constant[{constants_read(model).index(str(step.which))}]"
        return in_python(step, operands)

    named, results = program.written(write)
    lines = [f"{key} = {text}" for key, text in named.items()]
    lines += [f"out[{place}] = pos({text})" for place, text in enumerate(results, start=first)]
    return f"\n{_DECORATOR}\ndef {name}(y, constant, out):\n" + "".join(f"    {line}\n" for line in lines or ["pass"])


def events_source(model: Model) -> str:
    """It defines `CHANGES`, `immediate_rates` and `laying_rate`."""
    immediate, delayed = _programs(model)
    return "".join(
        [
            "import numpy as np\nfrom numba import njit\n",
            f"CHANGES = np.array({changes_of(model).tolist()})\n",
            PYTHON_HELPERS.format(decorator=_DECORATOR),
            _function(model, "immediate_rates", immediate, 0),
            _function(model, "laying_rate", delayed, len(immediate.results)),
        ]
    )
