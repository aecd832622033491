"""The callback behind every move: apply the edits to the link, and redraw the regions that changed."""

import hashlib
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from dash import Dash

from callbacks.edits.editor import Editor
from callbacks.edits.lowered_values import LoweredValues
from callbacks.edits.view_settings import ViewSettings
from callbacks.requests import Answer, Request, channel, locale_in
from callbacks.upload import options_of
from chagas.definition.model import Model
from chagas.errors import InvalidInput, NoEngine, SolverError
from chagas.scenarios.clocks import clock_of
from chagas.settings import settings
from chagas.sharing.address import Address, open_link
from chagas.sharing.view_keys import LOCAL_KEYS, SITE_TABS
from chagas.simulation.engines import is_ready
from chagas.teaching.courses import current_course
from chagas.teaching.steps import current_step
from chagas.text.language import _, current_language, current_locale, plain, quoted, speaking
from layouts.frame import editor, export, header, page, share, sidebar, tabs, verdict
from layouts.frame.lesson import lesson_panels
from layouts.frame.preview import basis
from layouts.parts import ids
from layouts.parts.recipes import Reading
from layouts.parts.scene import Children, Scene
from layouts.views.registry import body, view_of

PATIENCE = 1.5  # seconds: enough to load a compiled model, so that only real compiling is announced


def key_of(*facts: object) -> str:
    return hashlib.blake2s(repr((current_locale(), facts)).encode(), digest_size=6).hexdigest()


def _frame(address: Address) -> dict[str, tuple[str, Callable[[], Children]]]:
    """The regions that most moves leave alone: what each depends on, and how to draw it."""
    name = address.model.key
    scenario = address.scenario
    tab = address.get("tab")
    timed = sorted(change.name for change in scenario.changes)
    in_lesson = current_step(address)
    step = in_lesson.step if in_lesson else None
    only = step.sliders_in(address.model) if step else None
    place = key_of(step and (address.link if step.goal else address.options("lesson", "step", "reveal")))
    panels = cache(lambda: lesson_panels(address))
    presets = current_course().presets(address.model)
    return {
        ids.HEADER: (key_of(name, tab in SITE_TABS and tab), lambda: header.header(address)),
        ids.LESSON: (place, lambda: panels().above),
        ids.SIDEBAR: (
            key_of(name, address.get("preset"), timed, only, clock_of(scenario)),
            lambda: sidebar.sidebar(address, presets, only),
        ),
        ids.AFTER_SLIDERS: (place, lambda: panels().below),
        ids.TABS: (key_of(name, tab), lambda: tabs.tabs(address)),
        ids.TOOLBAR: (
            key_of(name, address.view, scenario.values["years"], [pin.title for pin in address.pins]),
            lambda: tabs.toolbar(address),
        ),
        ids.EDITOR: (key_of(editor.is_editing(address)), lambda: editor.editor(address)),
        ids.FOOTER: (key_of(name, tab in SITE_TABS), lambda: header.footer(address)),
    }


def _about_slow_part(scene: Scene) -> tuple[dict[str, Any] | None, Sequence[Reading]]:
    """Tells the script when to ask again for the slow part of the view, and where its marker is."""
    address = scene.address
    slow_part = view_of(scene.address).slow_part
    if slow_part is None:
        return None, ()
    options = [address.view.get(key) for key in (*LOCAL_KEYS, "free")]
    try:
        depends_on = slow_part.depends_on(scene)
        readings = slow_part.marker(scene) if slow_part.marker else ()
    except InvalidInput:  # the slow part itself will say why
        depends_on = address.link
        readings = ()
    about = {
        "key": key_of(view_key(address), address.model.text, options, depends_on),
        "marker": [each.of(address.scenario) for each in readings] or None,
        "waits": slow_part.waits,
        "onRequest": slow_part.on_request,
    }
    return about, readings


def view_key(address: Address) -> str:
    return f"{address.model.name} {address.get('tab')} {address.get('tool')} {address.get('units')}"


def why_wait(model: Model) -> str:
    """What to say while the model cannot be run, or nothing when it can."""
    try:
        return "" if is_ready(model, PATIENCE) else verdict.compiling()
    except NoEngine as error:
        return verdict.not_compiled(error)


