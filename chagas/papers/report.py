"""For each paper: its claims checked, its figures, our corrections, and the values we assumed."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from chagas.definition.model import Model
from chagas.definition.parameters import Parameter
from chagas.models.registry import MODELS
from chagas.papers.checks import Check, Finding, preset_link
from chagas.papers.control import control_checks, sylvatic_checks
from chagas.papers.stages import stages_checks
from chagas.papers.village import blowfly_checks, village_checks
from chagas.text.language import Text, _, current_locale, plain

_CHECKS = {
    "village": village_checks,
    "control": control_checks,
    "blowfly": blowfly_checks,
    "sylvatic": sylvatic_checks,
    "stages": stages_checks,
}

Figure = tuple[int, str, str]  # its number, its link if it has one, and a remark or the reason it has none


@dataclass(frozen=True)
class Paper:
    model: Model
    findings: tuple[tuple[Check, Finding], ...]
    figures: tuple[Figure, ...]

    @property
    def assumed(self) -> list[Parameter]:
        rows = self.model.parameters.values()
        return [each for each in rows if self.model.origin_of(each).kind != "published" and each.name != "years"]

    def to_dict(self) -> dict[str, Any]:
        checks = [
            {
                "result": plain(c.title),
                "paper": plain(f.paper),
                "computed": plain(f.computed),
                "agreement": f.agreement,
                "link": c.link,
            }
            for c, f in self.findings
        ]
        return {
            "model": self.model.name,
            "citation": str(self.model.citation),
            "checks": checks,
            "figures": [
                {"figure": number, "link": link or None, "remark": remark} for number, link, remark in self.figures
            ],
            "corrections": [plain(remark) for remark in self.model.remarks],
            "assumed": {each.name: each.default for each in self.assumed},
        }


def _figures() -> dict[str, list[Figure]]:
    levers = "/control?tab=control&units=theta"
    small = _("The small start is assumed.")
    ranges = _("The ranges are assumed.")
    unprinted = _("It uses a model without stages, whose equations the thesis does not print.")
    instead = f"{unprinted} {_('We run the model with stages instead.')}"
    return {
        "village": [(n, preset_link("village", f"fig{n}"), small if n in (2, 3, 6) else "") for n in range(1, 7)],
        "control": [
            (1, levers, ""),
            (2, preset_link("control", "backfire", tab="control", units="theta"), ""),
            (3, levers, ""),
            (4, levers, _("It is the last plot under zooprophylaxis.")),
        ],
        "blowfly": [(1, preset_link("blowfly", "fig1"), "")],
        "sylvatic": [(n, preset_link("sylvatic", f"fig{n}"), ranges) for n in (1, 2)],
        "stages": [
            *((n, "/stages", "") for n in range(1, 5)),
            (5, "/stages?years=5", ""),
            *((n, "", unprinted) for n in (6, 7)),
            (8, preset_link("stages", "wild"), instead),
            *((n, preset_link("stages", "repopulation"), instead) for n in (9, 10)),
            *((n, preset_link("stages", f"fig{n}"), "") for n in (11, 12)),
        ],
    }


@lru_cache(maxsize=8)
def _papers_in(locale: str) -> tuple[Paper, ...]:
    figures = _figures()
    return tuple(
        Paper(MODELS[name], tuple((check, check.finding()) for check in checks()), tuple(figures[name]))
        for name, checks in _CHECKS.items()
    )


def papers() -> tuple[Paper, ...]:
    return _papers_in(current_locale())


ABOUT = Text(
    "These are our own computations, and each has a link so that you can check it. A number agrees if it is within 5% "
    "of the printed one. Where we differ, the mistake may well be ours, or a value may have gone unprinted."
)
