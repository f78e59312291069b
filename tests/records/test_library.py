import shutil

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import cumulative_trapezoid

from wallkit.errors import InputError, ValidityWarning
from wallkit.files.downloads import downloads
from wallkit.records import (
    chile,
    gather_records,
    library_names,
    library_pair,
    library_record,
    library_stations,
    read_record,
    response_spectrum,
)
from wallkit.records.baseline import corrected
from wallkit.units import cm, g

CURICO = ["curico1002271parte1.v1", "curico1002271parte2.v1"]
SAMPLED_AT_100_HZ = ["ILLAPEL/GO04", "ILLAPEL/CO03", "ILLAPEL/CO06"]


def integrals(acceleration, dt):
    velocity = cumulative_trapezoid(acceleration, dx=dt, initial=0)
    return velocity, cumulative_trapezoid(velocity, dx=dt, initial=0)


@pytest.fixture
def fetch_only(shared_downloads, tmp_path, monkeypatch):
    monkeypatch.setenv("WALLKIT_DATA", str(tmp_path))
    return lambda *files: [shutil.copy(shared_downloads / file, tmp_path) for file in files]


def test_the_crustal_records_come_in_fifty_pairs():
    pairs = [library_pair(station) for station in library_stations("crustal")]
    assert len(pairs) == 50
    assert [record.name for pair in pairs for record in pair] == library_names("crustal") == library_names()[1:]
    assert all(a.description == b.description and a.dt == b.dt and a is not b for a, b in pairs)
    assert library_pair("KOBE/NIS090") == library_pair("KOBE/Nishi-Akashi")


def test_the_stations_take_every_chilean_download():
    files = {file for each in chile.components().values() for file in each.files}
    assert files == {file for file, download in downloads().items() if download.group == "chile"}
    assert [len(pair) for pair in chile.stations().values()] == [2] * 17


def test_what_is_not_fetched_is_not_listed_and_names_the_command():
    assert library_names("chile") == library_stations("chile") == []
    for get, name in [(library_record, "MAULE/Llolleo X"), (library_pair, "MAULE/Llolleo")]:
        with pytest.raises(InputError, match="wallkit fetch chile"):
            get(name)


@pytest.mark.parametrize(
    ("get", "name", "mend"),
    [
        (library_record, "maule/llolleo x", "MAULE/Llolleo X"),
        (library_pair, "MAULE/Lolleo", "MAULE/Llolleo"),
        (library_names, "Chilean", "chile"),
    ],
)
def test_a_misspelt_name_gets_its_mend(get, name, mend):
    with pytest.raises(InputError, match=f"Did you mean '{mend}'"):
        get(name)


def test_fetched_records_follow_the_bundled_ones_and_listing_reads_none(fetched, monkeypatch):
    monkeypatch.setattr(chile, "_read", lambda *_: pytest.fail("A record was read."))
    assert library_names() == ["Sylmar 360", *library_names("crustal"), *library_names("chile")]
    assert (len(library_names()), len(library_stations()), len(library_stations("chile"))) == (135, 67, 17)


def test_a_record_with_a_part_missing_is_refused(fetch_only):
    fetch_only(CURICO[0], "Llolleo_Maule2010_X.txt")
    assert library_names("chile") == []
    with pytest.raises(InputError, match=f"{CURICO[1]}.*wallkit fetch chile"):
        library_record("MAULE/Curico NS")
    with pytest.raises(InputError, match="Llolleo_Maule2010_Y"):
        library_pair("MAULE/Llolleo")
    fetch_only(CURICO[1])
    with pytest.warns(ValidityWarning, match="only 1 of its 17 stations.*wallkit fetch chile"):
        assert library_stations("chile") == ["MAULE/Curico"]
    # Two parts of 100 s, of which the second has 20 s from before its trigger.
    assert gather_records("MAULE/Curico NS")["MAULE/Curico NS"].time[-1] == approx(180)


