from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of known cases and real data beside the checkout. Only tests marked `shared` may use it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    assert folder.is_dir(), "tests marked `shared` need ../shared"
    return folder
