"""What the tools share: a sentence on top, settings below, and an account of the samples."""

from collections.abc import Callable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from chagas.definition.roles import counted_bugs
from chagas.errors import InvalidInput
from chagas.experiments.api import EXPERIMENTS
from chagas.experiments.outcomes import Outcome
from chagas.simulation.detailed import swings_at_end
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.components import button, card
from layouts.parts.scene import Children, Scene, SlowPart, View
from layouts.parts.text import rich


def lead(sentence: object) -> Component:
    return rich(sentence, "p", "wide lead")


def accounted(counts: Mapping[str, int]) -> Component | None:
    """Nothing is dropped in silence."""
    if counts["ok"] == sum(counts.values()):
        return None
    message = _(
        "Of {total} samples, {ok} are used. {invalid} break a requirement of the model, "
        "{failed} could not be solved, and in {undefined} the outcome has no value.",
        total=show(sum(counts.values()), 9),
        **{name: show(count, 9) for name, count in counts.items()},
    )
    return html.P(message, className="remark wide")


def _swings(scene: Scene, column: str, cycling: bool) -> bool:
    if cycling and any(column in each.columns for each in counted_bugs(scene.address.model)):
        return True
    return swings_at_end(scene.address.scenario, column)


def caveats(scene: Scene, outcome: Outcome, *, cycling: bool, too_sensitive: bool = False) -> Children:
    """Where an outcome is not what it seems. `cycling` says whether the bugs cycle at any of the values tried."""
    model = scene.address.model
    found: list[Component] = []
    if cycling and outcome.misleads_in_a_cycle(model):
        message = _(
            "At some of these values the bugs cycle. There this outcome is that of an unstable steady state, "
            "and does not decide what happens."
        )
        found.append(html.P(message, className="remark wide"))
    if outcome.kind == "end" and _swings(scene, outcome.formula, cycling):
        words = html.Span(_("This value swings, so its size on the last day depends on where in a swing the run ends."))
        offer = button(_("Use the last year's mean"), ("outcome", f"mean_{outcome.formula}"))
        found.append(html.P([words, offer], className="notice wide"))
    if too_sensitive:
        found.append(too_sensitive_runs())
    return found


def too_sensitive_runs() -> Component:
    message = _(
        "Some of these runs are too sensitive, or too long, to compute exactly. "
        "Trust their pattern, but not each value."
    )
    return html.P(message, className="remark wide")


def tool(
    title: Text,
    about: Text,
    name: str,
    settings: Callable[[Scene, Any], Children],
    draw: Callable[[Scene, Any], Children],
    **more: Any,
) -> View:
    """A view of one of the `EXPERIMENTS`."""
    experiment, keys = EXPERIMENTS[name]

    def build(scene: Scene) -> Any:
        return experiment(scene.address.scenario, **scene.address.options(*keys))

    def body(scene: Scene) -> Children:
        try:
            fields = settings(scene, build(scene))
        except InvalidInput:  # the picture's place says why
            fields = [button(_("Use the default settings"), *((key, "") for key in keys))]
        return [lead(about), card(_("Settings"), *fields, className="wide after")]

    return View(
        title,
        body,
        slow_part=SlowPart(draw, build, needs_kernel=True, **more),
    )
