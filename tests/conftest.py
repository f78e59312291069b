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


@pytest.fixture(scope="session")
def shared_downloads():
    folder = Path(__file__).parents[2] / "shared" / "downloads"
    if not folder.is_dir():
        pytest.skip("needs ../shared/downloads, whose files are not ours to redistribute")
    return folder


@pytest.fixture
def fetched(shared_downloads, monkeypatch):
    """As after `wallkit fetch`."""
    monkeypatch.setenv("WALLKIT_DATA", str(shared_downloads))
    return shared_downloads


@pytest.fixture(scope="session")
def shared_records():
    folder = Path(__file__).parents[2] / "shared" / "records"
    if not folder.is_dir():
        pytest.skip("needs ../shared/records, whose accelerograms are not ours to redistribute")
    return folder


@pytest.fixture(scope="session")
def boundary_steel():
    file = Path(__file__).parents[2] / "shared" / "squat-boundary-steel.csv"
    if not file.is_file():
        pytest.skip("needs ../shared/squat-boundary-steel.csv, which is not ours to redistribute")
    return file


@pytest.fixture(scope="session")
def thesis_building():
    return lumio2022.building()


@pytest.fixture(scope="session")
def thesis_system(thesis_building):
    return lumio2022.wall_system(thesis_building, "published_hinges")


@pytest.fixture(scope="session")
def sylmar():
    return library_record("Sylmar 360")
