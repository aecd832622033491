"""The 18 host species of the supplement's Table 1, and communities of them."""

from collections.abc import Mapping
from dataclasses import dataclass

from chagas.definition.parameters import Parameter, Values, count_of
from chagas.errors import InvalidInput
from chagas.models.sylvatic import SYLVATIC
from chagas.text.language import Text, _, quoted
from chagas.text.numerals import read_exact, write_exact

TRAITS = ("lambda_h", "alpha", "phi")
ABUNDANCE = Parameter("community", 0, (0, 100), count_of(Text("animals")), Text("Abundance"), Text("Abundance"))


@dataclass(frozen=True)
class Species:
    latin: str
    common: Text
    lambda_h: float
    alpha: float
    phi: float
    doubtful: bool = False

    @property
    def key(self) -> str:
        return self.latin.split()[0].lower()


SPECIES = {
    species.key: species
    for species in (
        Species("Bos taurus", Text("Cattle"), 0.009, 0.25, 0.1),
        Species("Sus scrofa", Text("Pig"), 0.098, 0.125, 1),
        Species("Canis familiaris", Text("Dog"), 0.109, 0.083, 2),
        Species("Mustela sp.", Text("Weasel"), 0.057, 0.125, 1),
        Species("Potos flavus", Text("Kinkajou"), 0.009, 0.025, 0.1, doubtful=True),
        Species("Didelphis marsupialis", Text("Opossum"), 0.102, 0.083, 2),
        Species("Marmosa sp.", Text("Mouse opossum"), 0.122, 0.083, 2),
        Species("Metachirus nudicaudatus", Text("Brown four-eyed opossum"), 0.096, 0.083, 2),
        Species("Philander opossum", Text("Grey four-eyed opossum"), 0.104, 0.083, 2),
        Species("Alouatta palliata", Text("Howler monkey"), 0.005, 0.25, 0.1),
        Species("Cebus sp.", Text("Capuchin monkey"), 0.006, 0.25, 0.5),
        Species("Coendou bicolor", Text("Porcupine"), 0.009, 0.25, 0.1),
        Species("Heteromyidae sp.", Text("Pocket mouse"), 0.041, 0.125, 1),
        Species("Mus musculus", Text("House mouse"), 0.353, 0.083, 2),
        Species("Sciurus sp.", Text("Squirrel"), 0.034, 0.125, 0.1),
        Species("Choloepus hoffmanni", Text("Two-toed sloth"), 0.006, 0.25, 0.1),
        Species("Cyclopes didactylus", Text("Silky anteater"), 0.010, 0.25, 0.1),
        Species("Tamandua mexicana", Text("Tamandua"), 0.010, 0.25, 0.1),
    )
}
DEFAULT_COMMUNITY = "didelphis:1"


def read_community(text: str) -> dict[str, float]:
    """Abundances from a link's `didelphis:3,mus:10`."""
    community = {}
    for entry in text.split(","):
        key, _colon, abundance = entry.partition(":")
        if key not in SPECIES:
            raise InvalidInput(_("There is no species {name}.", name=quoted(key)))
        community[key] = ABUNDANCE.check(read_exact(abundance))
    if not any(community.values()):
        raise InvalidInput(_("A community needs at least one animal."))
    return community


def write_community(community: Mapping[str, float]) -> str:
    if not any(community.values()):
        raise InvalidInput(_("A community needs at least one animal."))
    return ",".join(f"{key}:{write_exact(community[key])}" for key in SPECIES if community.get(key))


def mean_traits(community: Mapping[str, float]) -> dict[str, float]:
    """The three host parameters as abundance-weighted means."""
    total = sum(community.values())
    means = {trait: sum(getattr(SPECIES[key], trait) * n for key, n in community.items()) / total for trait in TRAITS}
    return {trait: float(f"{mean:.12g}") for trait, mean in means.items()}


def ranking(values: Values) -> list[tuple[Species, float]]:
    """Each species with the R₀ it would sustain alone, highest first."""
    alone = [(s, float(SYLVATIC.derive({**values, **mean_traits({key: 1})})["R_0"])) for key, s in SPECIES.items()]
    return sorted(alone, key=lambda pair: -pair[1])
