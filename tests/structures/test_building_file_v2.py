"""Files of format version 2. Expected values are worked by hand from the text of each file."""

import contextlib
import math
import re
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import ROOT
from wallkit.errors import InputError, ValidityWarning
from wallkit.sections import Boundary, Hoops, Mesh
from wallkit.structures import load_building, parse_building
from wallkit.structures.building.layout import BarGroup, BeamBars
from wallkit.units import MPa, kgf, mm, tonf

SMALL = """\
format_version: 2
name: Small
storeys:
  - {height_m: 3, basement: true}
  - {count: 3, height_m: 2.5}
site: {zone: 2, soil: B}
materials: {G30: {fc_mpa: 30}, G25: {fc_mpa: 25}}
material: {..1: G30, 2..: G25}
walls:
  - name: Core
    line_m: [[4, 2], [8, 2], [8, 5], [4, 5]]
    closed: true
    thickness_m: {..1: 0.3, 2..3: 0.2}
    openings: [{side: 1, at_m: 1.5, width_m: 1, sill_m: 0.5, height_m: 1.5}]
parts:
  Wing:
    copies: [{name: W}, {name: E, mirror_x_m: 6}]
    walls:
      - {name: L, line_m: [[2, 0], [0, 0], [0, 4]], thickness_m: 0.25, pier: P}
    beams:
      - {name: V, storeys: 1..3, line_m: [[0, 4], [4, 4]], width_m: 0.2, depth_m: 0.5, pinned: end}
columns:
  - {name: C, storeys: [-1, 1], at_m: [6, 0], width_m: 0.3, depth_m: 0.4}
slabs:
  - {outline_m: [[0, 0], [12, 6]], holes_m: [[[5, 3], [7, 4]]],
     thickness_m: 0.15, dead_load_kgf_m2: 100, live_load_kgf_m2: 200}
bars:  # By hand.
  Wing: {mesh: 2x8@200}
  L.2: {mesh: 2x10@200, boundary: {..1: 8x22@150+10@100}}
  L-E.2: {storeys: 3, mesh: 2x12@200}
  Core: {longitudinal: 3x18, stirrups: 10@100}
"""


@pytest.fixture
def load(tmp_path):
    def edited(old="", new="", **arguments):
        assert old in SMALL
        (tmp_path / "b.yaml").write_text(SMALL.replace(old, new, 1), encoding="utf-8")
        return load_building(tmp_path / "b.yaml", **arguments)

    return edited


def named(members, name, storey):
    return [member for member in members if (member.name, member.storey) == (name, storey)]


def test_storeys_and_what_changes_with_them(load):
    building = load()
    layout = building.layout
    assert (building.storey_names, layout.basements, layout.critical_storey) == (["-1", "1", "2", "3"], 1, 1)
    side = [wall for wall in layout.walls if wall.name == "Core.4"]
    assert [(wall.thickness, wall.material.fc / MPa) for wall in side] == [(0.3, 30), (0.3, 30), (0.2, 25), (0.2, 25)]
    assert {(wall.start, wall.end, wall.group) for wall in side} == {((4, 5), (4, 2), "Core")}
    assert side[-1].material.modulus == approx(23_500 * MPa)
    assert [column.storey for column in layout.columns] == [0, 1]


def test_a_window_leaves_two_pieces_and_a_spandrel(load):
    layout = load().layout
    pieces = named(layout.walls, "Core.1", 2)
    assert [(piece.start, piece.end) for piece in pieces] == [((4, 2), (5.5, 2)), ((6.5, 2), (8, 2))]
    spandrels = [beam.profile for beam in layout.beams if beam.name == "Core.1/L1"]
    assert [(each.width, each.depth) for each in spandrels] == [(0.3, 1.5), (0.25, 1), (0.2, 1), (0.2, 0.5)]


def test_the_weight_is_that_of_the_concrete_and_the_loads(load):
    core = 14 * (0.3 * 5.5 + 0.2 * 5) - 1.5 * (2 * 0.3 + 2 * 0.2) - 0.5 * 0.3  # Less the sill on the ground.
    volume = core + 2 * 6 * 0.25 * 10.5 + 6 * 4 * 0.2 * 0.5 + 0.12 * 5.5 + 4 * 70 * 0.15
    on_the_ground = (13 * 0.3 + 12 * 0.25 + 0.12) * 3 / 2
    assert sum(load().floor_weights) == approx((2500 * (volume - on_the_ground) + 4 * 70 * 150) * kgf)


