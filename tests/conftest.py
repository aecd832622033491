import pytest
from hypothesis import HealthCheck, settings

from chagas.models.registry import MODELS
from chagas.simulation.engines import is_ready
from scripts.client import answer_in, envelope

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.served)


@pytest.fixture(params=[1, pytest.param(12, marks=pytest.mark.slow)], ids=["quick", "exhaustive"])
def effort(request):
    """How many times more cases a seeded test tries."""
    return request.param


@pytest.fixture(scope="session")
def client():
    from app import server

    for model in MODELS.values():
        assert is_ready(model, patience=600)
    return server.test_client()


@pytest.fixture(scope="session")
def call(client):
    """One of the page's callbacks, in this process."""

    def post(channel, request, **headers):
        response = client.post("/_dash-update-component", json=envelope(channel, request), headers=headers)
        assert response.status_code == 200, response.text
        return answer_in(response.data)

    return post


@pytest.fixture
def register(monkeypatch):
    """Makes a model one of the built-in ones for a test."""

    def add(model):
        monkeypatch.setitem(MODELS, model.name, model)
        assert is_ready(model, patience=600)
        return model

    return add