def test_a_damaged_or_a_stray_part_is_refused(fetch_only, tmp_path):
    fetch_only(*CURICO)
    stray = shutil.copy(tmp_path / CURICO[0], tmp_path / "curico1002271parte4.v1")
    with pytest.warns(ValidityWarning), pytest.raises(InputError, match="10000 samples"):
        library_record("MAULE/Curico EW")
    stray.replace(tmp_path / CURICO[1])
    with pytest.warns(ValidityWarning, match="not the published"), pytest.raises(InputError, match="fetch chile"):
        library_record("MAULE/Curico EW")


@pytest.mark.parametrize("station", chile.stations())
def test_a_chilean_pair_has_its_published_peaks_and_does_not_drift(fetched, station):
    pair, periods = library_pair(station), np.geomspace(0.05, 3, 30)
    sources = [downloads()[chile.components()[record.name].files[0]] for record in pair]
    peaks = sorted(float(peak) for source in set(sources) for peak in source.pga_g.split())
    assert sorted(record.pga / g for record in pair) == approx(peaks, rel=0.01)
    drifts = []
    for record, source in zip(pair, sources, strict=True):
        assert source.credit in record.description and "baseline corrected" in record.description
        assert record.dt == approx(0.01 if "parte" in source.file or station in SAMPLED_AT_100_HZ else 0.005)
        how = {"component": record.component} if source.units == "in the file" else {"units": source.units}
        raw = read_record(fetched / source.file, **how)
        spectra = [response_spectrum(each, periods).displacement for each in (record, raw)]
        assert spectra[0] == approx(spectra[1], rel=0.04)
        (velocity, displacement), (_, before) = (integrals(each.acceleration, raw.dt) for each in (record, raw))
        assert abs(velocity[-1]) < 5 * cm and abs(displacement[-1]) < 15 * cm and abs(displacement).max() < 80 * cm
        drifts.append(abs(before).max() / abs(displacement).max())
    assert max(drifts) > 3  # So the files were uncorrected.


def test_a_corrected_record_has_the_spectrum_of_the_network_s_own_correction(fetched):
    theirs = read_record(fetched / "Concepcion2010-L.txt", units="cm/s2", dt=0.005)
    periods = np.geomspace(0.1, 2, 20)
    ours = response_spectrum(library_record("MAULE/Concepcion X"), periods)
    assert ours.displacement == approx(response_spectrum(theirs, periods).displacement, rel=0.03)


@pytest.mark.parametrize("dt", [0.005, 0.01])
def test_the_correction_recovers_a_known_motion_from_under_a_drift(dt):
    time, omega, width = np.arange(-60, 90, dt), 2 * np.pi, 8
    bell = 0.1 * np.exp(-((time / width) ** 2))
    rate, sine, cosine = -2 * time / width**2, np.sin(omega * time), np.cos(omega * time)
    true = bell * ((rate**2 - 2 / width**2 - omega**2) * sine + 2 * rate * omega * cosine)  # Of bell * sine.
    raw = true + 0.05 + 0.002 * np.sin(time / 20)
    assert abs(integrals(raw, dt)[1]).max() > 100
    mended = corrected(raw, dt)
    assert mended == approx(true, abs=0.002)
    assert integrals(mended, dt)[1] == approx(bell * sine, abs=0.01)


@pytest.mark.parametrize(("hertz", "gain"), [(0.025, 1 / 257), (0.05, 0.5), (0.1, 256 / 257), (2, 1)])
def test_the_filter_has_butterworth_s_gain_and_no_lag(hertz, gain):
    wave, middle = np.cos(2 * np.pi * hertz * np.arange(0, 4000, 0.05)), slice(30_000, 50_000)
    assert corrected(wave, 0.05)[middle] == approx(gain * wave[middle], abs=0.002)


@pytest.mark.parametrize("name", ["MAULE/Concepcion L", "MAULE/Concepcion"])
def test_a_wrong_direction_is_not_guessed_at(name):
    with pytest.raises(InputError, match="'MAULE/Concepcion X' and 'MAULE/Concepcion Y'"):
        library_record(name)