def _results(request: Request, address: Address, same_view: bool) -> tuple[dict[str, Any], dict[str, Children]]:
    """When there is no result, the last good picture stays if it is of this view."""
    model = address.model
    cleared = {} if same_view else {ids.VIEW: list[Any]()}
    if model.may_swing and (reason := why_wait(model)):
        return {"again": True, "basis": basis(address, (), paced=False)}, {
            ids.VERDICT: verdict.trouble(reason),
            **cleared,
        }
    try:
        scene = request.scene(address, previewed=same_view and request.get("previewed", bool, False))
        later, readings = _about_slow_part(scene)
        paced = view_of(address).paced and scene.survey is None  # only the server can draw ages
        answer = {"later": later, "basis": basis(address, readings, paced=paced), "previewed": scene.previewed}
        return answer, {ids.VERDICT: verdict.verdict(scene), ids.VIEW: body(scene)}
    except (InvalidInput, SolverError) as error:
        return {"failed": same_view, "basis": basis(address, (), paced=view_of(address).paced)}, {
            ids.VERDICT: verdict.trouble(str(error)),
            **cleared,
        }


def respond(request: Request) -> Answer:
    address, problems = open_link(request.link)
    if address.get("lesson") and not current_step(address):
        problems.append(_("This server has no such lesson or step: {name}.", name=quoted(address.get("lesson"))))
        address = address.viewing(lesson="", step="", reveal="")
    if address.get("table") and address.get("table") not in current_course().tables:
        problems.append(_("This server has no table named {name}.", name=quoted(address.get("table"))))
        address = address.viewing(table="")
    memory = request.get("memory", dict, {})
    edited = Editor(
        address,
        current_course().presets(address.model),
        lowered_earlier=LoweredValues.from_browser(memory.get("lowered")),
        view_settings=ViewSettings.from_browser(memory.get("views")),
    )
    edited.apply(request.edits)
    address = edited.address
    have = request.get("have", dict, {})
    link = address.link
    with speaking(locale_in(address.view.get("lang"))):  # an edit may have changed the language
        frame = _frame(address)
        answer, regions = _results(request, address, have.get(ids.VIEW) == view_key(address))
        answer["basis"]["lowered"] = [each._asdict() for each in edited.lowered_earlier.of(address.scenario)]
        regions |= {name: draw() for name, (key, draw) in frame.items() if have.get(name) != key}
        if problems or request.get("navigates", bool, False):
            regions[ids.NOTICES] = verdict.notices(problems)
        if request.get("dialog", str, "") == "share":
            answer["qrCode"] = share.qr_code(address, request.site)
        if request.get("dialog", str, "") == "export":
            name = request.get("name", str, "")
            options = {"data": name, **options_of(request)} if name else None
            regions[ids.DIALOG] = export.export(address, options, by_age=request.has_a_survey(address))
        if ids.HEADER in regions:
            answer |= {"words": page.script_words(), "language": current_language(), "publicUrl": settings().public_url}
            answer["shareWindow"] = share.share(request.site)
        keys = {name: key for name, (key, _draw) in frame.items()}
        if answer.get("again"):  # a lesson's numbers may have needed the model, so it is drawn again too
            keys |= dict.fromkeys((ids.LESSON, ids.AFTER_SLIDERS), "")
        answer |= {
            "link": link,
            "title": " · ".join(
                filter(None, [address.get("title"), plain(address.model.title), current_course().title, "Chagas"])
            ),
            "view": address.view,
            "titled": bool(verdict.title_of(address)),
            "have": keys | {ids.VIEW: view_key(address)},
            "rows": sidebar.row_states(address, edited.notes()) | editor.editor_state(address),
            "errors": edited.errors,
            "memory": {"lowered": edited.lowered_earlier.for_browser(), "views": edited.view_settings.by_view},
        }
    return answer | {"regions": regions}


def register(app: Dash) -> None:
    channel(app, "page", respond)
    channel(app, "probe", lambda request: {})  # its answer tells a slow computation from a hanging connection
