"""What one infected arrival, or one bug, may start."""

from dash import html

from chagas.definition import roles
from chagas.definition.model import Model
from chagas.experiments.chance.arrivals import Arrivals, arrivals_in
from chagas.teaching.steps import awaits_prediction
from chagas.text.language import Text, _
from chagas.text.numerals import show, show_percent
from layouts.parts.components import Plot, card
from layouts.parts.figures import axis, bars, plot
from layouts.parts.scene import Children, Scene, View
from layouts.parts.text import plot_safe, rich
from layouts.views.explore.common import lead


def _outbreaks(model: Model, found: Arrivals) -> Plot:
    columns = [model.columns[name] for name in found.outbreaks]
    chances = list(found.outbreaks.values())
    names = [plot_safe(column.label) for column in columns]
    percents = [show_percent(chance) for chance in chances]
    trace = bars(names, [100 * chance for chance in chances], [column.colour for column in columns], text=percents)
    return plot(
        name="arrival",
        title=_("The chance of an outbreak, if one of these arrives"),
        summary="; ".join(f"{column.label}: {percent}" for column, percent in zip(columns, percents, strict=True)),
        traces=[trace],
        x=axis(_("percent"), (0, 125), tickvals=list(range(0, 101, 25)), fixedrange=True),
        y=axis("", type="category", autorange="reversed", automargin=True, fixedrange=True, showgrid=False),
        className="wide",
    )


def _about_the_place(model: Model, found: Arrivals) -> str:
    bugs = roles.all_bugs(model, found.place.state)
    told = _("The place has settled, with {bugs} bugs and no infection.", bugs=show(bugs))
    return told if roles.counted_bugs(model) and not found.bugs_cycle else ""


def one_arrival(scene: Scene) -> Children:
    address = scene.address
    model = address.model
    about = _("An infection that can spread may still die out by luck, while only a few carry it.")
    if awaits_prediction(address):
        return [lead(about), html.P(_("Make your prediction, and the model will answer."), className="wide")]
    found = arrivals_in(address.scenario)
    cycling = _(
        "Here the bugs cycle and never settle. These chances are for the centre of the cycle, so they are a guide."
    )
    colonies = [
        html.P(
            _(
                "One bug that comes to a place with none founds a colony with a chance of {chance}.",
                chance=show_percent(chance),
            ),
            id="colony",
            className="wide finding",
        )
        for chance in found.colony.values()
    ]
    paragraphs = [
        _(
            "While the infected are few, each acts alone, like a branch of a family tree. An outbreak is a tree that "
            "never ends. Its chance is not 1\u00a0−\u00a01/$R_0$, and depends on who arrives: a bug lives briefly, but "
            "a host may infect bugs for years."
        ),
        _about_the_place(model, found),
        _("These chances are for the values at the start.") if address.scenario.changes else "",
    ]
    return [
        lead(about),
        _outbreaks(model, found),
        *colonies,
        html.P(cycling, className="remark wide") if found.bugs_cycle else None,
        card(_("How to read it"), *(rich(each, "p") for each in paragraphs if each), className="wide"),
    ]


VIEW = View(Text("One arrival"), one_arrival, paced=False)
