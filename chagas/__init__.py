"""Five published models of Chagas disease. The names in `__all__` are the public API; see docs/api.md."""

from chagas.errors import InvalidInput, SolverError
from chagas.experiments.api import (
    bifurcation,
    compare,
    elasticities,
    ensemble,
    infections_averted,
    levers,
    regions,
    roots,
    sensitivity,
    sweep,
)
from chagas.fitting.api import fit
from chagas.scenario import Scenario
from chagas.simulation.runs import simulate
from chagas.stability.analysis import analyse

__all__ = [
    "InvalidInput",
    "Scenario",
    "SolverError",
    "analyse",
    "bifurcation",
    "compare",
    "elasticities",
    "ensemble",
    "fit",
    "infections_averted",
    "levers",
    "regions",
    "roots",
    "sensitivity",
    "simulate",
    "sweep",
]
