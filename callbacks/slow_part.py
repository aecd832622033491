"""The slow part of a view, a batch at a time. The browser holds the rows, so any worker can do the next batch."""

import base64
from typing import Any

import numpy as np
from dash import Dash, html
from werkzeug.exceptions import BadRequest

from callbacks.page import PATIENCE, why_wait
from callbacks.requests import Answer, Request, channel
from chagas.errors import InvalidInput, NoEngine, SolverError
from chagas.experiments.batches import Experiment, Rows, blank_rows, next_rows, plausible
from chagas.simulation import priority
from chagas.simulation.chance import engine as chance_engine
from layouts.frame import verdict
from layouts.parts import ids
from layouts.parts.scene import Children, Scene, SlowPart
from layouts.views.registry import view_of


def rows_sent(request: Request, experiment: Experiment, count: int) -> Rows:
    """The first rows, which the browser sends back to have them drawn."""
    text = request.get("rows", str, "")
    try:
        rows = np.frombuffer(base64.b64decode(text, validate=True), experiment.row).reshape(count)
    except ValueError:
        raise BadRequest("The rows do not belong to this experiment.") from None
    if not plausible(rows):
        raise BadRequest("The rows do not belong to this experiment.")
    return rows


def _drawn(children: Children, **progress: Any) -> Answer:
    return {"done": 0, "size": 0, **progress, "drawn": True, "regions": {ids.LATER: children}}


def _trouble(error: Exception, **progress: Any) -> Answer:
    return _drawn([html.P(str(error), className="remark wide", role="alert")], **progress)


def _batch(request: Request, scene: Scene, slow_part: SlowPart, experiment: Experiment) -> Answer:
    start = request.get("start", int, 0)
    if not 0 <= start <= experiment.size:
        raise BadRequest("The batch starts outside the experiment.")
    earlier = None if request.get("rows", str, None) is None else rows_sent(request, experiment, start)
    stopped = start == experiment.size or start > 0 and request.get("stop", bool, False)
    if start > 0:
        priority.expect_long_work()
    rows = blank_rows(experiment.row, 0) if stopped else next_rows(experiment, start)
    done = start + len(rows)
    progress = {"done": done, "size": experiment.size, "rows": base64.b64encode(rows.tobytes()).decode()}
    if earlier is None or done < experiment.size and request.get("whole", bool, False):
        return progress
    try:
        result = experiment.result(np.concatenate([earlier, rows]))
    except NoEngine:
        raise
    except SolverError as error:  # later rows may still give a result, as when a fit's first start fails
        return _trouble(error, **progress) if stopped or done == experiment.size else progress
    return _drawn(slow_part.draw(scene, result), **progress)


def _waiting(reason: str) -> Answer:
    return _drawn([html.P(reason, className="remark wide")], again=True)


def respond(request: Request) -> Answer:
    address = request.address()
    slow_part = view_of(address).slow_part
    if slow_part is None:
        return _drawn([])
    if slow_part.needs_kernel and (reason := why_wait(address.model)):
        return _waiting(reason)
    try:
        if slow_part.needs_events(address) and not chance_engine.is_ready(address.model, PATIENCE):
            return _waiting(verdict.compiling())
        scene = request.scene(address)
        if slow_part.experiment is None:
            return _drawn(slow_part.draw(scene, None))
        return _batch(request, scene, slow_part, slow_part.experiment(scene))
    except NoEngine as error:  # of the events, or of another model as on the page of the papers
        return _waiting(verdict.not_compiled(error))
    except (InvalidInput, SolverError) as error:
        return _trouble(error)


def register(app: Dash) -> None:
    channel(app, "later", respond)
