"""What happens to people of one age as they grow older. No rate depends on age, so one run gives every cohort."""

from dataclasses import dataclass
from typing import NamedTuple

from chagas.text.language import Text


class Compartment(NamedTuple):
    total: str  # the formula of all its people, of every age. It is also its name
    births: str  # into it, per unit of time
    deaths: str  # per head
    infected: bool = False


class Move(NamedTuple):
    source: str  # a compartment
    target: str
    rate: str  # per head


@dataclass(frozen=True, kw_only=True)
class Cohort:
    compartments: tuple[Compartment, ...]
    infection: Move  # by bugs. Its rate is the force of infection
    moves: tuple[Move, ...] = ()  # any others
    fitted: str  # the parameter that is fitted to a survey until the user chooses
    spraying: str  # the parameter of the lever that is tried after such a fit
    assumptions: tuple[Text, ...] = ()  # what the paper leaves open

    @property
    def names(self) -> list[str]:
        return [each.total for each in self.compartments]

    @property
    def formulas(self) -> list[str]:
        own = [formula for each in self.compartments for formula in (each.total, each.births, each.deaths)]
        return own + [move.rate for move in (self.infection, *self.moves)]

    def net_flow(self, compartment: Compartment) -> str:
        """The formula of its change over all ages, which must be the model's own rate."""
        flows = [f"({compartment.births}) - ({compartment.deaths}) * ({compartment.total})"]
        for move in (self.infection, *self.moves):
            for sign, end in (("-", move.source), ("+", move.target)):
                if end == compartment.total:
                    flows.append(f"{sign} ({move.rate}) * ({move.source})")
        return " ".join(flows)
