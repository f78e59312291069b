import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wallkit.errors import InputError, ValidityWarning
from wallkit.structures import Loops, cyclic_protocol, read_loops, standard_protocol
from wallkit.structures.analyses.loops import subdivided
from wallkit.units import kN, mm

POINTS = st.lists(st.tuples(st.integers(-100, 100), st.integers(-100, 100)), min_size=1, max_size=30)


def loops_of(*points):
    return Loops(*np.transpose(points))


def turns_of(path):
    steps = np.diff(path)
    return path[1:-1][steps[1:] * steps[:-1] < 0]


def test_an_elastoplastic_loop_s_energy_is_its_parallelogram():
    loop = [(3, 100), (1, -100), (-3, -100), (-1, 100), (3, 100)]
    assert loops_of(*loop).energy == approx(4 * 100 * (3 - 1))
    assert loops_of((0, 0), (1, 100), *loop, *loop, (2, 0)).energy == approx(200 + 2 * 800)


def test_a_viscous_loop_s_energy_is_its_ellipse_whatever_the_spring():
    phase = np.linspace(0, 2 * math.pi, 2001)
    loops = Loops(0.02 * np.sin(phase), 4 * kN * np.sin(phase) + 3 * kN * np.cos(phase))
    assert (loops.energy, loops.peak_force) == approx((math.pi * 0.02 * 3 * kN, 5 * kN), rel=1e-5)


def test_the_envelope_has_the_first_excursions_from_left_to_right():
    loops = loops_of((0, 0), (1, 50), (-1, -55), (1, 45), (-1, -50), (0.5, 20), (2, 80), (-2, -90), (-3, -70), (0, 10))
    assert loops.envelope.displacement.tolist() == [-3, -2, -1, 0, 1, 2]
    assert loops.envelope.force.tolist() == [-70, -90, -55, 0, 50, 80]
    assert loops.peak_force == 90


@given(POINTS)
def test_the_envelope_rises_over_the_whole_range_through_given_points(points):
    envelope, moved = loops_of((0, 0), *points).envelope, [0, *(point[0] for point in points)]
    assert (np.diff(envelope.displacement) > 0).all()
    assert envelope.displacement[[0, -1]].tolist() == [min(moved), max(moved)]
    assert set(zip(envelope.displacement, envelope.force, strict=True)) <= {(0, 0), *points}


@given(POINTS)
def test_the_measures_follow_a_change_of_units_and_of_sign(points):
    loops = loops_of((0, 0), *points)
    other, capacity = Loops(-loops.displacement / 4, -8 * loops.force), loops.displacement_capacity
    assert (other.peak_force, other.energy) == approx((8 * loops.peak_force, 2 * loops.energy))
    assert other.displacement_capacity == (None if capacity is None else approx(capacity / 4))


CYCLE = [(1, 90), (2, 100), (0, -30), (-1, -90), (-2, -100), (0, 30)]
CAPACITIES = {
    "a gradual loss": ([(1, 100), (2, 90), (4, 50)], 2.5),
    "a loss of under a fifth": ([(1, 100), (4, 81)], None),
    "a dip that it recovers from": ([(1, 100), (2, 60), (3, 95), (4, 90)], None),
    "a sudden drop": ([(1, 100), (2, 100), (2, 50), (3, 40)], 2),
    "a drop while the jack slips back": ([(1, 100), (2, 100), (1.99, 70), (3, 40)], 2),
    "a loss on reloading": ([(1, 100), (2, 100), (1.5, 20), (2, 70), (3, 60)], 2),
    "a release": ([(1, 100), (3, 100), (2, 0), (-0.1, -5), (-0.2, -1)], None),
    "a gauge that wanders while unloading": ([(1, 100), (2, 100), (1.99, 85), (2.02, 60), (1, 0)], None),
    "stable cycles": (CYCLE * 3, None),
    "a smaller cycle at the end": ([*CYCLE, (1, 40), (-1, -40), (0, 0)], None),
    "a failure in a repeated cycle": ([*CYCLE, *CYCLE, (1.98, 60), (0, -10)], 2),
    "a failure on the way to the next amplitude": ([*CYCLE, (2, 70), (3, 60)], 2),
    "the worse direction": ([*CYCLE, (3, 100), (5, 60), (0, -30), (-2, -100), (-4, -60)], 3),
    "a weak direction, against its own peak": ([(1, 100), (3, 100), (-1, -40), (-3, -39), (0, 0)], None),
    "no force": ([(1, 0), (2, 0)], None),
}


@pytest.mark.parametrize("case", CAPACITIES)
def test_the_capacity_is_the_farthest_that_four_fifths_are_held(case):
    points, capacity = CAPACITIES[case]
    assert loops_of((0, 0), *points).displacement_capacity == (capacity and approx(capacity))