@pytest.mark.parametrize(
    ("copy", "ends"),
    [
        ("mirror_x_m: 6", ((12, 0), (12, 4))),
        ("mirror_y_m: 5", ((0, 10), (0, 6))),
        ("mirror_line_m: [[10, 0], [11, 1]]", ((10, -10), (14, -10))),
        ("rotation_deg: 180, about_m: [6, 5]", ((12, 10), (12, 6))),
        ("rotation_deg: 30, shift_m: [20, 0]", ((20, 0), (18, approx(2 * math.sqrt(3))))),
    ],
)
def test_a_copy_is_placed_and_named(load, copy, ends):
    (wall,) = named(load("mirror_x_m: 6", copy).layout.walls, "L-E.2", 0)
    assert ((wall.start, wall.end), wall.group, wall.pier) == (ends, "L-E", "P-E")


def test_the_most_specific_bars_win(load):
    layout = load().layout
    diameters = {key: round(bars.mesh.diameter / mm) for key, bars in layout.wall_bars.items() if key[1] == 3}
    assert diameters == {("L-W.1", 3): 8, ("L-E.1", 3): 8, ("L-W.2", 3): 10, ("L-E.2", 3): 12}
    assert layout.wall_bars["L-W.2", 1].mesh == Mesh(10 * mm, 200 * mm)
    assert layout.wall_bars["L-W.2", 1].boundary == Boundary(8, 22 * mm, 150 * mm, 2, Hoops(10 * mm, 100 * mm))
    assert layout.wall_bars["L-W.2", 2].boundary is None
    lintel = BeamBars(BarGroup(3, 18 * mm), Hoops(10 * mm, 100 * mm))
    assert layout.beam_bars == {("Core.1/L1", storey): lintel for storey in range(4)}


def test_bars_may_be_written_out_in_keys(load):
    keys = "{bars: 9, diameter_mm: 22, spacing_mm: 150, curtains: 3, hoops: {diameter_mm: 10, spacing_mm: 100}}"
    assert load("{..1: 8x22@150+10@100}", keys) == load("{..1: 8x22@150+10@100}", "9 × 22 @ 150/3 + 10@100")


@pytest.mark.parametrize(("adds", "areas"), [("false", [66, 8]), ("true", [70, 8])])
def test_a_later_slab_replaces_an_earlier(load, adds, areas):
    balcony = "storeys: 2, outline_m: [[0, -1], [4, 1]], thickness_m: 0.1, dead_load_kgf_m2: 0, live_load_kgf_m2: 500"
    slabs = [slab for slab in load("bars:", f"  - {{{balcony}, adds: {adds}}}\nbars:").layout.slabs if slab.storey == 2]
    assert [slab.polygon.area for slab in slabs] == areas
    assert slabs[1].load == approx((0, 500 * kgf, 125 * kgf))


def test_loads_footings_and_held_floors(load):
    more = """loads:
  - {storeys: 3, line_m: [[0, 0], [3, 4]], dead_load_kgf_per_m: 200, live_load_kgf_per_m: 400}
  - {storeys: 3, at_m: [1, 1], dead_load_tonf: 2, seismic_weight_tonf: 3}
footings: [{storeys: 1, at_m: [6, 0]}]
bars:"""
    layout = load("bars:", more).layout
    assert [each.load for each in layout.loads] == [
        approx((tonf, 2 * tonf, 1.5 * tonf)),
        approx((2 * tonf, 0, 3 * tonf)),
    ]
    assert [(each.storey, each.start, each.end) for each in layout.footings] == [(1, (6, 0), (6, 0))]
    assert [each.is_held for each in load("basement: true", "basement: true, held: true").layout.storeys[:2]] == [1, 0]


def test_python_may_give_numbers_for_storeys():
    wall = {"name": 7, "storeys": [1, 2], "line_m": [[0, 0], [5, 0]], "thickness_m": {1: 0.3, 2: 0.2}}
    contents = {"format_version": 2, "storeys": [{"count": 2, "height_m": 3}], "materials": {"G": {"fc_mpa": 30}}}
    with pytest.warns(ValidityWarning, match="storey 1 has no slab"):
        walls = parse_building(contents | {"walls": [wall]}).layout.walls
    assert [(wall.name, wall.thickness) for wall in walls] == [("7", 0.3), ("7", 0.2)]


