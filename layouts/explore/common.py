"""What the tools share: a sentence on top, settings below, and an account of the samples."""

from collections.abc import Callable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from chagas.errors import InvalidInput
from chagas.experiments.api import EXPERIMENTS
from chagas.language import Text, _
from chagas.numerals import show
from layouts.components import button, card
from layouts.scene import Children, Later, Scene, View
from layouts.text import rich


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


def tool(
    title: Text,
    about: Text,
    name: str,
    settings: Callable[[Scene, Any], Children],
    draw: Callable[[Scene, Any], Children],
    **later: Any,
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
        later=Later(draw, build, needs_kernel=True, **later),
    )
