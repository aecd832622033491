"""A survey by age on the Fit view: its points, its force of infection, and the model's curve over it."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.definition.model import Model
from chagas.experiments.ages import FIT_YEAR, age_profile
from chagas.fitting.by_age import sentences
from chagas.fitting.by_age.force_of_infection import ForceOfInfection
from chagas.fitting.by_age.forces import kept_forces
from chagas.fitting.by_age.problem import chances_in, older_than_the_run
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import Scenario
from chagas.sharing.address import Address
from chagas.sharing.view_keys import ASSAY_KEYS, NUMBER_KEYS
from chagas.simulation.accuracy import too_sensitive
from chagas.simulation.cohorts import AgeProfile, cohort_of
from chagas.tables.named import BUILT_IN_TABLES
from chagas.tables.survey import Survey
from chagas.teaching.courses import current_course
from chagas.teaching.steps import awaits_prediction
from chagas.text.language import _
from chagas.text.numerals import show, show_in_box
from layouts.parts.components import Field, Plot, button, card
from layouts.parts.figures import line, plot
from layouts.parts.labels import Layer, end_labels, label_of
from layouts.parts.scene import Children, Scene
from layouts.parts.site_links import go
from layouts.parts.text import bare, plot_safe, table
from layouts.views.age_plots import age_axis, drawn, past_marks, percent_axis, survey_points

_LONG_RUN = 300  # years, by which the starting values are forgotten


def _add_force(layer: Layer, found: ForceOfInfection) -> None:
    closest = found.finding.closest_curve
    name = plot_safe(_("Two periods") if closest == "two_periods" else _("Constant rate"))
    ages = np.arange(found.survey.ends.max())
    single_years = Survey(ages, ages, np.ones(len(ages)), np.zeros(len(ages)))
    percents = 100 * found.curves(single_years)[closest]
    layer.traces.append(line(single_years.middles, percents, "dogs", name))
    layer.labels.append(label_of(percents, name, "dogs"))
    layer.heights.append(percents)


def _title(scene: Scene) -> str:
    """On a phone the plot comes first, so it must itself say that a built-in survey is simulated."""
    is_built_in = scene.table in BUILT_IN_TABLES.values()
    return str(scene.table.title) if scene.table and is_built_in else _("Positive by age, with 95% intervals")


def _picture(scene: Scene, survey: Survey, found: ForceOfInfection | None, profile: AgeProfile | None) -> Plot:
    address = scene.address
    oldest = survey.ends.max()
    layer = Layer(traces=survey_points(survey), heights=[100 * survey.intervals()[1]])
    if found:
        _add_force(layer, found)
    if profile:
        ages, percents = drawn(profile, address.assay.positive(profile.share))
        layer.traces.append(line(ages, percents, "people", _("Model")))
        layer.labels.append(label_of(percents[ages <= oldest], plot_safe(_("Model")), "people"))
        layer.heights.append(percents)
    y_axis = percent_axis(layer.heights)
    marks = past_marks(address.scenario, address.fit_year, oldest, y_axis) if profile else []
    return plot(
        name="survey",
        title=_title(scene),
        summary=_("Rings are the survey's bands of ages, and upright lines their 95% intervals."),
        traces=[*layer.traces, *([end_labels(oldest, layer.labels, y_axis)] if layer.labels else []), *marks],
        x=age_axis(oldest),
        y=y_axis,
        className="wide tall named-survey" if scene.table else "wide tall",
        live=True,
    )


def _force_card(address: Address, found: ForceOfInfection) -> Component:
    title = _("The force of infection")
    two_periods = found.forces.two_periods
    fields = [
        Field(edit=key, label=str(NUMBER_KEYS[key].label), value=show_in_box(address.get(key))) for key in ASSAY_KEYS
    ]
    return card(
        title,
        html.P(_("This comes from the survey alone, with no model of the bugs.")),
        *(html.P(caution, className="remark") for caution in found.cautions),
        table(title, ["", _("Estimate"), _("95% interval")], sentences.rows_of(found.forces)),
        html.P(sentences.about_the_gain(two_periods)) if two_periods else None,
        html.Div(fields, className="fields"),
        html.P(sentences.assumptions(), className="hint"),
        className="wide estimates",
    )


def _about_the_model(address: Address, survey: Survey, profile: AgeProfile) -> Children:
    score = survey.log_chance(chances_in(profile, survey, address.assay)) + survey.log_ways
    told = _(
        "The model's line is for year {year} of its run. Its log-likelihood is {score}, and nearer to 0 is better. "
        "Move the sliders to improve it, above all “{name}”.",
        year=show(address.fit_year, 6),
        name=bare(address.model.parameters[cohort_of(address.model).fitted].label),
        score=show(score, 4),
    )
    too_short = older_than_the_run(address.until_the_survey, survey)
    longer = button(_("Run for {years} years", years=_LONG_RUN), ("years", _LONG_RUN), (FIT_YEAR.name, ""))
    year = Field(edit=FIT_YEAR.name, label=str(FIT_YEAR.label), value=show_in_box(address.fit_year))
    return [
        html.P(told, className="wide"),
        html.Div(year, className="fields wide"),
        html.P([html.Span(too_short), None if address.scenario.changes else longer], className="notice wide")
        if too_short
        else None,
        html.P(too_sensitive(), className="remark wide") if profile.too_sensitive else None,
    ]


def _other_models(address: Address) -> Component:
    def link(model: Model) -> Component:
        kept = {key: text for key, text in address.view.items() if key in ("tab", "table", *ASSAY_KEYS)}
        return html.Li(go(str(model.title), Address(Scenario(model.name), kept).link))

    models = [each for each in MODELS.values() if each.cohort and each.name not in current_course().hidden]
    told = _("This model does not follow people by age, so it cannot be fitted to a survey.")
    others = [html.P(_("These can:")), html.Ul([*map(link, models)])] if models else []
    return html.Div([html.P(told), *others], className="wide offered")


def survey_over_curves(scene: Scene, survey: Survey) -> Children:
    """While a lesson waits for a prediction, the force of infection would give it away."""
    address = scene.address
    assay = address.assay
    found = None if awaits_prediction(address) else ForceOfInfection(survey, assay, kept_forces(survey, assay))
    profile = None
    if address.model.cohort:
        profile = age_profile(address.scenario, address.fit_year, survey.ends, rough=scene.rough)
    return [
        html.P(found.sentence, id="force-of-infection", className="wide lead finding") if found else None,
        _picture(scene, survey, found, profile),
        *(_about_the_model(address, survey, profile) if profile else [_other_models(address)]),
        _force_card(address, found) if found else None,
    ]
