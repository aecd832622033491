"""Observations over the curves, and the controls that ask for the best fit."""

from collections.abc import Sequence

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.definition.parameters import YEAR
from chagas.errors import SolverError
from chagas.experiments.sampling import MOST_RANGES
from chagas.fitting.api import search_of, with_bounds
from chagas.fitting.by_age.model_fit import SurveyFit
from chagas.fitting.estimates import Fit
from chagas.fitting.search import Search, usual_starts
from chagas.scenarios.clocks import clock_of
from chagas.scenarios.ranges import Range, checked_ranges
from chagas.simulation.accuracy import checked_run, doubt_about
from chagas.simulation.curves import worth_drawing
from chagas.simulation.runs import Run, resolving_days, run_one
from chagas.simulation.work import TooMuchWork
from chagas.tables.observations import Series, observed_days, predictions, r_squared, targets_of
from chagas.tables.survey import Assay
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.choosers import ranges_chooser
from layouts.parts.components import Field, attributes, card
from layouts.parts.figures import axis, line, plot, span_of
from layouts.parts.recipes import Curve, in_role, through_time, without_curves
from layouts.parts.scene import Children, Scene, SlowPart, View
from layouts.views.best_fit import MOST_PLOTS, best_fit, rings, unit_of
from layouts.views.survey import survey_over_curves
from layouts.views.survey_fit import best_survey_fit
from layouts.views.upload import named_table, upload


def _span(observations: Sequence[Series]) -> str:
    """The class that gives a lone plot both columns."""
    return "across" if len(observations) == 1 else ""


def _over_curve(scene: Scene, run: Run, number: int, predicted: np.ndarray) -> Component:
    model = scene.address.model
    series = scene.observations[number]
    target = targets_of(model)[series.target]
    name = f"observed-{number}"
    error = show(np.sqrt(np.mean((series.shown - predicted) ** 2)))
    title = _("{name}: typical error {error}", name=target.label, error=error)
    if scene.previewed:
        return without_curves(name, title)
    curve = series.curve(model, run.known())
    kept = worth_drawing([curve])
    clock = clock_of(scene.address.scenario)
    times = clock.of_days(run.days[kept])
    end = times[-1]
    drawn = Curve(target.part, "" if series.kind == "count" else target.whole)
    return plot(
        name=name,
        title=title,
        summary=_("Rings are observations, and the line is the model."),
        traces=[rings(series, clock), in_role("curve", line(times, curve[kept], target.colour, _("Model")))],
        x=axis(clock.unit, (-0.02 * end, end)),  # so that a ring on day 0 is whole
        y=axis(unit_of(model, series), span_of([curve, series.shown])),
        live=True,
        recipe=through_time([drawn], last_day=float(run.days[-1])),
        className=_span(scene.observations),
    )


def _series_over_curves(scene: Scene) -> Children:
    address = scene.address
    observations = scene.observations
    seen = observed_days(observations)
    scenario = address.scenario.replace(years=min(max(seen[-1], 1) * 1.02 / YEAR, 1000))
    days = np.union1d(resolving_days(scenario, 500, 20_000), seen)
    run = (run_one if scene.rough else checked_run)(scenario, days, 1e-7)
    predicted = predictions(observations, run)
    score = _(
        "R² is {score} at the sliders' values, where 1 is a perfect fit. Move the sliders to improve it.",
        score=show(r_squared(observations, predicted), 4),
    )
    plots = [_over_curve(scene, run, number, each) for number, each in enumerate(predicted[:MOST_PLOTS])]
    more = _("The first {shown} columns are drawn. All {count} are fitted.", shown=MOST_PLOTS, count=len(observations))
    return [
        html.P(score + (f" {more}" if len(observations) > MOST_PLOTS else ""), className="wide lead"),
        html.P(doubt_about(run), className="remark wide") if run.too_sensitive else None,
        *plots,
    ]


def _over_curves(scene: Scene) -> Children:
    """A fit can find values that work where the sliders' do not, so a failed run must leave its controls."""
    try:
        return survey_over_curves(scene, scene.survey) if scene.survey else _series_over_curves(scene)
    except (SolverError, TooMuchWork) as error:
        told = _("There is no curve at the sliders' values, but a fit can still look for values that work.")
        return [html.P(f"{told} {error}", className="remark wide", role="alert")]


def _free(scene: Scene) -> dict[str, Range]:
    return with_bounds(scene.address.scenario, scene.address.get("free"), by_age=scene.survey is not None)


def _controls(scene: Scene) -> Component:
    address = scene.address
    bounds = checked_ranges(address.model, _free(scene), MOST_RANGES)
    fields = [
        Field(
            edit="samples",
            label=_("Starts"),
            value=address.view.get("samples", str(usual_starts(address.model, len(bounds)))),
        ),
        Field(edit="seed", label=_("Seed"), value=address.view.get("seed", "0")),
        html.Button(_("Find the best fit"), className="primary", **attributes(data_start="1")),
    ]
    chooser = ranges_chooser(address.model, "free", bounds, _("Parameters to fit, within bounds"))
    return card(_("Let the computer fit"), chooser, html.Div(fields, className="fields"), className="wide")


def body(scene: Scene) -> Children:
    model = scene.address.model
    source = named_table(scene.table, scene.table.reading(model)) if scene.table else upload()
    if not scene.survey and not scene.observations:
        return [source]
    can_be_fitted = not scene.survey or model.cohort
    return [source, *_over_curves(scene), _controls(scene) if can_be_fitted else None]


def search(scene: Scene) -> Search:
    address = scene.address
    return search_of(
        address.until_the_survey if scene.survey else address.scenario,
        scene.survey or scene.observations,
        _free(scene),
        assay=address.assay if scene.survey else Assay(),
        starts=address.get("samples"),
        seed=address.get("seed") or 0,
    )


def _draw(scene: Scene, fit: Fit) -> Children:
    return best_survey_fit(scene, fit) if isinstance(fit, SurveyFit) else best_fit(scene, fit)


def _depends_on(scene: Scene) -> object:
    """Moving the sliders to a fit must not discard it."""
    address = scene.address
    free = _free(scene)
    moved = {each for name in free for each in address.model.moved_by(name)}
    data = [
        (each.target, each.kind, each.days.sum(), each.values @ each.days, each.values.sum())
        for each in scene.observations
    ]
    return (
        free,
        [value for name, value in address.scenario.values.items() if name not in moved],
        [change for change in address.scenario.changes if change.year > 0 or change.name not in moved],
        data,
        scene.survey and (scene.survey.as_bytes(), address.assay, address.fit_year),
    )


VIEW = View(Text("Fit"), body, slow_part=SlowPart(_draw, search, _depends_on, on_request=True, needs_kernel=True))
