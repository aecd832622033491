"""The list of lessons with the glossary, and the step that runs beside the plots."""

from dash import html

from chagas.address import Address
from chagas.errors import SolverError
from chagas.language import Text, _
from chagas.numerals import show, show_against
from chagas.scenario import Scenario
from chagas.tables.vocabulary import folded
from chagas.teaching.courses import current_course
from chagas.teaching.glossary import GLOSSARY
from chagas.teaching.lessons import Lesson, Step
from chagas.teaching.quantities import quantity, quantity_labels, with_numbers
from layouts.components import Markup, Node, Offer, button, card
from layouts.header import go, link_node
from layouts.markdown import markdown
from layouts.scene import Children, Scene, View
from layouts.text import nodes


def current_step(address: Address) -> tuple[Lesson, Step] | None:
    lesson, number = current_course().lesson(address.get("lesson")), address.get("step")
    if lesson is None or number > len(lesson.steps) or lesson.steps[number - 1].address.model is not address.model:
        return None
    return lesson, lesson.steps[number - 1]


def awaits_prediction(address: Address) -> bool:
    found = current_step(address)
    return bool(found and found[1].question and not address.get("reveal"))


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
    labels, items = quantity_labels(step.address.model), []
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
        else _("Only the controls shown here may change.")
    )
    return [
        ["p", {"className": "question"}, *_prose(step.challenge, step.then.scenario, inline=True)],
        ["ul", {"className": "checklist"}, *items],
        ["p", {"className": "outcome", "role": "status", "data-solved": str(solved).lower()}, ["b", {}, status]],
    ], solved


def _step(address: Address, lesson: Lesson, step: Step) -> tuple[list[Node], list[Node]]:
    """What stands above the sliders, and what below, so that solving a challenge never moves them."""
    number, chosen = address.get("step"), address.get("reveal") or 0
    above, below, done = _prose(step.text, step.address.scenario), list[Node](), bool(chosen) or not step.question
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
        label, link = _("Next"), lesson.address(number + 1).link
    else:
        label, link = (
            (_("Next lesson"), following[0].address(1).link) if following else (_("Finish"), "/village?tab=lessons")
        )
    back = link_node([_("Back")], lesson.address(number - 1).link, "button") if number > 1 else None
    return ["div", {"className": "onward"}, back, link_node([label], link, "button primary next")]


def lesson_panels(address: Address) -> tuple[Children, Children]:
    """For above the sliders and below them. Outside a lesson, a first visit is offered the first one."""
    if not (found := current_step(address)):
        words = {"text": _("New to this?"), "start": _("Take the first lesson"), "dismiss": _("Dismiss")}
        return [Offer(words=words, link=first.address(1).link[1:]) for first in current_course().lessons[:1]], []
    (lesson, step), number = found, address.get("step")
    try:
        above, below = _step(address, lesson, step)
    except SolverError as error:
        above, below = [["p", {"className": "remark"}, str(error)]], []
    place = _("{lesson}: step {number} of {count}", lesson=lesson.title, number=number, count=len(lesson.steps))
    leave = button(
        "×", ("lesson", ""), ("step", ""), ("reveal", ""), push=True, className="icon", aria_label=_("Leave the lesson")
    )
    heading = ["h2", {"tabIndex": -1}, *nodes(step.title)]
    return (
        [
            html.Div([html.P(place, className="hint"), leave], className="place"),
            Markup(node=["div", {"className": "prose"}, heading, *above]),
        ],
        [Markup(node=["div", {"className": "prose"}, *below, _onward(lesson, number)])],
    )


def body(scene: Scene) -> Children:
    items = [
        html.Li([go(lesson.title, lesson.address(1).link), Markup(node=["div", {}, *markdown(lesson.summary)])])
        for lesson in current_course().lessons
    ]
    entries = sorted(GLOSSARY, key=lambda entry: folded(str(entry[0])))
    glossary = [
        "dl",
        {"className": "glossary"},
        *(["div", {}, ["dt", {}, *nodes(a)], ["dd", {}, *nodes(b)]] for a, b in entries),
    ]
    about = html.P(
        _(
            "Each takes about five minutes, beside the live plots. "
            "You need to know what a derivative is, and nothing else."
        )
    )
    return [
        card(_("Lessons"), about, html.Ol(items, className="lessons"), className="wide"),
        card(_("Glossary"), Markup(node=glossary), className="wide"),
    ]


VIEW = View(Text("Lessons"), body)
