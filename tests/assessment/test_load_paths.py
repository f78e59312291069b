"""Drawings and tables that are a little off: they are read as meant, or they give no pass."""

import openpyxl
import pytest

from tests.assessment.drawn import BARS, ROOFS, building, one_pier
from tests.structures.test_etabs_workbook import HEADINGS, MODES
from wallkit.assessment import assess, design_building
from wallkit.design import Kind
from wallkit.errors import InputError, ValidityWarning
from wallkit.structures import RigidFloorModel, load_building
from wallkit.structures.building.etabs import workbook_periods
from wallkit.units import tonf
from wallkit.workbook import EXAMPLES

SLAB = {"outline_m": [[0, 0], [10, 8]], "thickness_m": 0.15, "dead_load_kgf_m2": 200, "live_load_kgf_m2": 200}


def wall(name, *line, **keys):
    return {"name": name, "line_m": list(line), "thickness_m": 0.3, **keys}


def house(*walls, **changes):
    """Three storeys, with those walls besides one on each of three sides."""
    walls = [wall("W", [0, 2], [0, 6]), wall("E", [10, 2], [10, 6]), wall("N", [2, 8], [8, 8]), *walls]
    bars = {each["name"]: BARS for each in walls} | changes.pop("bars", {})
    return building(3, **{"walls": walls, "slabs": [SLAB], "bars": bars} | changes)


def period(drawn):
    model = RigidFloorModel(drawn)
    return model.periods[model.dominant_mode("x")]


def reasons(drawn):
    return " ".join(reason for _, _, reason in assess(drawn).omitted)


def test_a_wall_that_is_flush_on_one_face_is_one_with_the_wall_it_continues():
    straight, jogged = (house(wall("A", [1, 0], [5, 0]), wall("B", [5, y], [8, y])) for y in (0, 0.05))
    assert period(jogged) == pytest.approx(period(straight), rel=1e-3)
    assert "B" not in assess(jogged).to_frame().index


@pytest.mark.parametrize(
    "line", [[[4, 0], [5.2, 0]], [[4, 0.05], [5.2, 0.05]], [[4.03, 0], [5.17, 0]], [[4.12, 0], [5.08, 0]]]
)
def test_a_weak_lintel_fails_however_it_is_drawn(line):
    beam = {"name": "L", "line_m": line, "width_m": 0.3, "depth_m": 0.8}
    bars = {"L": {"longitudinal": "2x12", "stirrups": "8@300"}}
    found = assess(house(wall("A", [1, 0], [4, 0]), wall("B", [5.2, 0], [8.2, 0]), beams=[beam], bars=bars))
    assert found.to_frame().loc["L", "verdict"] == "FAILS"


def test_a_slab_that_stops_at_the_walls_faces_loads_them_as_one_to_their_centre_lines():
    def loads(inset):
        drawn = house(wall("S", [2, 0], [8, 0]), slabs=[SLAB | {"outline_m": [[inset, inset], [10 - inset, 8]]}])
        return [member.checks[0].demand for member in assess(drawn).members if member.kind == "pier"][:4]

    assert loads(0.1) == pytest.approx(loads(0), rel=0.04)


def test_a_slab_that_does_not_bend_does_not_bend_its_walls():
    def across(thickness):
        drawn = house(wall("S", [2, 0], [8, 0]), slabs=[SLAB | {"thickness_m": thickness}])
        return abs(RigidFloorModel(drawn).structure.gravity.panels[[3, 5], :, 1]).max()

    # What is left comes from the sway under gravity.
    assert across(0) < 0.05 * across(0.15)


def test_a_slight_kink_adds_little_to_the_ratio_under_both_moments():
    def ratio(rise):
        found = assess(house(wall("S", [2, 0], [5, rise], [8, 0])))
        return next(check.usage for check in found.checks["S"] if check.kind == Kind.BIAXIAL)

    assert ratio(0.3) < 1.25 * ratio(0)


def test_a_mirror_changes_no_neutral_axis():
    def depths(side):
        ell = wall("S", [5 + 3 * side, 3], [5 + 3 * side, 0], [5 - 3 * side, 0])
        legs = [member.leg for member in assess(house(ell)).members if member.leg and member.subject == "S"]
        return [len(leg.reinforced.section.bar_table) for leg in legs], [leg.state.ends[0].neutral_axis for leg in legs]

    (bars, found), (mirrored_bars, mirrored) = depths(1), depths(-1)
    assert mirrored_bars == bars and mirrored == pytest.approx(found, rel=0.01)


