"""Run in a checkout, as a script: does the piece of work that each line of input names, and prints its seconds.

It uses only the public API and the page's requests, so that it runs in any commit.
"""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

Work = Callable[[], object]

MODELS = ("village", "control", "blowfly", "sylvatic", "stages")
_MOVES = {
    "village": ["d_m", 0.004],
    "control": ["mu_v", 0.006],
    "blowfly": ["d_m", 0.004],
    "sylvatic": ["lambda_v", 0.04],
    "stages": ["spray_rate", 1.2],
}
_LEAST_SECONDS = 0.1
_COLD_START = "import chagas; chagas.analyse(chagas.Scenario({model!r}))"


def _library() -> dict[str, Work]:
    import chagas

    def scenario(model: str, **values: Any) -> Any:
        return chagas.Scenario(model, **values)

    found: dict[str, Work] = {}
    for model in MODELS:
        found[f"simulate {model}"] = partial(chagas.simulate, scenario(model))
        found[f"analyse {model}"] = partial(chagas.analyse, scenario(model))
    for model in ("village", "control"):
        found[f"sweep of steady states, {model}"] = partial(chagas.sweep, scenario(model), outcome="share_people")
        found[f"ensemble, {model}"] = partial(chagas.ensemble, scenario(model))
        found[f"bifurcation, {model}"] = partial(chagas.bifurcation, scenario(model))
        found[f"levers, {model}"] = partial(chagas.levers, scenario(model))
        found[f"map, {model}"] = partial(chagas.regions, scenario(model))
    found["ensemble with timed changes, village"] = partial(chagas.ensemble, scenario("village", **{"b_h@10": 1e-5}))
    found["ensemble, stages"] = partial(chagas.ensemble, scenario("stages", years=5), samples=10)
    found["sensitivity, sylvatic"] = partial(chagas.sensitivity, scenario("sylvatic"))
    table = chagas.simulate(scenario("village", d_m=0.005), range(0, 3650, 90))[["V", "N_i"]].round()
    found["fit, village"] = partial(chagas.fit, scenario("village"), table, ["d_m"])
    return found


def _page() -> dict[str, Work]:
    from app import server
    from scripts.client import answer_in, envelope

    client = server.test_client()

    def call(channel: str, request: dict[str, Any]) -> Any:
        return answer_in(client.post("/_dash-update-component", json=envelope(channel, request)).data)

    found: dict[str, Work] = {}
    for model in MODELS:
        while (first := call("page", {"link": model})).get("again"):
            pass  # each answer has waited for the compiler
        move = {"link": model, "have": first["have"], "rough": True, "edits": [_MOVES[model]]}
        found[f"a move in a drag, {model}"] = partial(call, "page", move)
    found["a first page, village"] = partial(call, "page", {"link": "village"})
    found["the small map, village"] = partial(call, "later", {"link": "village"})
    found["the equations, stages"] = partial(call, "later", {"link": "stages?tab=equations"})
    return found


def _processes() -> dict[str, Work]:
    def python(*arguments: str) -> Work:
        return partial(subprocess.run, [sys.executable, *arguments], check=True, capture_output=True)

    found = {f"a new process analyses {model}": python("-c", _COLD_START.format(model=model)) for model in MODELS[:2]}
    return found | {"chagas --help": python("-m", "chagas", "--help")}


def _seconds(work: Work) -> float:
    """The quickest of as many times as fit in a moment."""
    times: list[float] = []
    while sum(times) < _LEAST_SECONDS:
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def main() -> None:
    sys.path.insert(0, ".")
    workloads = _library() | _page() | _processes()
    print("\t".join(workloads), flush=True)
    for line in sys.stdin:
        print(_seconds(workloads[line.strip()]), flush=True)


if __name__ == "__main__":
    main()
