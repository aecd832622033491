"""One population through time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parts import Population
from chagas.scenarios.clocks import Clock, clock_of
from chagas.scenarios.scenario import model_of
from chagas.simulation.curves import curves_of, is_rough, worth_drawing
from chagas.simulation.runs import Run
from chagas.text.language import _
from layouts.parts.components import Plot
from layouts.parts.figures import Part, axis, course_in_words, line, noise_of, plot, show_above, span_of
from layouts.parts.labels import Label, Layer, end_labels, label_of
from layouts.parts.recipes import Curve, Recipe, in_role, through_time, without_curves
from layouts.parts.scene import Scene
from layouts.parts.text import plot_safe
from layouts.views.change_marks import change_marks, change_words, label_rows, year_handles
from layouts.views.comparison import PIN_DASHES, pin_name
from layouts.views.run_marks import shading, steady_levels

_HAIRLINE = 1  # pixel. A browser paints any wider line by its outline, which is slow for thousands of points
_ROW = 0.12  # the share of an axis that a row of words takes


@dataclass(frozen=True)
class _Subject:
    scene: Scene
    population: Population
    percent: bool
    log: bool

    @property
    def model(self) -> Model:
        return self.scene.address.model

    @property
    def clock(self) -> Clock:
        return clock_of(self.scene.address.scenario)

    @property
    def stacked(self) -> bool:
        return self.population.stacked and not self.log

    @property
    def headroom(self) -> float:
        """The axis is this many times as high, to hold the words of the timed changes."""
        return 1 + _ROW * label_rows(self.scene.address.scenario)

    def curves(self, run: Run) -> dict[str, Array]:
        """A pin of another text may lack some."""
        model = model_of(run.scenario)
        drawn = self.population
        if model.key != self.model.key:
            drawn = replace(drawn, columns=tuple(name for name in drawn.columns if name in model.columns))
        return curves_of(model, drawn, run.known(), self.percent)

    def label(self, column: str) -> str:
        return _("Infected") if self.percent else str(self.model.columns[column].label)


def _pins(subject: _Subject) -> Layer:
    scene = subject.scene
    layer = Layer()
    for place, run in enumerate(scene.pinned_runs):
        if run is None or not (curves := subject.curves(run)):
            continue
        kept = worth_drawing(list(curves.values()))
        times = subject.clock.of_days(run.days[kept])
        for name, curve in curves.items():
            column = subject.model.columns[name]
            about = plot_safe(f"{pin_name(scene.address, place)}: {column.label}")
            faint = f"{column.colour}/60"
            layer.traces.append(line(times, curve[kept], faint, about, width=1.5, dash=PIN_DASHES[place], meta="pin"))
            layer.heights.append(curve[run.days <= scene.run.days[-1]])
    return layer


def _steady_states(subject: _Subject) -> Layer:
    layer = Layer()
    for name, level in steady_levels(subject.scene, subject.population, subject.percent).items():
        colour = subject.model.columns[name].colour
        layer.traces.append(in_role("steady", line(level.times, level.heights, colour, width=0.8, dash="2px,3px")))
        layer.heights.append(level.heights)
    return layer


def _stack(subject: _Subject, curves: Mapping[str, Array]) -> Layer:
    total = np.sum(list(curves.values()), axis=0)
    kept = worth_drawing([total])
    times = subject.clock.of_days(subject.scene.run.days[kept])
    layer = Layer(heights=[total])
    below = 0.0
    for place, (name, curve) in enumerate(curves.items()):
        colour = subject.model.columns[name].colour
        label = subject.label(name)
        area = {"stackgroup": "all", "fillcolor": f"--{colour}"}
        layer.traces.append(in_role("curve", line(times, curve[kept], colour, plot_safe(label), 0, "solid", **area)))
        in_brackets = label.rpartition("(")[2].rstrip(")")  # the title says the rest
        layer.labels.append(Label(below + curve[-1] / 2, plot_safe(in_brackets), "ink", curve=place))
        below += curve[-1]
    return layer


def _noise_at_the_end(subject: _Subject, name: str, curves: Mapping[str, Array]) -> float:
    return noise_of(subject.model, name) * max(float(curve[-1]) for curve in curves.values())


def _last_value(subject: _Subject, name: str, curves: Mapping[str, Array]) -> str:
    return show_above(curves[name][-1], _noise_at_the_end(subject, name, curves)) + ("%" if subject.percent else "")


def _summary(subject: _Subject, curves: Mapping[str, Array]) -> str:
    return " ".join(
        course_in_words(subject.label(name), curve, _noise_at_the_end(subject, name, curves))
        for name, curve in curves.items()
    )


def _lines(subject: _Subject, curves: Mapping[str, Array]) -> Layer:
    kept = worth_drawing(list(curves.values()))
    times = subject.clock.of_days(subject.scene.run.days[kept])
    rough = is_rough(list(curves.values()))  # labels cannot sit on fast cycles, so those get room above them
    layer = Layer()
    for place, (name, curve) in enumerate(curves.items()):
        colour = subject.model.columns[name].colour
        label = plot_safe(subject.label(name))
        trace = line(times, curve[kept], colour, label, width=_HAIRLINE if rough else 2.25)
        if name == subject.population.lead_column and not subject.log:
            trace |= {"fill": "tozeroy", "fillcolor": f"--{colour}/13"}
        text = f"{label} <b>{_last_value(subject, name, curves)}</b>"
        at_its_end = Label(np.inf, text, colour) if rough else label_of(curve, text, colour)
        layer.traces.append(in_role("curve", trace))
        layer.labels.append(at_its_end._replace(curve=place))
        layer.heights.append(1.15 * curve if rough else curve)
        if rough and subject.log:
            layer.heights.append(curve)
    return layer


def _y_axis(subject: _Subject, curves: Mapping[str, Array], heights: Sequence[Any]) -> Part:
    headroom = subject.headroom
    title = _("percent infected") if subject.percent else subject.population.unit
    if subject.log:
        least, most = span_of(heights, log=True)
        return axis(title, (least, least + headroom * (most - least)), log=True)
    if subject.percent and not any((curve > 100.001).any() for curve in curves.values()):
        return axis(title, (0, 112 * headroom), tickvals=list(range(0, 101, 20)) if headroom > 1 else None)
    return axis(title, span_of([headroom * np.asarray(each) for each in heights]))


def _recipe(subject: _Subject) -> Recipe:
    population = subject.population
    if subject.percent:
        curves = [Curve(population.infected, population.total)]
    else:
        curves = [Curve(name, noise=noise_of(subject.model, name)) for name in population.columns]
    return through_time(curves, stacked=subject.stacked, log=subject.log, headroom=subject.headroom)


def population_plot(scene: Scene, population: Population) -> Plot:
    subject = _Subject(
        scene=scene,
        population=population,
        percent=bool(population.infected) and scene.address.get("show") == "percent",
        log=scene.address.get("scale") == "log",
    )
    scenario = scene.address.scenario
    name = f"{subject.model.name}-{population.name}"
    curves = subject.curves(scene.run)
    absent = all(np.isnan(curve).all() for curve in curves.values())
    title = (
        _("{population}: there are none", population=population.label)
        if absent and not subject.model.text
        else population.label
    )
    handles = year_handles(scenario, with_keys=population is subject.model.populations[0])
    if scene.previewed:
        steady = [] if subject.stacked else _steady_states(subject).traces
        return without_curves(name, title, [*steady, *change_words(scenario)], years=handles)
    if subject.stacked:
        layers = [_stack(subject, curves)]
    else:
        layers = [_pins(subject), _steady_states(subject), _lines(subject, curves)]
    y_axis = _y_axis(subject, curves, [height for layer in layers for height in layer.heights])
    end = subject.clock.of_days(scene.run.days[-1])
    labels = [label for layer in layers for label in layer.labels]
    return plot(
        name=name,
        title=title,
        summary=_summary(subject, curves),
        traces=[
            *shading(scene, y_axis),
            *(trace for layer in layers for trace in layer.traces),
            in_role("end-labels", end_labels(end, labels, y_axis, "middle right" if subject.stacked else "top left")),
            *change_marks(scenario, y_axis),
        ],
        x=axis(subject.clock.unit, (0, end)),
        y=y_axis,
        layout={"hovermode": "x"} | ({"margin": {"r": 64}} if subject.stacked else {}),
        live=True,
        recipe=_recipe(subject),
        years=handles,
    )