POSTS = [{"name": f"C{x}", "storeys": "1", "at_m": [x, 0], "width_m": 0.1, "depth_m": 0.1} for x in (2, 8)]
HELD = [{"height_m": 2.6, "held": True}, {"count": 2, "height_m": 2.6}]


@pytest.mark.parametrize(
    ("walls", "changes", "cause"),
    [
        ([wall("S", [2, 0], [8, 0], storeys="2..")], {}, "S has no wall under it"),
        ([wall("S", [2, 0], [8, 0], storeys="2..")], {"columns": POSTS}, "too much for any bars: 2"),
        ([wall("A", [2, 0], [5, 0]), wall("B", [5.2, 0], [8, 0])], {}, "A is within half a metre of B"),
        ([wall("S", [2, -3], [8, -3])], {}, "touches no slab"),
        (
            [wall("S", [2, 0], [8, 0], storeys="2..")],
            {"footings": [{"storeys": "2", "line_m": [[2, 0], [8, 0]]}]},
            "sway",
        ),
        ([wall("S", [2, 0], [8, 0])], {"storeys": HELD}, "above the critical level"),
    ],
)
def test_a_load_path_that_is_not_checked_is_a_doubt(walls, changes, cause):
    assert cause in reasons(house(*walls, **changes))


def test_the_house_itself_leaves_no_doubt():
    assert reasons(house(wall("S", [2, 0], [8, 0]))) == ""


@pytest.mark.parametrize(("changes", "cause"), [({"r": 4}, "r0"), ({"live_load_share": 0}, "quarter of the live")])
def test_a_lighter_earthquake_than_the_code_s_gets_a_warning(changes, cause):
    with pytest.warns(ValidityWarning, match=cause):
        house(slabs=[SLAB | {"live_load_kgf_m2": 500}], **changes)


def workbook(path, labels, angle=90, modes=MODES):
    """One wall of 5 m, with those labels from the ground up."""
    forces = [["Story", "Pier", "Output Case", "Step Type", "Location", "P", "V2", "V3", "M2", "M3"]]
    forces.append([None] * 5 + ["tonf"] * 3 + ["tonf-m"] * 2)
    piers = [HEADINGS, [None, None, "deg", None, None, *["m"] * 4, None, *["m"] * 6]]
    for storey, label in enumerate(labels, 1):
        above = len(labels) + 1 - storey
        piers.append([storey, label, angle, 1, 0, 5, 0.3, 5, 0.3, "G30", 0, 0, 2.6 * storey - 2.6, 0, 0, 2.6 * storey])
        forces += [
            [storey, label, "U1", step, "Bottom", -30 * above, 6 * above, 1, 1, 8 * above**2] for step in ("Max", "Min")
        ]
    book = openpyxl.Workbook()
    for rows in (forces, piers, modes):
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_alone_is_designed_and_a_change_of_label_eases_nothing(tmp_path):
    def shear(labels):
        table = {"pier_forces": workbook(tmp_path / "book.xlsx", labels), "roof_displacements": ROOFS}
        found = assess(design_building(load_building(table["pier_forces"]), **table), **table)
        assert found.verdict == "passes"
        return found.members[1].leg.state.capacity_shear / tonf

    whole = shear("A" * 10)
    assert 1.5 * (1.3 + 10 / 30) * 60 <= whole <= 3 * 60
    assert shear("AA" + "B" * 8) == pytest.approx(whole)


def test_a_workbook_s_axis_angle_says_which_leg_takes_v2(tmp_path):
    def shears(angle):
        table = workbook(tmp_path / "book.xlsx", "P" * 10, angle)
        found = assess(one_pier("T"), pier_forces=table, roof_displacements=ROOFS)
        return [member.leg.state.shear / tonf for member in found.members[1:3]], found.omitted

    assert (shears(90)[0], shears(0)[0]) == (pytest.approx([60, 1]), pytest.approx([1, 60]))
    assert "neither along" in shears(30)[1][0][2]


def test_modes_with_little_mass_give_no_period(tmp_path):
    with pytest.raises(InputError, match="too little mass along x"):
        workbook_periods(workbook(tmp_path / "book.xlsx", "AA", modes=MODES[:4]))


def test_the_example_tower_passes_with_its_own_bars():
    assert assess(load_building(EXAMPLES / "tower.yaml")).verdict == "passes"
