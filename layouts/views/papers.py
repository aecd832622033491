"""The papers, checked."""

from dash import html
from dash.development.base_component import Component

from chagas.papers.checks import AGREEMENTS
from chagas.papers.report import ABOUT, Paper, papers
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.components import Markup, Node, card
from layouts.parts.scene import Children, Scene, SlowPart, View
from layouts.parts.site_links import link_node
from layouts.parts.text import named, nodes, table

_MARKS = {"agrees": "✓", "partly": "≈", "differs": "≠", "new": "+"}


def _folded_list(title: str, items: list[list[Node]]) -> Node:
    listed = ["ul", {}, *(["li", {}, *item] for item in items)]
    return ["details", {}, ["summary", {}, f"{title} ({len(items)})"], listed] if items else None


def _paper(paper: Paper) -> Component:
    model = paper.model
    rows = [
        [
            [link_node(nodes(check.title), check.link)],
            [["span", {"className": "narrow-only"}, _("The paper") + ": "], *nodes(found.paper)],
            [["span", {"className": "narrow-only"}, _("We compute") + ": "], *nodes(found.computed)],
            [
                [
                    "span",
                    {"className": f"agreement {found.agreement}"},
                    f"{_MARKS[found.agreement]} {AGREEMENTS[found.agreement]}",
                ]
            ],
        ]
        for check, found in paper.findings
    ]
    figures = []
    for number, link, remark in paper.figures:
        name = _("Fig. {number}", number=number)
        figures.append([link_node([name], link) if link else f"{name}: {_('not reproducible')}.", f" {remark}"])
    assumed = [
        nodes(f"{named(each)} = {show(each.default, 4)}. {model.origin_of(each).source}") for each in paper.assumed
    ]
    lists = [
        _folded_list(_("Figures"), figures),
        _folded_list(_("Where we depart from it"), [nodes(remark) for remark in model.remarks]),
        _folded_list(_("Values that we assumed or borrowed"), assumed),
    ]
    checks = table(str(model.title), [_("Result"), _("The paper"), _("We compute"), _("Agreement")], rows, "checks")
    return card(
        str(model.title),
        html.P(str(model.citation), className="hint"),
        checks,
        Markup(node=["div", {}, *lists]),
        className="wide",
    )


def body(scene: Scene) -> Children:
    return [card(_("The papers, checked"), html.P(str(ABOUT)), className="wide")]


VIEW = View(
    Text("Papers"),
    body,
    slow_part=SlowPart(lambda scene, result: [_paper(each) for each in papers()], depends_on=lambda scene: None),
)
