"""The top bar and the footer."""

from dash import html
from dash.development.base_component import Component

from chagas.notation.reading import OWN_TITLE
from chagas.scenarios.linked_models import link_to
from chagas.sharing.address import Address
from chagas.sharing.view_keys import SITE_TABS
from chagas.teaching.courses import current_course
from chagas.text.language import LANGUAGES, _, current_language
from layouts.parts.components import Field, WholeLink, attributes, button, dialog_button
from layouts.parts.scene import Children
from layouts.parts.site_links import go

_SHARE_ICON = (
    "M15.5 7L8.5 10.7M8.5 13.3L15.5 17M18 3a2.8 2.8 0 1 0 .01 0M6 9.2a2.8 2.8 0 1 0 .01 0M18 15.4a2.8 2.8 0 1 0 .01 0"
)


def _title(course: str) -> Component:
    if not course:
        return html.H1("Chagas")
    return html.H1([html.Span("Chagas"), html.Small(course)], className="course")


def header(address: Address) -> Children:
    course = current_course()
    tab = address.get("tab")
    menu = [(link_to(each, [])[1:], str(each.title)) for each in course.menu]
    here = link_to(address.model, [])[1:]
    if here not in dict(menu):
        menu.append((here, str(OWN_TITLE if address.model.text else address.model.title)))
    links = [go(title, link, current=link == here and tab not in SITE_TABS) for link, title in menu]
    site = [
        button(label, ("tab", name), push=True, aria_current="page" if tab == name else None)
        for name, label in (("lessons", _("Lessons")), ("papers", _("Papers")))
    ]
    languages = [(code, code.upper(), None, name) for code, name in LANGUAGES.items()]
    return [
        _title(course.title),
        html.Nav(links, className="models", **attributes(aria_label=_("Models"))),
        Field(go=True, label=_("Model"), quiet=True, value=here, className="model-menu", options=menu),
        html.Nav(site, **attributes(aria_label=_("Learn"))),
        Field(edit="lang", label=_("Language"), quiet=True, value=current_language(), options=languages),
        dialog_button(_("Share"), "share", _SHARE_ICON, "primary"),
    ]


def footer(address: Address) -> Children:
    translated = _(
        "This page is machine-translated. To correct it, edit chagas/text/locales/{language}.po or the lesson's file "
        "in the project's source, and send the change to its maintainers.",
        language=current_language(),
    )
    return [
        html.P(f"{address.model.summary} {address.model.citation}") if address.get("tab") not in SITE_TABS else None,
        html.P(_("These are teaching models, not medical or policy advice.")),
        html.P(translated) if current_language() != "en" else None,
        WholeLink(label=_("Open the whole page")),
    ]
