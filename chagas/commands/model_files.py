"""Wherever a command takes a link, it takes a file that holds a model's text."""

from pathlib import Path

from chagas.errors import InvalidInput
from chagas.models.registry import MODELS
from chagas.notation.mistakes import LONGEST_TEXT, InvalidText, too_long
from chagas.notation.reading import OWN, model_from
from chagas.scenarios import links
from chagas.scenarios.linked_models import link_to
from chagas.tables.text_files import decoded
from chagas.text.language import quoted

_MOST_BYTES = 4 * LONGEST_TEXT  # in any encoding


def link_given(argument: str) -> str:
    """`sir.txt` or `sir.txt?beta=0.4`. What opens as a link is one, whatever files there are."""
    if links.split(argument).model in (*MODELS, OWN):
        return argument
    name, _mark, query = argument.partition("?")
    try:
        with Path(name).open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        if not Path(name).suffix or "://" in name:
            return argument  # its refusal names the models
        raise InvalidInput(f"Cannot read {quoted(name)}: {getattr(error, 'strerror', error)}.") from None
    try:
        if len(data) > _MOST_BYTES:
            raise too_long()
        model = model_from(decoded(data))
    except InvalidText as error:
        raise InvalidInput(f"{quoted(name)}: {error}") from None
    return link_to(model, links.split(f"?{query}").pairs)
