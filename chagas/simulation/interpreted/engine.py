"""Solves a user's own model: on the kernel, and where that takes too many steps and there is no delay, on SciPy."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.integrate import ODEintWarning

from chagas.arrays import Array
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import DAYS
from chagas.definition.rates import rates_of, reads_the_day
from chagas.errors import InvalidInput, SolverError
from chagas.simulation.interpreted import failures
from chagas.simulation.interpreted.assembly import Code, assembled, interpreter, outputs_code, rates_code
from chagas.simulation.interpreted.failures import Stopped
from chagas.simulation.interpreted.switches import switching_days
from chagas.simulation.plan import END, PHASE, SHORTEST_PIECE, Plan, Unfinished
from chagas.simulation.scipy_engine import integrated
from chagas.simulation.source import delayed_states
from chagas.simulation.work import INTERPRETED_STEP, spend
from chagas.text.language import _, quoted
from chagas.text.numerals import show

WORK = 60_000_000  # steps × additions in one run. A tolerance below 1e-6 gets up to four times as many
BRIEF = WORK // 20
_SCIPY_WORK = 60_000_000  # evaluations × additions
_SCIPY_CALL = 1000  # the additions that take as long as one call from SciPy
_EVEN_PIECES = 400  # where the rates read the day, so that a smooth pulse is not stepped over either


@per_model
def _kernel_code(model: Model) -> Code:
    return assembled(model, rates_of(model), [model.state_names[place] for place in delayed_states(model)])


def _lag_of_rates(model: Model, plan: Plan) -> float:
    """0 where only outputs are delayed."""
    return plan.delay if delayed_states(model) else 0.0


def _cut_at_switches(model: Model, plan: Plan) -> Plan:
    given = plan.pieces[:, END]
    cuts = [np.linspace(0, given[-1], _EVEN_PIECES)]
    first = 0.0
    for phase, constants in enumerate(plan.constants):
        last = given[plan.pieces[:, PHASE] == phase].max()
        switches = switching_days(model, constants, plan.delay, first, last)
        cuts += [switches, switches + _lag_of_rates(model, plan)]
        first = last
    ends = np.unique(np.concatenate([given, *cuts]))
    ends = ends[((ends > 0) | (ends == given[-1])) & (ends <= given[-1])]
    starts = np.concatenate([[0], ends[:-1]])
    phases = plan.pieces[np.searchsorted(given, ends), PHASE]
    scales = 2 / np.maximum(ends - starts, SHORTEST_PIECE)
    return replace(plan, pieces=np.column_stack([ends, phases, (starts + ends) / 2, scales]))


def _on_the_kernel(model: Model, plan: Plan, days: Array, tolerance: float, work: int) -> Array:
    code = _kernel_code(model)
    lagging = np.array(delayed_states(model), dtype=np.int64)
    step_cost = code.cost + 10 * len(plan.start) + 30 * len(lagging) + 30  # so memory for the past is bounded too
    steps = int(work * min(max(1e-6 / tolerance, 1) ** 0.2, 4)) // step_cost + min(len(plan.pieces), work // step_cost)
    out = np.full((1, len(days), len(plan.start)), np.nan)
    out[0, 0] = plan.start
    (reached,), taken = interpreter().run_batch(
        plan.start[None],
        np.array([_lag_of_rates(model, plan)]),
        np.array([code.registers(constants, plan.delay) for constants in plan.constants]),
        plan.pieces,
        np.array([(0, 0), (len(plan.constants), len(plan.pieces))], dtype=np.int64),
        days,
        tolerance,
        steps,
        out,
        code.rows,
        lagging,
    )
    spend(taken * step_cost * INTERPRETED_STEP)
    if reached < days[-1]:
        raise Stopped(reached, out[0, max(np.searchsorted(days, reached, side="right") - 1, 0)], steps)
    return out[0]


def _on_scipy(model: Model, plan: Plan, days: Array, tolerance: float) -> Array:
    code = rates_code(model)
    rates = partial(interpreter().rates_now, code.rows)
    registers = [code.registers(constants, plan.delay) for constants in plan.constants]
    slope = np.zeros(len(plan.start))
    left = _SCIPY_WORK // (code.cost + _SCIPY_CALL)

    def derivative(elapsed: float, state: Array, first: float, piece: list[float]) -> Array:
        nonlocal left
        left -= 1
        rates(registers[int(piece[PHASE])], first + elapsed, state, np.array(piece), slope)
        if left < 0 or not np.isfinite(slope.sum()):  # or else LSODA would write its complaints to the terminal
            raise Unfinished(first + elapsed)
        return slope

    with warnings.catch_warnings(action="ignore", category=ODEintWarning), np.errstate(all="ignore"):
        return integrated(derivative, plan, days, tolerance, floor=lambda state: 1e-16 + 1e-14 * np.abs(state))


def _on_either(model: Model, plan: Plan, days: Array, tolerance: float) -> Array:
    if _lag_of_rates(model, plan) == 0:
        with suppress(Stopped):
            return _on_the_kernel(model, plan, days, tolerance, BRIEF)
        with suppress(Unfinished):
            return _on_scipy(model, plan, days, tolerance)
    return _on_the_kernel(model, plan, days, tolerance, WORK)


def _outputs(model: Model, plan: Plan, days: Array, now: Array, past: Array) -> Array:
    """NaN where one has no value, as a share of nobody has none."""
    code = outputs_code(model)
    if len(days) * code.cost > 10 * WORK:
        raise SolverError(_("The outputs would take too long to compute on so many days. Try a shorter run."))
    pieces = np.minimum(np.searchsorted(plan.pieces[:, END], days, side="right"), len(plan.pieces) - 1)
    found = np.empty((len(days), code.results))
    for phase, constants in enumerate(plan.constants):
        own = plan.pieces[pieces, PHASE] == phase
        found[own] = code.values(code.registers(constants, plan.delay), days[own], now[own], past[own])
    return np.where(np.abs(found) < 1e200, found, np.nan)


def _solve(states_on: Callable[..., Array], model: Model, plan: Plan, days: Array, tolerance: float) -> Array:
    """The states, a column of 0 for the new cases, and the outputs."""
    if not 0 <= plan.delay <= DAYS.most:
        raise SolverError(_("The lag is {lag} days, but must be from 0 to 3,650.", lag=show(plan.delay)))
    failures.require_a_start(model, plan)
    plan = _cut_at_switches(model, plan) if reads_the_day(model) else plan
    earlier = np.maximum(days - plan.delay, 0) if model.sums else days
    needed = np.union1d(days, earlier)
    try:
        states = states_on(model, plan, needed, tolerance)
    except Stopped as stop:
        raise failures.explained(model, plan, stop, has_delay=_lag_of_rates(model, plan) > 0) from None
    except Unfinished as stop:
        raise failures.stopped_on(stop.day) from None
    now, past = (states[np.searchsorted(needed, each)] for each in (days, earlier))
    return np.hstack([now, _outputs(model, plan, days, now, past)]) if model.sums else now


solve = partial(_solve, _on_either)
solve_briefly = partial(_solve, partial(_on_the_kernel, work=BRIEF))


def named(model: Model, delay: float, name: object) -> Callable[[Model, Plan, Array, float], Array]:
    if name == "kernel":
        return partial(_solve, partial(_on_the_kernel, work=WORK))
    if name == "scipy" and not (delay and delayed_states(model)):
        return partial(_solve, _on_scipy)
    message = _("A model of one's own cannot use the engine {name}. Use kernel, or with no delay scipy.")
    raise InvalidInput(message.format(name=quoted(name)))
