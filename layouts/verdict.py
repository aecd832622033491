"""The verdict, its key numbers, and notices."""

from collections.abc import Sequence

from dash import html

from chagas.errors import NoEngine
from chagas.language import _
from chagas.numerals import show, show_against
from chagas.stability.analysis import analyse_run, with_numbers
from layouts.components import Markup, Node, attributes
from layouts.scene import Children, Scene
from layouts.text import nodes, symbol


def _figure(label: Sequence[Node], value: str) -> Node:
    return ["li", {}, *label, " ", ["b", {}, value]]


def verdict(scene: Scene) -> Children:
    """It describes the values at the start, as the sliders do, and then those of the last phases."""
    model, first, last = scene.address.model, scene.phases[0], scene.phases[-1]
    analysis = first.analysis or analyse_run(scene.run)
    sentence, notes = analysis.verdict, list(analysis.notes)
    if last is not first and last.analysis:
        sentence = _("With the values in force until year {year}: {verdict}", year=show(first.last), verdict=sentence)
        for phase in scene.phases[1:][-2:]:
            verdict = phase.analysis.verdict if phase.analysis else ""
            notes.append(_("With those from year {year}: {verdict}", year=show(phase.first), verdict=verdict))
    elif last is not first:
        notes.append(_("This describes the whole run, with its timed changes."))
    figures = [
        _figure(
            [["span", {"className": "word"}, f"{each.label} "], symbol(each.name)],
            show_against(analysis.numbers[each.name]),
        )
        for each in model.numbers
        if each.key
    ]
    if model.theory and (
        cases := model.theory.cases(with_numbers(model, model.derive(first.values)), analysis.equilibria)
    ):
        figures.append(_figure([_("Theorem")], cases))
    title = scene.address.get("title")
    parts = [
        ["p", {"className": "title"}, title] if title else None,
        ["p", {"className": "sentence", "role": "status"}, *nodes(sentence)],
        ["p", {"className": "notes"}, *nodes(" ".join(notes))] if notes else None,
        ["ul", {"className": "numbers"}, *figures] if figures else None,
    ]
    return [Markup(node=["div", {}, *parts])]


def trouble(message: str) -> Children:
    """In place of the verdict, when there is no result to judge."""
    return [html.P(message, className="sentence trouble", role="alert")]


def compiling() -> str:
    return _("This model is being compiled, which happens once and takes some seconds.")


def not_compiled(error: NoEngine) -> str:
    return f"{error} " + _("The server keeps trying, and the page will carry on by itself.")


def notices(problems: Sequence[str]) -> Children:
    if not problems:
        return []
    items = [
        html.P(_("Part of this link could not be used as it was. The rest is shown.")),
        html.Ul([*map(html.Li, problems)]),
    ]
    close = html.Button(_("Dismiss"), **attributes(data_dismiss="notices"))
    return [html.Div([html.Div(items, tabIndex=0), close], className="notice", role="alert")]
