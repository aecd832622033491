import pytest

import chagas
from chagas.models.registry import MODELS
from docs.example_model import PAIR
from scripts.client import finish
from tests.support import components, views_of, words


def test_the_manuals_example_needs_one_registry_entry_to_get_every_view(call, client, monkeypatch):
    monkeypatch.setitem(MODELS, "pair", PAIR)
    scenario = chagas.Scenario.from_link("pair?r=0.002")
    endemic = chagas.analyse(scenario).equilibria[-1]
    assert endemic.stable and chagas.simulate(scenario).iloc[-1].to_dict() == pytest.approx(endemic.state, rel=1e-3)
    assert client.get("/pair").status_code == 200
    for link in views_of("pair"):
        answer = call("page", {"link": link})
        assert "The infection stays." in words(answer["regions"]["verdict"])
        if answer["later"] and not answer["later"]["onRequest"]:
            drawn = finish(call, link)[0]
            assert components(drawn, "Plot") or "mfrac" in words(drawn), link
