"""Five published models of Chagas disease. The names in `__all__` are the public API; see docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from chagas.errors import InvalidInput, SolverError

if TYPE_CHECKING:
    from chagas.experiments.ages import seroprevalence
    from chagas.experiments.api import (
        bifurcation,
        compare,
        elasticities,
        ensemble,
        infections_averted,
        levers,
        measures,
        regions,
        roots,
        sensitivity,
        sweep,
    )
    from chagas.experiments.chance.arrivals import arrivals, outbreak_chances
    from chagas.experiments.chance.runs import random_runs
    from chagas.experiments.outlook import analyse
    from chagas.fitting.api import fit, force_of_infection
    from chagas.scenarios.scenario import Scenario
    from chagas.simulation.tables import simulate
    from chagas.teaching.courses import named_table

__all__ = [
    "InvalidInput",
    "Scenario",
    "SolverError",
    "analyse",
    "arrivals",
    "bifurcation",
    "compare",
    "elasticities",
    "ensemble",
    "fit",
    "force_of_infection",
    "infections_averted",
    "levers",
    "measures",
    "named_table",
    "outbreak_chances",
    "random_runs",
    "regions",
    "roots",
    "sensitivity",
    "seroprevalence",
    "simulate",
    "sweep",
]

_HOMES = {
    "Scenario": "chagas.scenarios.scenario",
    "analyse": "chagas.experiments.outlook",
    "arrivals": "chagas.experiments.chance.arrivals",
    "fit": "chagas.fitting.api",
    "force_of_infection": "chagas.fitting.api",
    "named_table": "chagas.teaching.courses",
    "outbreak_chances": "chagas.experiments.chance.arrivals",
    "random_runs": "chagas.experiments.chance.runs",
    "seroprevalence": "chagas.experiments.ages",
    "simulate": "chagas.simulation.tables",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # a type checker would take it to mean that any name exists

    def __getattr__(name: str) -> object:
        """The science is imported when it is first used, so that `chagas --help` need not wait for it."""
        if name not in __all__:
            raise AttributeError(f"module 'chagas' has no attribute {name!r}")
        globals()[name] = getattr(import_module(_HOMES.get(name, "chagas.experiments.api")), name)
        return globals()[name]