def test_the_table_says_when_the_capacity_is_not_reached():
    held, lost = (Loops([0, 0.01, 0.03], [0, 9806.65, last]).to_frame().iloc[0] for last in (9806.65, 0))
    assert held.tolist() == [approx(1), approx(0.025), "not reached"]
    assert lost["displacement_capacity_mm"] == approx(14)


def test_loops_keep_their_own_frozen_copy():
    given = np.array([0.0, 1.0])
    loops = Loops(given, given)
    given[1] = 5
    assert loops.peak_force == 1
    with pytest.raises(ValueError, match="read-only"):
        loops.force[0] = 1


@pytest.mark.parametrize(
    ("displacement", "force", "message"),
    [
        ([0, 1], [0], "2 displacements but 1 forces"),
        ([], [], "displacement must be a list of numbers"),
        ([0, 1], [[0, 1]], "force must be a list of numbers"),
        ([0, "one"], [0, 1], "displacement must be a list of numbers"),
        ([0, 1, 2], [0, math.nan, 1], "Value 2 of force is not a finite number"),
    ],
)
def test_loops_that_are_not_two_series_are_refused(displacement, force, message):
    with pytest.raises(InputError, match=message):
        Loops(displacement, force)


@given(st.lists(st.integers(1, 500), min_size=1, max_size=6), st.integers(1, 3))
def test_a_protocol_makes_full_cycles_in_short_steps_from_rest_to_rest(sizes, cycles):
    path = cyclic_protocol([size * mm for size in sizes], cycles)
    assert turns_of(path).tolist() == [sign * size * mm for size in sizes for _ in range(cycles) for sign in (1, -1)]
    assert (path[0], path[-1]) == (0, 0)
    assert np.abs(np.diff(path)).max() <= max(sizes) * mm / 100 * (1 + 1e-8)


def test_fema_461_has_ten_amplitudes_from_0_048_of_the_largest():
    # FEMA 461 (2007), section 2.9.1.
    amplitudes = turns_of(standard_protocol("fema_461", 0.1))[::2]
    assert amplitudes[::2].tolist() == amplitudes[1::2].tolist()
    assert amplitudes[2::2] / amplitudes[:-2:2] == approx([1.4] * 9)
    assert amplitudes[[0, -1]] == approx([0.0048, 0.1], abs=5e-5)


@pytest.mark.parametrize(("largest", "multiples"), [(12, [0.5, 1]), (36, [0.5, 1, 2, 3]), (37, [0.5, 1, 2, 3, 4])])
def test_aci_374_goes_by_multiples_of_the_yield_displacement(largest, multiples):
    path = standard_protocol("aci_374", largest * mm, 12 * mm)
    assert turns_of(path)[::2] / (12 * mm) == approx(np.repeat(multiples, 2))


@given(st.lists(st.integers(-50, 50).map(lambda size: size / 7), min_size=1, max_size=10), st.floats(0.05, 5))
def test_a_subdivided_path_meets_every_point_with_no_detour(points, longest):
    path, places = subdivided(np.array(points), longest)
    assert (path[0], path[places].tolist()) == (0, points)
    assert np.abs(np.diff(path)).max(initial=0) <= longest * (1 + 1e-8)
    assert np.abs(np.diff(path)).sum() == approx(np.abs(np.diff(points, prepend=0)).sum())


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (cyclic_protocol, ([],), "amplitudes must be a list of numbers"),
        (cyclic_protocol, ([0.01, -0.01],), "An amplitude is -10 mm"),
        (cyclic_protocol, ([50],), r"did you mean 50 \* mm"),
        (cyclic_protocol, ([0.01], 1.5), "cycles must be a whole number"),
        (cyclic_protocol, ([0.01] * 201,), "The number of amplitudes"),
        (standard_protocol, ("fema461", 0.05), "Did you mean 'fema_461'"),
        (standard_protocol, ("fema_461", 60), r"did you mean 60 \* mm"),
        (standard_protocol, ("aci_374", 0.05), "Give yield_displacement"),
        (standard_protocol, ("aci_374", 0.05, 0.06), "yield_displacement is 60 mm"),
    ],
)
def test_impossible_protocols_are_refused(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)


def read(folder, text, encoding="utf-8"):
    (folder / "test.csv").write_text(text, encoding=encoding)
    return read_loops(folder / "test.csv")


