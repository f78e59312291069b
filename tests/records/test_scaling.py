from functools import partial

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import InputError, ValidityWarning
from wallkit.plots import plot_scaling
from wallkit.records import Record, library_pair, library_stations, response_spectrum, scale_to_spectrum
from wallkit.units import g

DS61 = partial(nch433.design_acceleration, site=nch433.Site(3, "C"))
PERIODS = [0, 0.03, 0.1, 0.4, 1, 3]
A, B = KOBE = library_pair("KOBE/Nishi-Akashi")


def turned(pair, degrees):
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    x, y = (record.acceleration for record in pair)
    return Record("x", pair[0].dt, cosine * x + sine * y), Record("y", pair[0].dt, cosine * y - sine * x)


def spectrum(motion, periods=PERIODS, damping=0.05):
    return response_spectrum(motion, periods, damping).pseudo_acceleration


def step(size):
    return Record(f"step {size}", 0.002, np.full(2000, size))


def test_the_maximum_direction_is_the_largest_of_all_rotations():
    largest = np.max([spectrum(turned(KOBE, degrees)[0]) for degrees in range(180)], axis=0)
    assert spectrum(KOBE) == approx(largest, rel=1 - np.cos(np.radians(0.5)))


def test_a_circular_motion_at_resonance_is_as_strong_in_every_direction():
    angle = 2 * np.pi * np.arange(0, 60, 0.002)
    pair = Record("x", 0.002, np.cos(angle)), Record("y", 0.002, np.sin(angle))
    assert spectrum(pair, [0, 1]) == approx([1, 1 / (2 * 0.05)], rel=1e-3)


def test_the_shorter_of_a_pair_ends_in_zeros():
    long, short = library_pair("MANJIL/Abbar")
    padded = Record("padded", short.dt, np.append(short.acceleration, np.zeros(376)))
    assert spectrum((short, long)) == approx(spectrum((long, padded)))


@pytest.mark.parametrize("damping", [0, 0.05, 0.2])
def test_a_step_takes_the_factor_of_its_closed_form(damping):
    overshoot = 1 + np.exp(-np.pi * damping / np.sqrt(1 - damping**2))
    singles = scale_to_spectrum([step(3), step(4)], lambda _: 9, 1, damping=damping)
    assert singles.factors == approx({"step 3": 3 / overshoot, "step 4": 2.25 / overshoot}, rel=1e-3)
    pair = scale_to_spectrum((step(3), step(4)), lambda _: 9, 1, damping=damping)
    assert pair.factors == approx({"step 3 + step 4": 9 / 5 / overshoot}, rel=1e-3)
    assert (pair.paired, singles.paired, pair.lift) == (True, False, 1)


@pytest.mark.parametrize(("floor", "level"), [(0, 6), (0.9, 0.9 * 12), (1, 12)])
def test_a_flat_spectrum_meets_a_sloping_target_at_its_geometric_mean_or_at_the_floor(floor, level):
    scaling = scale_to_spectrum(step(2), lambda period: 6 / period, (0.5, 2), floor=floor, damping=0)
    assert scaling.factors["step 2"] == approx(level / 4, rel=1e-3)


def test_the_scaled_pairs_clear_the_floor_at_periods_of_our_own():
    pairs = {station: library_pair(station) for station in library_stations("crustal")[28:39]}
    scaling, periods = scale_to_spectrum(pairs, DS61, 0.6), np.linspace(0.12, 1.2, 400)
    mean = np.mean([spectrum(pair, periods) for pair in scaling.records.values()], axis=0)
    assert min(mean / DS61(periods)) == approx(0.9, abs=0.002)
    for station, pair in pairs.items():
        for before, after in zip(pair, scaling.records[station], strict=True):
            assert after.acceleration == approx(before.acceleration * scaling.factors[station])
    assert scaling.to_frame()["factor"].to_dict() == scaling.factors
    assert "at least 11" not in repr(scaling) and "at least 11" in repr(scale_to_spectrum(KOBE, DS61, 0.6))


def test_turning_or_scaling_a_pair_first_changes_nothing():
    other = library_pair("DUZCE/Bolu")
    plain = scale_to_spectrum({"a": KOBE, "b": other}, DS61, 0.5)
    changed = scale_to_spectrum({"a": turned(KOBE, 37), "b": [each.scaled(-2) for each in other]}, DS61, 0.5)
    assert changed.factors == approx({"a": plain.factors["a"], "b": plain.factors["b"] / 2})
    assert changed.mean == approx(plain.mean)


