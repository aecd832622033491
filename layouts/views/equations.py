"""The model as its paper has it: equations, parameter table, citation and diagram."""

from collections.abc import Mapping
from functools import lru_cache

from dash import html
from dash.development.base_component import Component

from chagas.definition.model import Model
from chagas.definition.paper_form import paper_form
from chagas.notation.copies import why_not_copied
from chagas.sharing.address import Address
from chagas.text.language import Text, _, current_locale
from chagas.text.numerals import show
from layouts.parts import actions
from layouts.parts.components import Markup, Node, attributes, button, card
from layouts.parts.diagram import diagram
from layouts.parts.mathml import derivative, equation, name_node
from layouts.parts.scene import Children, Scene, SlowPart, View
from layouts.parts.text import nodes, rich, symbol, table, with_symbol
from layouts.views.comparison import comparison, pin_button, pin_keys
from layouts.views.population_plot import population_plot


def _block(label: str, parts: list[Node]) -> Markup:
    return Markup(node=["div", {"className": "equations", "tabIndex": 0, "role": "group", "aria-label": label}, *parts])


def _options(address: Address) -> dict[str, str]:
    return {name: address.scenario.values[name] for name in address.model.choices}


def _about_options(model: Model, options: Mapping[str, str]) -> list[str]:
    labels = {(name, each.name): each.label for name, choice in model.choices.items() for each in choice.options}
    return [
        _("These are for “{choice}: {option}”.", choice=model.choices[name].label, option=labels[name, option])
        for name, option in options.items()
    ]


def _equations(model: Model, options: Mapping[str, str]) -> Component:
    def defining(name: str, formula: str) -> Node:
        return equation(name_node(name), paper_form(model, formula, options))

    rates = []
    for state in model.states:
        rates += [
            None if model.text else ["p", {"className": "hint"}, str(state.label)],
            equation(derivative(state.name), paper_form(model, state.rate, options), state.number),
        ]
    terms = [defining(name, formula) for name, formula in model.terms.items() if name not in model.working_terms]
    for forcing in model.forcings:
        terms.append(["p", {"className": "hint"}, symbol(forcing.name), ": ", *nodes(forcing.description)])
        terms += [defining(forcing.name, forcing.formula)] if forcing.formula else []
    units: dict[float, str] = {1: _("Time is in days."), 7: _("Time is in weeks.")}
    time = units.get(model.days_per_unit) or _("Time is in units of {days} days.", days=show(model.days_per_unit))
    conventions = _("A bracket with a small plus is 0 when its content is negative. An absent host's terms are 0.")
    if model.text:
        has_plus = any("pos(" in formula for formula in (*model.terms.values(), *(each.rate for each in model.states)))
        conventions = _("A bracket with a small plus is 0 when its content is negative.") if has_plus else ""
    past = _("Before day 0, every population has its starting value.") if model.delay else ""
    about = html.P(" ".join(filter(None, [time, conventions, past, *_about_options(model, options)])), className="hint")
    blocks = [_block(_("Equations"), rates), *([html.H3(_("where")), _block(_("where"), terms)] if terms else [])]
    if model.text:
        return card(_("Equations"), *blocks, about, className="typeset")
    return card(_("Equations"), about, *blocks, className="wide")


@lru_cache(maxsize=16)
def _kept_equations(model: Model, options: tuple[tuple[str, str], ...], locale: str) -> Component:
    """Every reader gets the same ones, and a large model's take longer to set than to solve."""
    return _equations(model, dict(options))


def _source(model: Model) -> Component:
    link = html.A(f"doi:{model.doi}", href=f"https://doi.org/{model.doi}", rel="noreferrer") if model.doi else None
    remarks = html.Ul([html.Li(rich(remark)) for remark in model.remarks])
    return card(
        _("Source"),
        html.P(str(model.summary)),
        html.P([html.Span(f"{model.citation} "), link]),
        *([html.H3(_("Where we depart from it")), remarks] if model.remarks else []),
    )


def parameter_table(address: Address) -> Component:
    model = address.model
    values = address.scenario.values
    known = model.derive(values)
    rows = []
    for name, parameter in model.parameters.items():
        origin = model.origin_of(parameter)
        source = [["span", {"className": f"origin {origin.kind}"}, origin.word], " ", *nodes(origin.source)]
        value = show(values[name], 5)
        cells = [[["b", {}, value]] if values[name] != parameter.default else value, show(parameter.default, 5)]
        rows.append([with_symbol(parameter), *cells, str(parameter.quantity.unit), source])
    for name, choice in model.choices.items():
        labels = {option.name: str(option.label) for option in choice.options}
        rows.append([str(choice.label), labels[values[name]], labels[choice.default], "", ""])
    at_defaults = model.derive(model.defaults)
    for number in (each for each in model.numbers if each.name in known):
        cells = [show(each[number.name], 5) for each in (known, at_defaults)]
        rows.append([[f"{number.label} ", symbol(number.name)], *cells, str(number.unit), _("derived")])
    head = [_("Parameter"), _("Now"), _("Default"), _("Unit"), _("Origin")]
    return card(_("Parameters"), table(_("Parameters"), head, rows, "parameters"), className="wide after")


def draw(scene: Scene, result: None) -> Children:
    model = scene.address.model
    routes = [card(_("Who infects whom"), diagram(model))] if model.routes else []
    options = tuple(_options(scene.address).items())
    return [*routes, _source(model), _kept_equations(model, options, current_locale())]


def toolbar(address: Address) -> Children:
    if address.model.text:
        return []
    reason = why_not_copied(address.model)
    return [
        button(_("Edit a copy"), actions.EditCopy().edit(), push=True, className="primary", disabled=bool(reason)),
        html.Span(reason or _("Change the equations yourself, or start a model of your own."), className="hint"),
    ]


def body(scene: Scene) -> Children:
    """Beside the editor of a user's own text stands what follows the typing."""
    address = scene.address
    model = address.model
    if not model.text:
        return [parameter_table(address)]
    plots = html.Div([population_plot(scene, each) for each in model.populations], id="own-plots")
    keys = html.Div([pin_button(address), *pin_keys(address)], className="pinning")
    label = attributes(aria_label=_("Curves and equations"))
    typeset = _kept_equations(model, (), current_locale())
    following = html.Div([plots, keys, typeset], id="following", role="group", tabIndex=0, **label)
    return [following, comparison(scene), parameter_table(address)]


VIEW = View(
    Text("Equations"),
    body,
    toolbar,
    SlowPart(
        draw,
        depends_on=lambda scene: (scene.address.model.name, _options(scene.address)),
        suits=lambda model: not model.text,
    ),
)
