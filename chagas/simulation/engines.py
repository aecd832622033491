"""The table of engines, and which of them a run gets."""

from collections.abc import Callable
from concurrent.futures import wait
from functools import partial

from chagas.errors import InvalidInput
from chagas.language import _, quoted
from chagas.models.contract import Model
from chagas.models.registry import MODELS
from chagas.simulation import jitcdde_engine, kernel_engine, scipy_engine
from chagas.simulation.cache import BuildFailed, in_background
from chagas.simulation.plan import Plan
from chagas.stability.results import Array

ENGINES: dict[str, Callable[[Model, Plan, Array, float], Array]] = {
    "jitcdde": jitcdde_engine.solve,
    "kernel": kernel_engine.solve,
    "scipy": scipy_engine.solve,
}


# Where the kernel can take over, jitcdde is not given long.
FIRST_TRIES = ENGINES | {"jitcdde": partial(jitcdde_engine.solve, most_steps=200_000)}


def _jitcdde_works(model: Model) -> bool:
    return not isinstance(in_background(jitcdde_engine.load, model).exception(), BuildFailed)


def engines_to_try(model: Model, delay: float, asked: str | None) -> list[str]:
    """The one asked for by name, or the model's own and then one that may finish where it cannot."""
    if asked is None:
        if delay == 0:
            return ["scipy", "kernel"]
        return ["jitcdde", "kernel"] if model.engine == "jitcdde" and _jitcdde_works(model) else ["kernel"]
    if not isinstance(asked, str) or asked not in ENGINES:
        raise InvalidInput(
            _("There is no engine {name}. Use one of: {names}.", name=quoted(asked), names=", ".join(ENGINES))
        )
    if asked == ("jitcdde" if delay == 0 else "scipy"):
        raise InvalidInput(_("The engine scipy is for runs without a delay, and jitcdde for runs with one."))
    if asked == "jitcdde" and not _jitcdde_works(model):
        raise InvalidInput(_("The engine jitcdde needs a C compiler and Python's headers. Use the engine kernel."))
    return [asked]


def kernel_ready(model: Model, patience: float = 0) -> bool:
    """Whether the kernel is loaded, after starting to compile it and waiting some seconds at most."""
    loading = in_background(kernel_engine.load, model)
    return loading.done() or bool(wait([loading], patience).done)


def compile_all() -> None:
    """Fill the cache with every engine that a model uses by default. The image does this when it is built."""
    for model in MODELS.values():
        kernel_engine.load(model)
        if model.engine == "jitcdde":
            jitcdde_engine.load(model)