def wall(keys):
    return "parts:", f"  - {{thickness_m: 0.2, {keys}}}\nparts:"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("closed:", "close:", r"walls\[1\]: unknown key 'close'. Did you mean 'closed'"),
        ("thickness_m: 0.25", "thickness_cm: 25", "Did you mean 'thickness_m'. Its unit differs"),
        ("thickness_m: 0.25", "thickness_m: 25", r"parts.Wing.walls\[1\].thickness_m: 25 m .* from cm"),
        ("[8, 5]", "[8,5, 5]", "decimal comma"),
        ("[12, 6]", "[1200, 600]", "plan is 1200 m across"),
        ("1..3,", "1-3,", r"beams\[1\] \(V-W\): storeys: there is no storey '1-3'.* written -1..3"),
        ("1..3,", "0..3,", "there is no storey '0'"),
        ("1..3,", "3..1,", "runs downwards"),
        ("2..3: 0.2", "1..3: 0.2", "thickness_m: storey 1 is in two ranges"),
        ("2..3: 0.2", "2: 0.2", "thickness_m: there is no value for storey 3"),
        ("2..: G25", "2..: G52", "Unknown material 'G52'"),
        ("2..: G25", "2: G25", "no material in storey 3"),
        ("fc_mpa: 30", "fc_mpa: 300", "materials.G30: fc is 300 MPa"),
        ("site:", "r: 5\nsite:", "r: NCh433's Table 6.4 has no R of 5"),
        ("site:", "cracking: {slabs: 25}\nsite:", "cracking: The cracking factor of slabs is 25"),
        ("site:", "critical_storey: 9\nsite:", "critical_storey: there is no storey '9'"),
        ("site:", "cantilevers: []\nsite:", "cannot be mixed"),
        ("site:", "  - {height_m: 3, basement: true}\nsite:", "a basement comes after"),
        ("site:", "  - {height_m: 3, name: 1}\nsite:", "two storeys are named 1"),
        ("count: 3", "count: 3, names: [1, 2]", "names do not match"),
        ("count: 3", "count: 300", "301 is over the limit of 300"),
        ("[8, 5],", "[8, 2],", r"\(Core\): line_m has no length at x = 8 m"),
        ("at_m: 1.5", "at_m: 3.5", "ends at 4.5 m, but Core.1 is 4.00 m long"),
        ("sill_m: 0.5", "sill_m: 1.2", "reaches 2.7 m, but storey 1 is 2.5 m high"),
        ("side: 1, ", "", r"openings\[1\]: the wall has several sides"),
        ("side: 1", "side: 5", "side 5, but the wall has 4"),
        ("openings: [", "openings: [{side: 1, at_m: 1, width_m: 1, height_m: 2}, ", "meets another"),
        (
            *wall("name: M, storeys: 2, line_m: [[0, 3], [0, 6]]"),
            "M and L-W.2 overlap at storey 2, x = 0.00 m, y = 3.5",
        ),
        (*wall("name: M, line_m: [[0.1, 1], [0.1, 3]]"), "overlap at storey -1"),
        (*wall("name: Core.2, line_m: [[9, 1], [11, 1]]"), "an earlier entry is named Core.2"),
        (*wall("name: L, line_m: [[9, 1], [11, 1]]"), "an earlier entry is named L too"),
        ("name: E,", "name: W,", "two copies have the same name"),
        (", mirror_x_m: 6", "", "L-W.1 and L-E.1 overlap"),
        ("[[0, 0], [12, 6]]", "[[0, 0], [12, 6], [12, 0], [0, 6]]", "outline_m crosses itself"),
        ("[7, 4]", "[7, 9]", r"holes_m\[1\] is not inside"),
        ("  L.2:", "  L.3:", "bars.L.3: there is no wall 'L.3'"),
        ("  Core:", "  L:", "bars.L: there is no beam 'L'"),
        ("  Core:", "  L-W.1, L.2: {mesh: 2x8@150}\n  Core:", "L-W.2 has other bars in storey -1, under L.2"),
        ("  Core:", "  V: {storeys: -1, longitudinal: 2x16, stirrups: 8@100}\n  Core:", "V is in none of the storeys"),
        ("mesh: 2x10@200", "mesh: {2..: 2x10@200}", "mesh is missing in storey -1"),
        (", stirrups: 10@100", "", "stirrups is missing"),
        ("2x8@200", "8@200", "bars.Wing.mesh: '8@200' is not understood"),
        ("2x8@200", "2x8@20", "seems to be in cm"),
        ("8x22", "7x22", "bars.L.2: boundary: 7 boundary bars do not fill rows"),
    ],
)
def test_a_mistake_is_named_with_its_place(load, old, new, message):
    with pytest.raises(InputError, match=f"b.yaml: .*{message}"):
        load(old, new)


