"""The step of a lesson, which runs beside the plots."""

from typing import NamedTuple

from dash import html

from chagas.errors import InvalidInput, SolverError
from chagas.scenarios.scenario import Scenario
from chagas.sharing.address import Address
from chagas.teaching.courses import current_course
from chagas.teaching.lessons import Lesson, Step
from chagas.teaching.quantities import quantity, quantity_labels, with_numbers
from chagas.teaching.steps import current_step
from chagas.text.language import _
from chagas.text.numerals import show, show_against
from layouts.parts.components import Markup, Node, Offer, button
from layouts.parts.markdown import markdown
from layouts.parts.scene import Children
from layouts.parts.site_links import link_node
from layouts.parts.text import nodes


def _prose(text: str, scenario: Scenario, inline: bool = False) -> list[Node]:
    return markdown(with_numbers(text, scenario), inline=inline)


def _prediction(lesson: Lesson, step: Step, number: int, chosen: int) -> list[Node]:
    before = step.address.scenario
    question = ["p", {"className": "question"}, *_prose(step.question, before, inline=True)]
    options = [_prose(option, before, inline=True) for option in step.options]
    if not chosen:
        links = [link_node(options[i - 1], lesson.address(number, i).link, "button") for i in step.order]
        return [question, ["div", {"className": "options"}, *links]]
    right = [
        ["b", {}, _("You were right.") if chosen == step.answer else _("Not quite.")],
        " ",
        *options[step.answer - 1],
        ".",
    ]
    return [question, ["p", {"className": "outcome", "role": "status"}, *right]]


def _challenge(step: Step, scenario: Scenario) -> tuple[list[Node], bool]:
    labels = quantity_labels(step.address.model)
    items = []
    for each in step.goal:
        mark = [
            "span",
            {"className": f"tick {str(each.holds(scenario)).lower()}", "aria-hidden": "true"},
            "✓" if each.holds(scenario) else "○",
        ]
        aim = f"{each.sign.replace('<=', '≤').replace('>=', '≥')} {show(each.bound, 6)}"
        now = _("now {value}, goal {aim}", value=show_against(quantity(scenario, each.name), each.bound), aim=aim)
        items.append(["li", {}, mark, ["span", {}, *nodes(labels[each.name]), ["small", {}, now]]])
    solved = step.solved_by(scenario)
    status = (
        _("Solved.")
        if solved
        else _("Not yet.")
        if step.keeps_the_rules(scenario)
        else _("The values that the text had at first must stay.")
        if step.address.model.text and not step.sliders
        else _("Only the controls shown here may change.")
    )
    return [
        ["p", {"className": "question"}, *_prose(step.challenge, step.then.scenario, inline=True)],
        ["ul", {"className": "checklist"}, *items],
        ["p", {"className": "outcome", "role": "status", "data-solved": str(solved).lower()}, ["b", {}, status]],
    ], solved


def _step(address: Address, lesson: Lesson, step: Step) -> tuple[list[Node], list[Node]]:
    """What stands above the sliders, and what below, so that solving a challenge never moves them."""
    number = address.get("step")
    chosen = address.get("reveal") or 0
    above = _prose(step.text, step.address.scenario)
    below: list[Node] = []
    done = bool(chosen) or not step.question
    if step.question:
        above += _prediction(lesson, step, number, chosen)
    if step.goal and done:
        (task, *below), done = _challenge(step, address.scenario)
        above.append(task)
    if done:
        (below if step.goal else above).extend(_prose(step.afterwards, step.then.scenario))
    elif step.solution and below:
        solved = Address(step.solution, address.view, address.pins)
        below.append(["p", {}, link_node([_("Show a solution")], solved.link)])
    return above, below


def _onward(lesson: Lesson, number: int) -> Node:
    offered = current_course().lessons
    following = offered[offered.index(lesson) + 1 :] if lesson in offered else []
    if number < len(lesson.steps):
        label = _("Next")
        link = lesson.address(number + 1).link
    else:
        label, link = (
            (_("Next lesson"), following[0].address(1).link) if following else (_("Finish"), "/village?tab=lessons")
        )
    back = link_node([_("Back")], lesson.address(number - 1).link, "button") if number > 1 else None
    return ["div", {"className": "onward"}, back, link_node([label], link, "button primary next")]


class Panels(NamedTuple):
    above: Children  # the sliders
    below: Children


def lesson_panels(address: Address) -> Panels:
    """Outside a lesson, a first visit is offered the first one."""
    if not (found := current_step(address)):
        words = {"text": _("New to this?"), "start": _("Take the first lesson"), "dismiss": _("Dismiss")}
        offers = [Offer(words=words, link=first.address(1).link[1:]) for first in current_course().lessons[:1]]
        return Panels(offers, [])
    (lesson, step) = found
    number = address.get("step")
    try:
        above, below = _step(address, lesson, step)
    except (InvalidInput, SolverError) as error:  # an edited text may lack what the goal names
        above = [["p", {"className": "remark"}, str(error)]]
        below = []
    place = _("{lesson}: step {number} of {count}", lesson=lesson.title, number=number, count=len(lesson.steps))
    leave = button(
        "×", ("lesson", ""), ("step", ""), ("reveal", ""), push=True, className="icon", aria_label=_("Leave the lesson")
    )
    heading = ["h2", {"tabIndex": -1}, *nodes(step.title)]
    return Panels(
        [
            html.Div([html.P(place, className="hint"), leave], className="place"),
            Markup(node=["div", {"className": "prose"}, heading, *above]),
        ],
        [Markup(node=["div", {"className": "prose"}, *below, _onward(lesson, number)])],
    )