@pytest.mark.parametrize(
    ("header", "metres", "newtons"),
    [
        ("displacement_mm,force_kn", 0.001, 1000),
        ("Displacement (m),Force (N)", 1, 1),
        ("Top displacement [cm],Base shear [tonf]", 0.01, 9806.65),
        ("Disp (in),Lateral load (kip)", 0.0254, 4448.2216),
        ("Desplazamiento lateral (cm),Carga (kgf)", 0.01, 9.80665),
        ("displacement,force\nmm,kN", 0.001, 1000),
    ],
)
def test_a_file_is_read_in_its_own_units(tmp_path, header, metres, newtons):
    loops = read(tmp_path, f"{header}\n0,0\n0.5,90\n-0.25,-60.5\n")
    assert loops.displacement == approx(np.array([0, 0.5, -0.25]) * metres)
    assert loops.force == approx(np.array([0, 90, -60.5]) * newtons)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Ensayo N° 3\nFuerza (kN);Desplazamiento (mm)\n0;0\n90,5;12,5\n-60,25;-7,5\n", "cp1252"),
        ("Corte basal (kN)\tDesplazamiento (mm)\n0\t0\n90,5\t12,5\n-60,25\t-7,5\n", "utf-16"),
        ("time_s,step,displacement_mm,force_kn\n0,1,0,0\n1,2,12.5,90.5\n2,3,-7.5,-60.25\n", "utf-8-sig"),
    ],
)
def test_a_file_is_read_as_people_save_it(tmp_path, text, encoding):
    loops = read(tmp_path, text, encoding)
    assert (loops.displacement / mm, loops.force / kN) == (approx([0, 12.5, -7.5]), approx([0, 90.5, -60.25]))


def test_a_workbook_s_sheet_is_found_or_chosen(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "tests.xlsx"
    book.active.append(["Notes on the rig"])

    def add(name, force):
        sheet = book.create_sheet(name)
        for row in ["Desplazamiento (mm)", "Fuerza (kN)"], [0, 0], [10, force]:
            sheet.append(row)
        book.save(path)

    add("M1", 90.5)
    assert read_loops(path).peak_force == approx(90.5 * kN)
    add("M2", 120)
    assert read_loops(path, sheet="M2").peak_force == approx(120 * kN)
    with pytest.raises(InputError, match="'M1', 'M2' each hold such a table"):
        read_loops(path)


def test_a_column_that_is_not_read_is_named(tmp_path):
    with pytest.warns(ValidityWarning, match="not read: 'slip_mm'"):
        assert read(tmp_path, "displacement_mm,force_kn,slip_mm\n10,90,1\n").peak_force == 90 * kN


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("displacement_mm,force_kn\n", "0 rows"),
        ("0,0\n10,90\n", "the header has no displacement, force"),
        ("displacement,force_kn\n10,90\n", "'displacement' has no unit"),
        ("displacement_mm,Force (MPa)\n10,90\n", "unknown unit"),
        ("displacement_mm,force_kn\n0,0\n10,\n", "row 3, column force_kn: the cell is empty"),
        ("displacement_mm,force_kn\n0,0\n10,ninety\n", "row 3, column force_kn"),
        ("displacement_mm,force_kn\n0,0\n10,5,90,5\n", "decimal point"),
        ("displacement_mm,force_kn\n0,0\n10,-90\n-10,90\n", "the force opposes the displacement"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(tmp_path, text)
    assert "test.csv" in str(refusal.value)


def repeated(tips, forces):
    """Straight lines between those turning points, each way."""
    return Loops(np.append(0, np.outer(tips, [1, -1])), np.append(0, np.outer(forces, [1, -1])))


def test_smaller_cycles_that_fade_are_a_loss_and_steady_ones_are_not():
    tips = [0.05, 0.04, 0.04, 0.04]
    assert repeated(tips, [100, 75, 70, 40]).displacement_capacity == 0.05
    assert repeated(tips, [100, 75, 70, 68]).displacement_capacity is None
    assert repeated([0.05, 0.045, 0.04, 0.03], [100, 85, 70, 40]).displacement_capacity is None


def written(folder, displacements, forces, unit="mm"):
    rows = [f"displacement_{unit},force_kn", *(f"{d:.2f},{f:.2f}" for d, f in zip(displacements, forces, strict=True))]
    (file := folder / "test.csv").write_text("\n".join(rows))
    return file


def test_loops_that_no_test_could_give_are_refused_or_doubted(tmp_path):
    angles = np.linspace(0, 4 * np.pi, 61)
    moved, force = 30 * np.sin(angles), 100 * np.sin(angles + 0.4)
    assert read_loops(written(tmp_path, moved, force)).energy == approx(2 * np.pi * 3000 * np.sin(0.4), rel=0.01)
    for columns in (moved[::-1], force[::-1]), (force, moved):
        with pytest.raises(InputError, match="give out energy"):
            read_loops(written(tmp_path, *columns))
    with pytest.raises(InputError, match="unit in its heading"):
        read_loops(written(tmp_path, moved, force, "m"))
    with pytest.warns(ValidityWarning, match="sorted"):
        read_loops(written(tmp_path, np.sort(moved), np.sort(force) + 1))
    with pytest.warns(ValidityWarning, match="spike"):
        read_loops(written(tmp_path, moved, np.where(np.arange(61) == 7, 400, force)))
