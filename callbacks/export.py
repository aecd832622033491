"""A view's numbers as a file. Slow work is not done again: the browser sends its rows."""

import base64

from dash import Dash

from callbacks.requests import Answer, Request, channel
from callbacks.slow_part import rows_sent
from chagas.arguments import one_of
from chagas.errors import InvalidInput, SolverError
from chagas.sharing.exports import FORMATS, call_of, file_of, view_table
from chagas.text.language import _
from layouts.frame.share import whole_url
from layouts.views.registry import view_of


def respond(request: Request) -> Answer:
    try:
        scene = request.scene()
        if request.get("form", str, "") == "table" and scene.table:
            return {"name": scene.table.file, "file": base64.b64encode(scene.table.data).decode()}
        form = one_of(request.get("form", str, ""), FORMATS, "form")
        address = scene.address
        slow_part = view_of(scene.address).slow_part
        name = "survey" if scene.survey else call_of(address).function
        if slow_part and not slow_part.exported(address):
            slow_part = None
        if slow_part and slow_part.experiment and request.get("rows", str, ""):
            experiment = slow_part.experiment(scene)
            name = "fit" if slow_part.on_request else name
            table = experiment.result(rows_sent(request, experiment, experiment.size)).table()
        elif slow_part and slow_part.experiment and not slow_part.on_request and slow_part.experiment(scene).size:
            raise InvalidInput(_("The work is not finished. Export when it is."))
        else:
            table = view_table(address, scene.survey)
        data = file_of(table, address, whole_url(address, request.site), form)
    except (InvalidInput, SolverError) as error:
        return {"problem": str(error)}
    return {
        "name": f"chagas-{address.model.name}-{name}.{form.partition('-')[0]}",
        "file": base64.b64encode(data).decode(),
    }


def register(app: Dash) -> None:
    channel(app, "export", respond)
