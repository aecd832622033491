"""The list of lessons, with the glossary."""

from dash import html

from chagas.tables.vocabulary import folded
from chagas.teaching.courses import current_course
from chagas.teaching.glossary import GLOSSARY
from chagas.text.language import Text, _
from layouts.parts.components import Markup, card
from layouts.parts.markdown import markdown
from layouts.parts.scene import Children, Scene, View
from layouts.parts.site_links import go
from layouts.parts.text import nodes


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
