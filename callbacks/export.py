"""A view's numbers as a file. Slow work is not done again: the browser sends its rows."""

import base64

from dash import Dash

from callbacks.later import rows_sent
from callbacks.requests import Answer, Request, channel
from chagas.errors import InvalidInput, SolverError
from chagas.experiments.choices import one_of
from chagas.exports import FORMATS, call_of, file_of, view_table
from chagas.language import _
from layouts import views
from layouts.share import whole_url


def respond(request: Request) -> Answer:
    try:
        scene = request.scene()
        if request.get("form", str, "") == "table" and scene.table:
            return {"name": scene.table.file, "file": base64.b64encode(scene.table.data).decode()}
        form = one_of(request.get("form", str, ""), FORMATS, "form")
        address, later = scene.address, views.view_of(scene.address).later
        name = call_of(address)[0]
        if later and later.experiment and request.get("rows", str, ""):
            experiment = later.experiment(scene)
            name = "fit" if later.on_request else name
            table = experiment.result(rows_sent(request, experiment, experiment.size)).table()
        elif later and later.experiment and not later.on_request:
            raise InvalidInput(_("The work is not finished. Export when it is."))
        else:
            table = view_table(address)
        data = file_of(table, address, whole_url(address, request.site), form)
    except (InvalidInput, SolverError) as error:
        return {"problem": str(error)}
    return {
        "name": f"chagas-{address.model.name}-{name}.{form.partition('-')[0]}",
        "file": base64.b64encode(data).decode(),
    }


def register(app: Dash) -> None:
    channel(app, "export", respond)
