"""Every model, in the order the page lists them."""

from chagas.arguments import suggestion
from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.models.blowfly import BLOWFLY
from chagas.models.control import CONTROL
from chagas.models.stages import STAGES
from chagas.models.sylvatic import SYLVATIC
from chagas.models.village import VILLAGE
from chagas.text.language import _, quoted

MODELS = {model.name: model for model in (VILLAGE, CONTROL, BLOWFLY, SYLVATIC, STAGES)}


def model_named(name: object) -> Model:
    if isinstance(name, str) and name in MODELS:
        return MODELS[name]
    problem = _("There is no model {name}. The models are {names}.", name=quoted(name), names=", ".join(MODELS))
    raise InvalidInput(problem + suggestion(str(name), MODELS))
