"""The verdict, its key numbers, and notices."""

from collections.abc import Sequence
from dataclasses import replace

from dash import html

from chagas.definition.parts import Number
from chagas.errors import NoEngine
from chagas.experiments.campaigns import course_of
from chagas.experiments.last_year import analyse_run
from chagas.experiments.outlook import with_outlook, without_changes
from chagas.experiments.remarks import return_from_nothing
from chagas.notation.reading import OWN_TITLE
from chagas.sharing.address import Address
from chagas.sharing.view_keys import LOCAL_KEYS
from chagas.simulation.accuracy import doubt_about
from chagas.stability.analysis import Analysis
from chagas.teaching.steps import awaits_prediction
from chagas.text.language import _
from chagas.text.numerals import show_against
from layouts.frame.editor import is_editing
from layouts.parts.components import Markup, Node, attributes
from layouts.parts.scene import Children, Scene
from layouts.parts.site_links import link_node
from layouts.parts.text import nodes, symbol


def _figure(label: Sequence[Node], value: str) -> Node:
    return ["li", {}, *label, " ", ["b", {}, value]]


def _key_number(number: Number, value: float | None) -> Node:
    """assets/44-key-number.js draws it, and replaces the value where the browser can compute a newer one."""
    word = ["span", {"className": "word"}, f"{number.label} "]
    return ["KeyNumber", {"name": number.name}, word, symbol(number.name), " ", ["b", {}, show_against(value)]]


def _outlook(scene: Scene) -> Analysis:
    """With timed changes it tells this run. Otherwise it tells the long run, and where this run ends if that is far."""
    first = scene.first_phase
    if first.analysis is None:
        return analyse_run(scene.run)
    if len(scene.phases) == 1:
        return with_outlook(scene.address.scenario, first.analysis, scene.run_if_any)
    if scene.run_if_any is None:
        return without_changes(scene.address.scenario, first.analysis)
    notes = (_("This model is your own."),) if scene.address.model.text else ()
    return replace(first.analysis, verdict=course_of(scene.run), notes=notes)


def _link_to_the_chance(address: Address) -> list[Node]:
    if not address.model.events:
        return []
    there = address.viewing(**dict.fromkeys(LOCAL_KEYS, ""), tab="explore", tool="chance")
    return [link_node([_("See the chance.")], there.link), " "]


def _remarks(scene: Scene) -> list[Node]:
    """On the curves. They come and go in a drag, so they stand here, where they move nothing."""
    has_curves = scene.address.get("tab") == "trajectories" or is_editing(scene.address)
    if not has_curves or scene.run_if_any is None:
        return []
    marks = [["mark", {}, doubt_about(scene.run)], " "] if scene.run.too_sensitive else []
    if (remark := return_from_nothing(scene.run)) and not awaits_prediction(scene.address):
        marks += [["mark", {}, remark], " ", *_link_to_the_chance(scene.address)]
    return marks


def title_of(address: Address) -> str:
    """The link's, or else that of a user's own text."""
    model = address.model
    return str(address.get("title") or (model.title if model.text and model.title is not OWN_TITLE else ""))


def verdict(scene: Scene) -> Children:
    """While a lesson waits for a prediction, the sentence would give it away."""
    model = scene.address.model
    first = scene.first_phase
    analysis = _outlook(scene)
    sentence = analysis.verdict
    notes = analysis.notes
    figures = [_key_number(each, analysis.numbers[each.name]) for each in model.numbers if each.key]
    if awaits_prediction(scene.address):
        sentence = _("Make your prediction, and the model will answer.")
        notes = ()
    elif model.theory and (
        cases := model.theory.cases(model.with_numbers(model.derive(first.values)), analysis.equilibria)
    ):
        figures.append(_figure([_("Theorem")], cases))
    if figures and len(scene.phases) > 1 and scene.run_if_any:
        figures.insert(0, ["li", {}, _("For the values at the start:")])
    notes_shown = [*_remarks(scene), *nodes(" ".join(notes))]
    title = title_of(scene.address)
    parts = [
        ["p", {"className": "title"}, title] if title else None,
        ["p", {"className": "sentence", "role": "status"}, *nodes(sentence)],
        ["p", {"className": "notes"}, *notes_shown] if notes_shown else None,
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
