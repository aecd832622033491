"""The survey by age that the model predicts, in any year of its run."""

import math
from contextlib import suppress

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.errors import SolverError
from chagas.experiments.ages import OLDEST_SHOWN, SURVEY_YEAR, age_profile, without_traces
from chagas.sharing.address import Address
from chagas.simulation.accuracy import too_sensitive
from chagas.simulation.cohorts import AgeProfile, Past, cohort_of
from chagas.text.language import Text, _
from chagas.text.numerals import show, show_percent
from layouts.parts.aims import about_the_aim
from layouts.parts.changes import year_step
from layouts.parts.components import Markup, Plot, Sliders, button, card
from layouts.parts.figures import course_in_words, line, plot
from layouts.parts.labels import Layer, end_labels, label_of
from layouts.parts.rows import shown
from layouts.parts.scene import Children, Scene, View
from layouts.parts.text import plot_safe
from layouts.views.age_plots import age_axis, drawn, past_marks, percent_axis
from layouts.views.comparison import PIN_DASHES, pin_button, pin_fields, pin_keys, pin_name


def _pins(scene: Scene) -> Layer:
    address = scene.address
    layer = Layer()
    for place, pin in enumerate(address.pins):
        with suppress(SolverError):  # a pin must not take the picture with it
            profile = age_profile(pin.scenario, address.survey_year, OLDEST_SHOWN, rough=scene.rough)
            ages, percents = drawn(profile, profile.share)
            name = plot_safe(pin_name(address, place))
            layer.traces.append(line(ages, percents, "people/60", name, width=1.5, dash=PIN_DASHES[place], meta="pin"))
            layer.heights.append(percents)
    return layer


def _picture(scene: Scene, profile: AgeProfile) -> Plot:
    address = scene.address
    layer = _pins(scene)
    told = []
    for name, shares, colour in (
        (_("All positive"), profile.share, "people"),
        (_("Born infected"), profile.from_birth, "acute"),
    ):
        ages, percents = drawn(profile, shares)
        layer.traces.append(line(ages, percents, colour, plot_safe(name), fill="tozeroy", fillcolor=f"--{colour}/13"))
        layer.labels.append(label_of(percents, plot_safe(name), colour))
        layer.heights.append(percents)
        told.append(course_in_words(name, percents))
    y_axis = percent_axis(layer.heights)
    marks = past_marks(address.scenario, address.survey_year, OLDEST_SHOWN, y_axis)
    return plot(
        name="ages",
        title=_("People by age, in year {year}", year=show(address.survey_year, 6)),
        summary=" ".join(told),
        traces=[*layer.traces, end_labels(OLDEST_SHOWN, layer.labels, y_axis), *marks],
        x=age_axis(OLDEST_SHOWN),
        y=y_axis,
        layout={"hovermode": "x"},
        className="wide tall",
        live=True,
    )


def _year_slider(address: Address) -> Component:
    years = address.scenario.values["years"]
    row = {
        "name": SURVEY_YEAR.name,
        "label": str(SURVEY_YEAR.label),
        "unit": "",
        "scale": {"ends": (0, years), "step": min(year_step(years), 1)},
        "usual": shown(SURVEY_YEAR, address.survey_year, True),
        "timed": True,
    }
    return html.Div(Sliders(rows=[row]), id="survey-year", className="wide")


def _about_children(profile: AgeProfile) -> str:
    assert profile.born_infected is not None
    share = profile.among_children(profile.infected)
    if np.isnan(share):
        return _("Nobody is born in this scenario, so there are no children to test.")
    by_birth = profile.among_children(profile.born_infected)
    share, by_birth, by_bugs = without_traces([share, by_birth, share - by_birth])
    return _(
        "{share} of children under five are positive: {birth} from birth, and {bugs} from bugs.",
        share=show_percent(share),
        birth=show_percent(by_birth),
        bugs=show_percent(by_bugs),
    )


def _how_to_read(profile: AgeProfile) -> Component:
    paragraphs = [
        _(
            "Infection can last for life, so older people record the past. A campaign leaves a step at the age of "
            "those born when it began."
        ),
        about_the_aim()
        + " "
        + _(
            "In the model, mothers are of all ages, and go on infecting babies for decades after the bugs are gone. "
            "Real mothers are young, so the part from birth would fall sooner."
        ),
        _(
            "At this time bugs infect {rate} in 1,000 uninfected people a year. Four surveys in Colombia give 4 to 50.",
            rate=show(1000 * float(without_traces(profile.force)), 2),
        ),
    ]
    sweep = button(_("Sweep the share under five"), ("tool", "sweep"), ("outcome", "under_five"), push=True)
    return card(_("How to read it"), *map(html.P, paragraphs), html.Div(sweep, className="fields"))


def _assumptions(address: Address) -> Component:
    force = float(without_traces(Past(address.scenario).yearly_force))
    if math.isinf(force):
        past = _(
            "No force of infection gives the starting share of infected people, so all who were born before the run "
            "are infected."
        )
    elif force == 0:
        past = _(
            "Before the run, bugs infected nobody: births alone give the starting share of infected people, or more."
        )
    else:
        past = _(
            "Before the run, bugs infected a steady {rate} in 1,000 a year, which gives the starting share of "
            "infected people.",
            rate=show(1000 * force),
        )
    assumed = [
        past,
        *map(str, cohort_of(address.model).assumptions),
        _("No rate depends on age, and the test makes no mistakes."),
    ]
    tag = ["span", {"className": "origin assumed"}, _("assumed")]
    return card(
        _("What the paper leaves open"), Markup(node=["ul", {}, *(["li", {}, tag, " ", each] for each in assumed)])
    )


def by_age(scene: Scene) -> Children:
    address = scene.address
    profile = age_profile(address.scenario, address.survey_year, OLDEST_SHOWN, rough=scene.rough)
    return [
        _picture(scene, profile),
        _year_slider(address),
        html.Div(html.P(_about_children(profile)), className="wide children fitted", tabIndex=0),
        html.Div([pin_button(address), html.Div(pin_keys(address), className="keys")], className="wide pinning"),
        html.P(too_sensitive(), className="remark wide") if profile.too_sensitive else None,
        _how_to_read(profile),
        _assumptions(address),
        card(_("Pins"), *pin_fields(address), className="wide") if address.pins else None,
    ]


VIEW = View(Text("By age"), by_age, paced=False)
