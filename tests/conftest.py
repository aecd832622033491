import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(params=[1, pytest.param(12, marks=pytest.mark.slow)], ids=["quick", "exhaustive"])
def effort(request):
    """How many times more cases a seeded test tries."""
    return request.param
