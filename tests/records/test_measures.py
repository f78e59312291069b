import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wallkit.errors import InputError, ValidityWarning
from wallkit.records import Record, library_names, library_record, read_record, response_spectrum
from wallkit.units import g


def test_measures_of_a_steady_sine():
    record = Record("sine", 0.005, 2 * np.sin(2 * np.pi * np.arange(4001) * 0.005))
    assert record.pga == approx(2)
    assert record.arias_intensity == approx(np.pi / (2 * g) * 2**2 / 2 * 20)
    assert record.significant_duration == approx(18, rel=1e-3)


@given(st.floats(0.05, 4), st.floats(0, 0.3))
def test_a_sudden_constant_acceleration_overshoots_as_in_closed_form(period, damping):
    spectrum = response_spectrum(Record("step", 0.02, np.ones(300)), [0, period], damping)
    overshoot = np.exp(-np.pi * damping / np.sqrt(1 - damping**2))
    assert spectrum.pseudo_acceleration == approx([1, 1 + overshoot], rel=3e-3)


def test_the_library_has_sylmar_and_a_hundred_components(sylmar):
    assert len(library_names()) == 101
    assert sylmar.pga / g == approx(0.84, abs=0.005)  # Lumio (2022), Table 4.6.
    assert sylmar.significant_duration == approx(5.3, abs=0.05)
    with pytest.raises(InputError, match="Did you mean 'KOBE/NIS090'"):
        library_record("kobe/nis90")


def test_sylmar_360_is_the_instrument_s_own_component(sylmar, shared_records):
    original = read_record(shared_records / "Northridge_Sylmar_County.dat", units="m/s2")
    assert np.corrcoef(sylmar.acceleration, original.acceleration[:2000])[0, 1] > 0.999


def test_a_scaled_record_says_so_and_the_original_is_frozen(sylmar):
    assert (sylmar.scaled(-2).name, sylmar.scaled(-2).pga) == ("Sylmar 360 × -2", approx(2 * sylmar.pga))
    with pytest.raises(ValueError, match="read-only"):
        sylmar.acceleration[0] = 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Record("r", 0.01, [0, np.nan, 1]), "Sample 2"),
        (lambda: Record("r", 0.01, [0, 400, 1]), "Check its units"),
        (lambda: Record("r", 5, [0, 1]), "time step"),
        (lambda: response_spectrum(Record("r", 0.01, [0, 1]), damping=5), "0.05 for 5%"),
        (lambda: response_spectrum(Record("r", 0.01, [0, 1]), [-1]), "periods"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(("factor", "cause"), [(g, "taken for g"), (0.01, "taken for cm/s2")])
def test_an_implausible_peak_gets_a_warning(sylmar, tmp_path, factor, cause):
    with pytest.warns(ValidityWarning, match=f"Check its units.*{cause}"):
        Record("r", sylmar.dt, sylmar.acceleration * factor)
    np.savetxt(tmp_path / "r", sylmar.acceleration)
    with pytest.warns(ValidityWarning, match=cause):
        read_record(tmp_path / "r", units="g" if factor > 1 else "cm/s2", dt=sylmar.dt)


def test_scaling_is_deliberate_up_to_5_g(sylmar):
    assert [sylmar.scaled(factor).pga for factor in (0.001, 3)] == approx([0.001 * sylmar.pga, 3 * sylmar.pga])
    with pytest.warns(ValidityWarning, match="units and scale"):
        sylmar.scaled(g)


def test_a_path_in_place_of_a_record_is_refused():
    with pytest.raises(InputError, match="Use read_record"):
        response_spectrum("a.AT2", [1.0])
