"""A request from the page, checked as strictly as a link, and the wiring of a channel."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import flask
from babel import localedata
from dash import Dash, Input, Output
from werkzeug.exceptions import BadRequest

from chagas.errors import InvalidInput
from chagas.scenarios.links import LONGEST_LINK, split
from chagas.scenarios.scenario import Scenario
from chagas.sharing.address import Address, open_link
from chagas.tables.observations import unpacked
from chagas.tables.survey import holds_a_survey, unpacked_survey
from chagas.teaching.courses import current_course
from chagas.text.language import LANGUAGES, speaking
from layouts.parts import ids
from layouts.parts.actions import Edit
from layouts.parts.scene import Scene

MOST_EDITS = 200

Answer = dict[str, Any]


@dataclass(frozen=True)
class Request:
    fields: dict[str, Any]

    def get(self, name: str, kind: type, default: Any) -> Any:
        value = self.fields.get(name)
        if value is None:
            return default
        if type(value) is not kind:
            raise BadRequest(f"The request's {name} must be of type {kind.__name__}.")
        return value

    @property
    def link(self) -> str:
        return str(self.get("link", str, ""))

    @property
    def site(self) -> str:
        """The address under which the browser reached the page."""
        site = str(self.get("site", str, "/"))
        try:
            split(site)
        except InvalidInput:
            raise BadRequest("The request's site is no address.") from None
        return site[:500].encode(errors="replace").decode()

    @property
    def edits(self) -> list[Edit]:
        edits = self.get("edits", list, [])
        if len(edits) > MOST_EDITS or not all(map(_is_edit, edits)):
            raise BadRequest(f"The request's edits must be at most {MOST_EDITS} pairs of a key and a number or text.")
        return [(key, value) for key, value in edits]

    def address(self) -> Address:
        return open_link(self.link).address

    def scene(self, address: Address | None = None, *, previewed: bool = False) -> Scene:
        """The observations belong to the request's own model and view."""
        address = address or self.address()
        scene = Scene(address, rough=self.get("rough", bool, False), previewed=previewed)
        if address.get("tab") != "fit":
            return scene
        if table := current_course().tables.get(address.get("table")):
            reading = table.reading(address.model)
            return replace(scene, observations=reading.observations, survey=reading.survey, table=table)
        entries = self.get("data", list, [])
        if holds_a_survey(entries):
            return replace(scene, survey=unpacked_survey(entries))
        return replace(scene, observations=unpacked(address.model, entries), truth=self._truth(address))

    def has_a_survey(self, address: Address) -> bool:
        try:
            return self.scene(address).survey is not None
        except InvalidInput:  # the view says why
            return False

    def _truth(self, address: Address) -> Scenario | None:
        """An example that was made by another model has none in this one."""
        if not (link := self.get("truth", str, "")):
            return None
        made_from, problems = open_link(link)
        return made_from.scenario if made_from.model.key == address.model.key and not problems else None


def _is_edit(edit: Any) -> bool:
    if not isinstance(edit, list) or len(edit) != 2 or not isinstance(edit[0], str) or len(edit[0]) > LONGEST_LINK:
        return False
    value = edit[1]
    return type(value) is str or type(value) in (int, float) and abs(value) < 1e300 and math.isfinite(value)


def asked_language(link: str) -> str | None:
    try:
        asked = dict(split(link).pairs).get("lang")
    except InvalidInput:
        return None
    return asked if asked in LANGUAGES else None


def locale_for(link: str) -> str:
    return locale_in(asked_language(link))


def locale_in(asked: str | None) -> str:
    """The language asked for or else the browser's, with the browser's region, which decides the decimal mark."""
    offered = [tag.replace("-", "_").partition("_") for tag in list(flask.request.accept_languages.values())[:20]]
    known = [(language.lower(), region.upper()) for language, _mark, region in offered if language.lower() in LANGUAGES]
    language = asked or (known[0][0] if known else "en")
    regional = [
        f"{language}_{region}" for each, region in known if each == language and region.isalnum() and region.isascii()
    ]
    return next((name for name in regional if len(name) <= 6 and localedata.exists(name)), language)


def channel(app: Dash, name: str, respond: Callable[[Request], Answer]) -> None:
    """Register a callback. An answer's `regions` maps the id of each region to its new children."""

    @app.callback(Output(ids.answer(name), "data"), Input(ids.request(name), "data"), prevent_initial_call=True)
    def on_request(fields: Any) -> Answer:
        if not isinstance(fields, dict):
            raise BadRequest("A request must be an object.")
        request = Request(fields)
        with speaking(locale_for(request.link)):
            return respond(request)
