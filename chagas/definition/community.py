"""A community of species, whose abundances set some of a model's parameters."""

from collections.abc import Mapping
from dataclasses import dataclass

from chagas.definition.parameters import Parameter, count_of
from chagas.errors import InvalidInput
from chagas.properties import cached_property
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import read_exact, write_exact

ABUNDANCE = Parameter("community", 0, (0, 100), count_of(Text("animals")), Text("Abundance"), Text("Abundance"))

Abundances = Mapping[str, float]  # by the key of each species


@dataclass(frozen=True)
class Species:
    latin: str
    common: Text
    traits: tuple[float, ...]  # in the order of its community's
    doubtful: bool = False  # its source may hold a misprint

    @cached_property
    def key(self) -> str:
        return self.latin.split()[0].lower()


def _require_an_animal(abundances: Abundances) -> None:
    if not any(abundances.values()):
        raise InvalidInput(_("A community needs at least one animal."))


@dataclass(frozen=True)
class Community:
    traits: tuple[str, ...]  # the parameters that it sets
    members: tuple[Species, ...]
    usual: Abundances  # those that give the model's defaults

    @cached_property
    def species(self) -> dict[str, Species]:
        return {each.key: each for each in self.members}

    def read(self, text: str) -> dict[str, float]:
        """From a link's `didelphis:3,mus:10`."""
        abundances = {}
        for entry in text.split(","):
            key, _colon, abundance = entry.partition(":")
            if key not in self.species:
                raise InvalidInput(_("There is no species {name}.", name=quoted(key)))
            abundances[key] = ABUNDANCE.check(read_exact(abundance))
        _require_an_animal(abundances)
        return abundances

    def write(self, abundances: Abundances) -> str:
        _require_an_animal(abundances)
        return ",".join(f"{key}:{write_exact(abundances[key])}" for key in self.species if abundances.get(key))

    def mean_traits(self, abundances: Abundances) -> dict[str, float]:
        """Weighted by abundance."""
        means = {}
        for place, trait in enumerate(self.traits):
            weighted = sum(self.species[key].traits[place] * count for key, count in abundances.items())
            means[trait] = float(f"{weighted / sum(abundances.values()):.12g}")
        return means
