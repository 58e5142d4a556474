import os

# Tests run side by side, so each keeps to one core. This must come before NumPy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

from rsconstants.store import lookup

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    """Every test starts with nothing cached, and never touches the user's cache."""
    folder = tmp_path / "cache"
    monkeypatch.setenv("RSCONSTANTS_CACHE_DIR", str(folder))
    lookup.forget()
    return folder
