import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from wallkit.records import library_record
from wallkit.studies import lumio2022

settings.register_profile(
    "seeded", derandomize=True, max_examples=40, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Whatever this machine has fetched, the tests start with nothing.
os.environ["WALLKIT_DATA"] = str(Path(__file__).with_name("no-downloads"))


def pytest_collection_modifyitems(items):
    """The files that start kernels take longest, so they go first and no worker ends alone."""
    items.sort(key=lambda item: item.path.parent.name not in ("notebooks", "workbook"))


def _shared(name):
    path = Path(__file__).parents[2] / "shared" / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}, which is not ours to redistribute")
    return path


@pytest.fixture(scope="session")
def shared_downloads():
    return _shared("downloads")


@pytest.fixture
def fetched(shared_downloads, monkeypatch):
    """As after `wallkit fetch`."""
    monkeypatch.setenv("WALLKIT_DATA", str(shared_downloads))
    return shared_downloads


@pytest.fixture(scope="session")
def shared_records():
    return _shared("records")


@pytest.fixture(scope="session")
def boundary_steel():
    return _shared("squat-boundary-steel.csv")


@pytest.fixture(scope="session")
def thesis_building():
    return lumio2022.building()


@pytest.fixture(scope="session")
def thesis_system(thesis_building):
    return lumio2022.wall_system(thesis_building, "published_hinges")


@pytest.fixture(scope="session")
def sylmar():
    return library_record("Sylmar 360")


@pytest.fixture(scope="session")
def shared_etabs():
    return _shared("etabs")
