"""The tools under Explore, one view each."""

from layouts.views.explore import ages, arrival, bifurcation, chance, ensemble, phase, roots, sensitivity, sweep

TOOLS = {
    "sweep": sweep.VIEW,
    "bifurcation": bifurcation.VIEW,
    "roots": roots.VIEW,
    "phase": phase.VIEW,
    "elasticities": sensitivity.ELASTICITIES,
    "sensitivity": sensitivity.CORRELATIONS,
    "ensemble": ensemble.VIEW,
    "chance": chance.VIEW,
    "arrival": arrival.VIEW,
    "ages": ages.VIEW,
}