def test_every_form_of_target_gives_the_same_factor():
    periods, values = [0.1, 1], np.array([1.2, 0.3])
    targets = [
        lambda period: (1.3 - period) * g,
        (periods, values * g),
        pd.Series(values * g, periods),
        pd.Series(values, periods, name="pseudo_acceleration_g"),
        pd.DataFrame({"period_s": periods, "pseudo_acceleration_g": values}),
    ]
    factors = [scale_to_spectrum(A, target, 0.5).factors[A.name] for target in targets]
    assert factors == approx([factors[0]] * 5)
    own = response_spectrum(A.scaled(1.7), np.geomspace(0.05, 2, 600))
    assert scale_to_spectrum(A, own, 0.5).factors[A.name] == approx(1.7, rel=1e-3)


@pytest.mark.parametrize("times", [5, 1 / g])
def test_a_factor_far_from_one_is_warned_of(times):
    with pytest.warns(ValidityWarning, match=f"1 of 1, such as .* for {A.name}.*m/s²"):
        scale_to_spectrum(A, lambda period: times * DS61(period), 0.5)


def test_a_spectrum_given_as_the_target_brings_its_own_damping():
    own = response_spectrum(A, np.geomspace(0.1, 1, 500), damping=0.02)
    assert scale_to_spectrum(A, own, 0.5).factors[A.name] == approx(1, rel=1e-3)
    with pytest.raises(InputError, match=r"2\.0% damping"):
        scale_to_spectrum(A, own, 0.5, damping=0.05)


def test_the_result_shows_the_size_of_the_target():
    assert "The target peaks at 0.50 g." in str(scale_to_spectrum(A, lambda _: g / 2, 0.5))


def test_two_components_in_one_direction_are_warned_of():
    with pytest.warns(ValidityWarning, match="same direction"):
        spectrum(tuple(Record(each.name, each.dt, each.acceleration, component="X") for each in KOBE))


def test_one_motion_twice_is_warned_of():
    with pytest.warns(ValidityWarning, match="one motion"):
        assert spectrum((A, A)) == approx(np.sqrt(2) * spectrum(A))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"records": []}, "no record"),
        ({"records": "KOBE/NIS000"}, "library_record"),
        ({"records": [KOBE, A]}, "mixes pairs"),
        ({"records": [(A, B, A)]}, "two components, not 3"),
        ({"records": [A, A]}, "Two records are called"),
        ({"records": (A, step(1))}, "time step"),
        ({"records": (A, Record("up", A.dt, B.acceleration, component="V"))}, "up is a vertical"),
        ({"records": Record("faint", 0.01, [0, 1e-3, 0])}, "faint: The scale factor"),
        ({"period": 0}, "period is 0"),
        ({"period": (2, 1)}, "longest period"),
        ({"period": [0.1, 0.5, 1]}, "two ends"),
        ({"floor": 90}, "0.9 for 90%"),
        ({"damping": 5}, "0.05 for 5%"),
        ({"target": pd.Series([5.0, 5.0, 3.0])}, "row numbers"),
        ({"target": "DS61"}, "function of the period"),
        ({"target": nch433.Site(3, "C")}, "function of the period"),
        ({"target": ([0, 1, 2], [5, 5])}, "one length"),
        ({"target": ([2, 0], [5, 5])}, "must rise"),
        ({"target": ([0.2, 3], [5, 5])}, "0.1 to 1 s is needed"),
        ({"target": lambda _: np.nan}, "finite number"),
        ({"target": lambda _: 0}, "The target at 0.1 s"),
        ({"target": lambda _: [5, 5]}, "one acceleration"),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        scale_to_spectrum(**{"records": A, "target": DS61, "period": 0.5} | change)


def test_the_figure_draws_the_mean_and_the_floor_in_g():
    (axes,) = plot_scaling(scale_to_spectrum([step(3), step(4)], lambda _: g, 1)).axes
    lines = {line.get_label(): line.get_ydata() for line in axes.lines}
    assert lines["Their mean"] == approx(1, rel=1e-3)
    assert lines["90% of the target"] == approx(0.9)
