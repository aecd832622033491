"""The slow part of a view, a batch at a time. The browser holds the rows, so any worker can do the next batch."""

import base64
from typing import Any

import numpy as np
from dash import Dash, Output, html, no_update
from werkzeug.exceptions import BadRequest

from callbacks.page import PATIENCE
from callbacks.requests import Request, channel
from chagas.errors import InvalidInput, SolverError
from chagas.experiments.batches import Experiment, next_rows, plausible
from chagas.simulation.engines import kernel_ready
from chagas.stability.results import Array
from layouts import ids, verdict, views
from layouts.scene import Scene


def rows_sent(request: Request, experiment: Experiment, count: int) -> Array | None:
    """The first rows, if the browser sent them back to have them drawn."""
    text = request.get("rows", str, None)
    if text is None:
        return None
    try:
        rows = np.frombuffer(base64.b64decode(text, validate=True), "<f8").reshape(count, experiment.width)
    except ValueError:
        raise BadRequest("The rows do not belong to this experiment.") from None
    if not plausible(rows):
        raise BadRequest("The rows do not belong to this experiment.")
    return rows


def _batch(request: Request, scene: Scene, experiment: Experiment) -> tuple[dict[str, Any], Any]:
    start = request.get("start", int, 0)
    if not 0 <= start <= experiment.size:
        raise BadRequest("The batch starts outside the experiment.")
    earlier = rows_sent(request, experiment, start)
    stopped = start == experiment.size or start > 0 and request.get("stop", bool, False)
    rows = np.empty((0, experiment.width)) if stopped else next_rows(experiment, start)
    done = start + len(rows)
    answer = {"done": done, "size": experiment.size, "rows": base64.b64encode(rows.astype("<f8")).decode()}
    if earlier is None or done < experiment.size and request.get("whole", bool, False):
        return answer, None
    return answer, experiment.result(np.concatenate([earlier, rows]))


def respond(request: Request) -> tuple[dict[str, Any], list[Any]]:
    scene = Scene(request.address())
    later, finished = views.view_of(scene.address).later, {"done": 0, "size": 0, "drawn": True}
    if later is None:
        return finished, [[]]
    if later.needs_kernel and not kernel_ready(scene.address.model, PATIENCE):
        return {"again": True, "drawn": True}, [[html.P(verdict.compiling(), className="remark wide")]]
    try:
        if later.experiment is None:
            return finished, [later.draw(scene, None)]
        answer, result = _batch(request, scene, later.experiment(scene))
        return answer | {"drawn": result is not None}, [no_update if result is None else later.draw(scene, result)]
    except (InvalidInput, SolverError) as error:
        return finished, [[html.P(str(error), className="remark wide", role="alert")]]


def register(app: Dash) -> None:
    channel(app, "later", [Output(ids.LATER, "children")], respond)