def test_a_storey_needs_something_to_stand_on_and_a_building_has_limits():
    wall = {"name": "M", "storeys": 1, "line_m": [[0, 0], [5, 0]], "thickness_m": 0.2}
    contents = {"format_version": 2, "storeys": [{"count": 2, "height_m": 3}], "materials": {"G": {"fc_mpa": 30}}}
    with pytest.raises(InputError, match="storey 2 has no wall or column"):
        parse_building(contents | {"walls": [wall]})
    part = {"copies": [{}] * 200, "footings": [{"storeys": 2, "at_m": [0, 0]}] * 30}
    with pytest.raises(InputError, match="a storey 5,000 members"):
        parse_building(contents | {"parts": {"P": part}})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("thickness_m: 0.25", "thickness_m: 2.5", "thickness_m is 2.5. Is it in another unit"),
        ("live_load_kgf_m2: 200", "live_load_kgf_m2: 2", "live_load_kgf_m2 is 2. Is it in kN"),
        ("dead_load_kgf_m2: 100", "dead_load_kgf_m2: -100", "is the sign wrong"),
        ("{outline_m", "{storeys: ..2, outline_m", "the floor over storey 3 has no slab"),
        ("[12, 6]", "[900, 600]", "Are its points in cm"),
        ("fc_mpa: 30", "fc_mpa: 30, density_kg_m3: 25", "density_kg_m3 is 25"),
    ],
)
def test_a_likely_slip_gets_a_warning(load, old, new, message):
    with pytest.warns(ValidityWarning, match=message):
        load(old, new)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("m.EDB", {}, r"Give the .\$et file"),
        ("m.E2K", {"fc": 30 * MPa}, "`fc` is only for an ETABS workbook"),
        ("m.$et", {"straight_piers": True}, "`straight_piers` is only for"),
        ("m.xlsx", {"walls": "w.csv"}, "`walls` is only for"),
        ("m.yaml", {"bars": "b.yaml"}, "`bars` is only for an ETABS model"),
        (ROOT / "examples" / "tower.yaml", {"sheet": "A"}, "`sheet` is only for"),
    ],
)
def test_an_argument_must_suit_the_file(name, arguments, message):
    with pytest.raises(InputError, match=message):
        load_building(name, **arguments)


@pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")
def test_an_etabs_model_takes_its_bars_from_a_file(shared_etabs, tmp_path):
    model, bars = shared_etabs / "cores-v9.e2k", tmp_path / "bars.yaml"
    bars.write_text("format_version: 2\ncover_mm: 40\nbars:\n  P01, P02: {storeys: STORY2..STORY3, mesh: 2x10@200}\n")
    layout = load_building(model, bars=bars).layout
    assert set(layout.wall_bars) == {("P01", 1), ("P01", 2), ("P02", 1), ("P02", 2)}
    assert (layout.cover, layout.steel.fy) == (approx(0.04), approx(413.7 * MPa, rel=1e-3))
    with pytest.raises(InputError, match=r"tower.yaml: unknown key 'name'"):
        load_building(model, bars=ROOT / "examples" / "tower.yaml")


def test_the_example_is_short_and_as_dense_as_a_chilean_tower():
    path = ROOT / "examples" / "tower.yaml"
    with warnings.catch_warnings(action="error"):
        layout = load_building(path).layout
    lines = path.read_text(encoding="utf-8").splitlines()
    assert len(lines) < 150 and max(map(len, lines)) <= 120
    assert (len(layout.storeys), layout.basements) == (20, 2)
    floor = sum(slab.polygon.area for slab in layout.slabs if slab.storey == 10)
    for axis in (0, 1):
        walls = [wall for wall in layout.walls if wall.storey == 10]
        area = sum((wall.end[axis] - wall.start[axis]) ** 2 / wall.length * wall.thickness for wall in walls)
        assert 0.02 < area / floor < 0.045


@pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")
@settings(max_examples=30)
@given(st.data())
def test_any_edit_gives_a_building_or_a_refusal(tmp_path, data):
    words = re.split(r"([^\w.])", SMALL)
    edits = st.sampled_from(["", "0", "-1", "1e308", "1e-9", ".nan", "null", "[]", "{}", "..", "true", "Core", "[1]"])
    words[data.draw(st.sampled_from([n for n, word in enumerate(words) if word.strip()]))] = data.draw(edits)
    (tmp_path / "b.yaml").write_text("".join(words), encoding="utf-8")
    with contextlib.suppress(InputError):
        assert all(map(math.isfinite, load_building(tmp_path / "b.yaml").floor_weights))
