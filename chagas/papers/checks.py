"""One claim of a paper beside our computation. Only what a paper prints is typed in."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from chagas.models.registry import MODELS
from chagas.scenarios.scenario import Scenario
from chagas.sharing.address import open_link, preset_address
from chagas.text.language import Text, _
from chagas.text.numerals import show

TOLERANCE = 0.05
AGREEMENTS = {
    "agrees": Text("Agrees"),
    "partly": Text("Agrees in part"),
    "differs": Text("Differs"),
    "new": Text("Not in the paper"),
}


@dataclass(frozen=True)
class Finding:
    paper: str
    computed: str
    matches: Sequence[bool] = ()  # one for each thing that the paper states

    @property
    def agreement(self) -> str:
        return (
            "new"
            if not self.matches
            else "agrees"
            if all(self.matches)
            else "partly"
            if any(self.matches)
            else "differs"
        )


@dataclass(frozen=True)
class Check:
    title: Text | str
    link: str
    find: Callable[[Scenario], Finding]

    def finding(self) -> Finding:
        return self.find(open_link(self.link).address.scenario)


def near(computed: float, printed: float) -> bool:
    return bool(abs(computed - printed) <= TOLERANCE * abs(printed))


def listed(numbers: Mapping[str, float | None], digits: int = 4) -> str:
    return "; ".join(f"${name}$ = {show(value, digits)}" for name, value in numbers.items())


def compared(computed: Mapping[str, float], printed: Mapping[str, float], digits: int = 4) -> Finding:
    return Finding(
        listed(printed, 6) or _("Not given"), listed(computed, digits), [near(computed[n], printed[n]) for n in printed]
    )


def preset_link(model: str, name: str, **view: str) -> str:
    preset = next(each for each in MODELS[model].presets if each.name == name)
    return preset_address(MODELS[model], preset).viewing(**view).link
