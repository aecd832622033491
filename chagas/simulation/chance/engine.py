"""Compiles a model's events, and makes runs with chance on them."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.errors import NoEngine
from chagas.simulation.chance.plan import ChancePlan
from chagas.simulation.chance.pools import WATCHED
from chagas.simulation.chance.source import events_source
from chagas.simulation.loading import Loader, loader_of
from chagas.simulation.numba_build import compiled
from chagas.simulation.plan import Unfinished
from chagas.text.language import _

WORK = 20_000_000  # exact events in one run. A leap counts as ten
_PARTS = ("eggs.py", "steps.py", "leaps.py", "whole_run.py")  # each uses the names of those before it


def load(model: Model) -> Any:
    parts = [Path(__file__).with_name(name).read_text("utf-8") for name in _PARTS]
    return compiled("events", model, "\n".join([events_source(model), *parts])).run_once


def _no_engine(loader: Loader) -> NoEngine:
    return NoEngine(_("This model could not be compiled: {cause}.", cause=loader.cause()))


def is_ready(model: Model, patience: float = 0) -> bool:
    """Whether a run can start at once, after waiting some seconds for the compiler."""
    loader = loader_of(load, model)
    if not loader.has_answered(patience):
        return False
    if not loader.works():
        raise _no_engine(loader)
    return True


class RandomRun(NamedTuple):
    states: Array  # a row for each day
    died_out: Array  # the day for each of `WATCHED`, or infinity if it has not by the last day


def random_run(model: Model, plan: ChancePlan, seed: int, number: int) -> RandomRun:
    """Each run has a stream of its own, so it depends on no other."""
    loader = loader_of(load, model)
    if not loader.works_at_last():
        raise _no_engine(loader)
    states = np.empty((len(plan.days), len(model.states)))
    gone_since = np.full(len(WATCHED), np.inf)
    nest = np.array([0.0 if plan.has_eggs else plan.delay, 0, plan.slot, 0])
    random = np.random.Generator(np.random.PCG64([seed, number]))
    arguments = (plan.pools.copy(), plan.constants, plan.stops, plan.delay, nest, np.zeros(plan.slots), WORK, random)
    reached = loader.loaded()(*arguments, states, gone_since)
    if reached < np.inf:
        raise Unfinished(reached)
    return RandomRun(states, np.where(gone_since <= plan.days[-1], gone_since, np.inf))
