"""One run of a delay model on jitcdde, which needs a C compiler once."""

import json
import os
import shutil
import sysconfig
from pathlib import Path
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.rates import constants_read
from chagas.simulation.cache import BuildFailed, artefact_name, built, run_python
from chagas.simulation.loading import loader_of
from chagas.simulation.plan import END, PHASE, Plan, Unfinished
from chagas.simulation.source import delayed_states, piece_width, solver_program
from chagas.simulation.work import JITCDDE_STEP, spend

MOST_STEPS = 2_000_000
_INSTANT = 1e-8  # days
_FLOOR, _SHORT_STEP, _SHORT_FLOOR = 1e-250, 1e-5, 1e-12  # as in the kernel


def has_compiler() -> bool:
    command = os.environ.get("CC") or sysconfig.get_config_var("CC") or "cl"
    return shutil.which(command.split()[0]) is not None


def _system(model: Model) -> str:
    program = solver_program(model)
    system = {
        "steps": program.steps,
        "shared": program.shared(),
        "results": program.results,
        "delayed": delayed_states(model),
        "constant": len(constants_read(model)),
        "piece": piece_width(model),
    }
    return json.dumps(system)


def load(model: Model) -> Any:
    script = Path(__file__).with_name("jitcdde_build.py")
    system = _system(model)
    name = artefact_name("jitcdde", model, script.read_text("utf-8") + system, ("jitcdde", "numpy"))

    def build(folder: Path) -> None:
        if not has_compiler():
            raise BuildFailed("no C compiler")
        (folder / "system.json").write_text(system)
        run_python(folder, "-P", str(script), name)

    folder = built(name, build)
    from jitcxde_common.modules import find_and_load_module

    return find_and_load_module(name, str(folder))


def _integrator(model: Model, plan: Plan, tolerance: float) -> Any:
    from jitcdde import jitcdde

    integrator = jitcdde(n=len(plan.start), max_delay=plan.delay + 1, verbose=False)
    integrator.jitced = loader_of(load, model).loaded()
    integrator.compile_attempt = True
    integrator.add_past_points([(day, plan.start, 0 * plan.start) for day in (-plan.delay - 1, 0.0)])
    integrator.set_parameters([plan.delay, *plan.constants[0], *plan.pieces[0]])
    integrator.set_integration_parameters(
        rtol=tolerance, first_step=0.01, min_step=1e-11, max_step=365, pws_rtol=tolerance, pws_atol=_FLOOR
    )
    return integrator


def solve(model: Model, plan: Plan, days: Array, tolerance: float, most_steps: int = MOST_STEPS) -> Array:
    """jitcdde's own loop neither stops at a break nor limits its work, so this one takes the steps."""
    from jitcdde import UnsuccessfulIntegration

    integrator = _integrator(model, plan, tolerance)
    core = integrator.DDE
    wanted = [*days.tolist(), np.inf]
    rows = [plan.start] if days[0] == 0 else []
    day = 0.0
    steps = 0
    for piece in plan.pieces.tolist():
        integrator.set_parameters([plan.delay, *plan.constants[int(piece[PHASE])], *piece])
        # One unchecked instant renews the derivative. `adjust_diff` would do it too, but leaks memory.
        core.get_next_step(_INSTANT)
        accepted = True
        while True:
            if accepted:
                core.accept_step()
                day = core.get_t()
                while wanted[len(rows)] <= day + _INSTANT:
                    rows.append(core.get_recent_state(wanted[len(rows)]))
                if day >= piece[END] - _INSTANT:
                    break
                if steps % 64 == 0:
                    core.forget(plan.delay + 1)
            steps += 1
            if steps > most_steps:
                raise Unfinished(day)
            if steps % 100 == 0:
                spend(100 * JITCDDE_STEP)
            step = integrator.dt = min(integrator.dt, piece[END] - day)
            integrator.atol = _SHORT_FLOOR if step <= _SHORT_STEP else _FLOOR
            try:
                accepted = integrator.try_single_step(step)
            except UnsuccessfulIntegration:
                raise Unfinished(day) from None
    return np.array(rows)
