"""The tools under Explore, one view each."""

from layouts.views.explore import bifurcation, dynamics, ensemble, sensitivity, sweep

TOOLS = {
    "sweep": sweep.VIEW,
    "bifurcation": bifurcation.VIEW,
    "roots": dynamics.ROOTS,
    "phase": dynamics.PHASE,
    "elasticities": sensitivity.ELASTICITIES,
    "sensitivity": sensitivity.CORRELATIONS,
    "ensemble": ensemble.VIEW,
}
