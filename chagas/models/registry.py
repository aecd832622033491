"""Every model, in the order the page lists them."""

from collections.abc import Iterable
from difflib import get_close_matches

from chagas.errors import InvalidInput
from chagas.language import _, quoted
from chagas.models.blowfly import BLOWFLY
from chagas.models.contract import Model
from chagas.models.control import CONTROL
from chagas.models.stages import STAGES
from chagas.models.sylvatic import SYLVATIC
from chagas.models.village import VILLAGE

MODELS = {model.name: model for model in (VILLAGE, CONTROL, BLOWFLY, SYLVATIC, STAGES)}


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest name, with a space before it, or nothing."""
    by_folded = {each.lower(): each for each in known}
    nearest = get_close_matches(name[:60].lower(), by_folded, n=1, cutoff=0.5)
    return " " + _("Did you mean {name}?", name=by_folded[nearest[0]]) if nearest else ""


def model_named(name: object) -> Model:
    if isinstance(name, str) and name in MODELS:
        return MODELS[name]
    problem = _("There is no model {name}. The models are {names}.", name=quoted(name), names=", ".join(MODELS))
    raise InvalidInput(problem + suggestion(str(name), MODELS))
