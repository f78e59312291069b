"""The fibre model against tests of real walls. Where it misses its aim, docs/laboratory.md says why."""

import re

import numpy as np
import pytest
from pytest import approx

from tests.cases import ROOT
from wallkit import plots
from wallkit.errors import InputError
from wallkit.materials import ElastoplasticSteel, KentPark
from wallkit.sections import layered_section, moment_curvature
from wallkit.structures import cyclic_push
from wallkit.structures.analyses.hinged_cantilever import HingedCantilever
from wallkit.studies import laboratory
from wallkit.studies.laboratory.predictions import abdullah_wallace_drift
from wallkit.studies.laboratory.specimens import Specimen
from wallkit.units import MPa, kN, mm, percent, tonf

MANUAL = (ROOT / "docs" / "laboratory.md").read_text(encoding="utf-8")
# Steps so small that a failure cannot jump by 10% through falling in the next cycle.
FINE_DRIFTS = np.outer(np.arange(1, 81) / 1000, [1, -1]).ravel()


@pytest.fixture
def walls(fetched):
    return laboratory.slender_walls()


def plain_section():
    layers = [(0.05, 1000 * mm**2), (1.95, 1000 * mm**2)]
    return layered_section(2.0, 0.2, layers, KentPark(25 * MPa), ElastoplasticSteel(400 * MPa))


def test_without_the_downloads_the_command_is_named():
    assert not laboratory.has_tests()
    with pytest.raises(InputError, match="wallkit fetch laboratory"):
        laboratory.slender_walls()


def test_a_specimen_is_read_as_its_authors_describe_it(walls):
    wall = next(each for each in walls if each.label == "Thomsen RW2")
    assert (wall.height, wall.section.area, wall.section.concrete.fc) == approx((3.81, 1.219 * 0.102, 43.7 * MPa))
    assert wall.axial_load / (wall.section.area * wall.section.concrete.fc) == approx(0.07, abs=0.002)
    assert (len(walls), len({each.label for each in walls})) == (73, 73)


def test_at_most_half_of_the_series_calibrate(walls):
    used, unused = ({each.series for each in walls if each.calibrates == side} for side in (True, False))
    assert len(used) <= len(unused) and not used & unused


def test_the_seven_loops(fetched):
    errors = laboratory.loop_errors(laboratory.loop_table(laboratory.walls_with_loops()))
    assert (errors.loc["fibres"] < errors.loc["hinges"]).all() and errors.loc["fibres", "energy_error_pct"] < 12
    for peak, energy in errors.to_numpy():
        assert f"| {peak:.1f}% | {energy:.1f}% |" in MANUAL


def test_every_test_balances_its_energy(walls):
    assert max(laboratory.push_specimen(each).energy_error for each in walls + laboratory.walls_with_loops()) < 0.01


def test_the_means_are_near_one_and_the_manual_has_the_scores(walls):
    predictions = laboratory.prediction_table(walls)
    strengths, drifts = laboratory.strength_scores(walls, predictions), laboratory.drift_scores(walls, predictions)
    assert 0.95 < strengths.loc[("all_series", "fibres"), "mean_test_ratio"] < 1.10
    held_out = drifts.loc["held_out_series"]
    assert 0.9 < held_out.loc["fibres", "mean_test_ratio"] < 1.1
    assert held_out["correlation"].idxmax() == "fibres"
    for scores in strengths, drifts:
        for key, row in scores.iterrows():
            assert re.search(rf"\| {row.iloc[0]:.0f} \| {row.iloc[1]:.2f} \| {row.iloc[2]:.2f} \|", MANUAL), key
    held = [each.label for each in walls if not each.calibrates]
    figure = plots.plot_predictions(predictions, "peak_force_tonf", held)
    assert [len(line.get_xdata()) for line in figure.axes[0].lines[1:]] == [73 - len(held), len(held)]


def test_twice_the_panels_move_no_drift_capacity_by_a_tenth(walls):
    for each in walls:
        wall = each.section, each.height, each.axial_load, FINE_DRIFTS * each.height
        usual = cyclic_push(*wall)
        finer = cyclic_push(*wall, panels=2 * (len(usual.levels) - 1))
        assert finer.drift_capacity == approx(usual.drift_capacity, rel=0.1), each.label


@pytest.mark.parametrize("inputs", [(), (600 * tonf, 0.1, 0.2), (600 * tonf, None, 0.2), (600 * tonf, None, 0.2, 4.0)])
def test_nor_that_of_a_chilean_wall(inputs):
    usual = laboratory.push_chilean_wall(*inputs)
    wall = usual.section, usual.height, usual.axial_load, usual.displacement
    assert cyclic_push(*wall, panels=2 * (len(usual.levels) - 1)).drift_capacity == approx(
        usual.drift_capacity, rel=0.1
    )


@pytest.mark.parametrize(
    "worse", [{"axial_load": 1000 * tonf}, {"hoop_spacing": 0.25}, {"thickness": 0.15}, {"flange_length": 6.0}]
)
def test_each_fault_of_2010_makes_the_chilean_wall_more_brittle(worse):
    assert laboratory.push_chilean_wall(**worse).drift_capacity < 0.85 * laboratory.push_chilean_wall().drift_capacity


def test_abdullah_and_wallace_worked_from_the_stress_block():
    # Both layers yield, so the block carries the axial load alone.
    block = 1000 * kN / (0.85 * 25 * MPa * 0.2)
    moment = 400 * kN * 1.9 + 1000 * kN * (1 - block / 2)
    expected = 3.85 - 2 * (block / 0.85) / 0.2**2 / 45 - moment / 6 / 0.4 / MPa / (0.83 * 5)
    specimen = Specimen("A", "1", plain_section(), 6.0, 1000 * kN, True, 1.0, None)
    assert abdullah_wallace_drift(specimen) / percent == approx(expected, rel=0.01)


def test_a_hinge_fails_where_its_section_does():
    section, height, load = plain_section(), 6.0, 300 * kN
    hinged, curve = HingedCantilever(section, height, load), moment_curvature(section, load, "top_in_compression")
    (wall,), (displacement, force) = hinged.system.walls, hinged.ultimate(1)
    assert force * height == approx(curve.moment[-1], rel=0.01) and hinged.ultimate(-1) == approx((displacement, force))
    elastic = force * height / wall.hinge.stiffness
    bending = elastic * height**2 / 3 + (curve.curvature[-1] - elastic) * 1.0 * height
    assert displacement == approx(bending + force * height / wall.shear_stiffness, rel=0.01)


def test_measured_loops_are_drawn_under_the_prediction():
    push = laboratory.push_chilean_wall()
    other = laboratory.hinge_loops(push)
    under, over = plots.plot_cyclic_push(push, other).axes[0].lines[:2]
    assert under.get_ydata() == approx(other.force / tonf)
    assert over.get_xdata() == approx(push.loops.displacement / 20 / percent)
    with pytest.raises(InputError, match="read_loops"):
        plots.plot_cyclic_push(push, "loops.csv")


def test_the_force_that_holds_up_a_crushed_wall_is_not_its_peak():
    hooped, bare = (laboratory.push_chilean_wall(600 * tonf, spacing, 0.2) for spacing in (0.1, None))
    assert bare.peak_force < hooped.peak_force < bare.loops.peak_force
