"""The life-stage model's seasonal biting curve and spraying calendar."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.definition.parameters import YEAR
from chagas.models.stages import calendar
from chagas.text.language import _
from chagas.text.numerals import show, show_in_box
from layouts.parts.components import Field
from layouts.parts.figures import axis, line, plot, span_of
from layouts.parts.scene import Children, Scene


def _fields(scene: Scene, names: tuple[str, ...]) -> Component:
    parameters = scene.address.model.parameters
    values = scene.address.scenario.values
    return html.Div(
        [Field(edit=n, label=str(parameters[n].label), value=show_in_box(values[n])) for n in names], className="fields"
    )


def seasons_and_sprays(scene: Scene) -> Children:
    values = scene.address.scenario.values
    corners = np.linspace(0, YEAR, 5)
    names = [_("autumn"), _("winter"), _("spring"), _("summer")]
    year = axis(
        _("day of the year"),
        (0, YEAR),
        fixedrange=True,
        tickvals=corners[:4].tolist(),
        ticktext=[f"{show(day)}<br>{name}" for day, name in zip(corners, names, strict=False)],
    )
    bites = calendar.BITING.value(values, corners)
    layout = {"margin": {"b": 66}}
    seasons = plot(
        "seasons",
        _("Biting through the year (assumed)"),
        "; ".join(f"{name} {show(rate)}" for name, rate in zip(names, bites, strict=False)),
        [line(corners, bites, "bugs", _("Bites per bug"), mode="lines+markers", marker={"size": 9}, cliponaxis=False)],
        year,
        axis(_("bites a day"), span_of([bites], least_top=0.44), fixedrange=True),
        layout=layout,
        clicks={"nearest": [[day, calendar.SEASONS[i % 4]] for i, day in enumerate(corners.tolist())]},
    )
    # The last year of spraying, which also holds what is left of the year before.
    days = np.linspace(0, YEAR, 731)
    rates = calendar.SPRAYING.value(values, days + YEAR * (values["spray_last_year"] - 1))
    fields = {name: show(values[f"spray_{name}_year"]) for name in ("first", "last")}
    sprays = plot(
        "sprays",
        _("Spraying, in years {first} to {last}", **fields),
        _("The death rate from spraying peaks at {most} a day.", most=show(rates.max())),
        [line(days, rates, "spray", _("Spraying"), fill="tozeroy", fillcolor="--spray/22")],
        year,
        axis(_("deaths per bug a day"), span_of([rates]), fixedrange=True),
        layout=layout,
        clicks={"x": "spray_day"},
    )
    return [
        html.Div([seasons, _fields(scene, calendar.SEASONS)], className="after"),
        html.Div(
            [sprays, _fields(scene, ("spray_day", "sprays_per_year", "spray_first_year", "spray_last_year"))],
            className="after",
        ),
    ]
