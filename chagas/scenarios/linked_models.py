"""The model that a link names, or holds as text."""

from collections.abc import Mapping
from typing import NamedTuple

from chagas.definition.link_keys import PINS, TEXT
from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.models.registry import model_named
from chagas.notation.packing import packed, unpacked
from chagas.notation.reading import OWN, model_from
from chagas.scenarios import links
from chagas.text.language import _


class Linked(NamedTuple):
    model: Model
    pairs: links.Pairs  # without the text


def model_and_pairs(link: str, usual: Model | None = None) -> Linked:
    """A pin leaves out a text that is the `usual` one's."""
    path, pairs = links.split(link)
    if path != OWN:
        return Linked(model_named(path), pairs)
    others = [(key, text) for key, text in pairs if key != TEXT]
    texts = dict(links.once_each([(key, text) for key, text in pairs if key == TEXT]))
    if texts:
        return Linked(model_from(unpacked(texts[TEXT])), others)
    if usual and usual.text:
        return Linked(usual, others)
    raise InvalidInput(_("A link to a model of one's own must hold its text, and this holds none."))


def link_to(model: Model, pairs: links.Pairs) -> str:
    others = [(key, text) for key, text in pairs if key != TEXT]
    return links.join(model.name, [(TEXT, packed(model.text)), *others] if model.text else pairs)


def with_texts(link: str, models: Mapping[str, Model]) -> str:
    """Where a link or its pin names one of these models, the link that holds the model's text."""
    path, pairs = links.split(link)
    if path not in models:
        return link
    with_pins = [(key, with_texts(text, models).lstrip("/") if key in PINS else text) for key, text in pairs]
    return link_to(models[path], with_pins)
