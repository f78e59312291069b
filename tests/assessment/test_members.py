"""Whole buildings on centre-lines: their demands, their verdicts and their design."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.assessment.drawn import BARS, ROOFS, block, building, force_table, one_pier
from tests.etabs_figure import governing_forces
from wallkit.assessment import assess, design_building
from wallkit.assessment.members.gather import ForceOptions, gather_demands
from wallkit.design import Kind
from wallkit.errors import InputError, ValidityWarning
from wallkit.structures import RigidFloorModel, load_building, save_building
from wallkit.structures.building.layout import Simplification
from wallkit.units import g, tonf
from wallkit.workbook import EXAMPLES


@pytest.fixture(scope="module")
def designed():
    return design_building(block())


@pytest.fixture(scope="module")
def result(designed):
    return assess(designed)


def legs(result, name):
    return [member for member in result.members if member.leg and member.name == name]


def test_every_member_of_a_designed_building_passes_at_every_storey(result):
    assert result.verdict == "passes"
    assert list(result.to_frame().index) == ["whole building", "A", "A (2)", "Web", "L", "A/L1"]
    counts = pd.Series([member.kind for member in result.members]).value_counts()
    assert counts.to_dict() == {"leg": 6 * 6, "pier": 4 * 6, "beam": 6}


def test_the_designed_bars_still_pass_once_saved(designed, tmp_path):
    save_building(designed, tmp_path / "designed.yaml")
    again = load_building(tmp_path / "designed.yaml")
    assert (again.layout.wall_bars, again.layout.beam_bars) == (designed.layout.wall_bars, designed.layout.beam_bars)


def test_bars_change_only_between_groups_of_storeys():
    bars = design_building(block(storeys=8, site={"zone": 3, "soil": "D"}), storeys_per_group=4).layout.wall_bars
    assert all(bars[name, storey] == bars[name, storey // 4 * 4] for name, storey in bars)
    assert bars["Web", 0].boundary.bars > bars["Web", 4].boundary.bars


def test_a_lone_cantilever_s_demands_are_those_of_statics():
    walls = [{"name": "Box", "line_m": [[0, 0], [4, 0], [4, 4], [0, 4]], "closed": True, "thickness_m": 0.3}]
    slab = {"outline_m": [[0, 0], [4, 4]], "thickness_m": 0.2, "dead_load_kgf_m2": 100, "live_load_kgf_m2": 300}
    found = assess(building(5, walls=walls, slabs=[slab], bars={"Box": BARS}))
    dead, live = 5 * (16 * 0.3 * 2.6 * 2500 + 16 * 600) * g, 5 * 16 * 300 * g
    axial, both = found.members[0].checks[:2]
    assert axial.demand == pytest.approx(max(1.4 * dead, 1.2 * dead + 1.6 * live))
    assert both.working()[0].count(f"{1.4 * found.responses[0].storey_moments[0] / tonf:.4g}") == 1
    # Two sides share the shear, and the accidental torque adds a little.
    assert 0.95 < legs(found, "Box.1")[0].leg.state.shear / (1.4 * found.responses[0].base_shear / 2) < 1.15


def test_a_quarter_turn_of_the_building_changes_no_strength(designed, result):
    turned = block(degrees=90)
    bars = {"wall_bars": designed.layout.wall_bars, "beam_bars": designed.layout.beam_bars}
    other = assess(replace(turned, layout=replace(turned.layout, **bars)))
    # The slab's mesh does not turn with it.
    ours, theirs = (each.to_frame()["demand_over_capacity"].to_numpy() for each in (result, other))
    assert theirs == pytest.approx(ours, rel=0.05)


def test_a_lintel_s_shear_is_what_its_walls_gain_in_axial_load():
    """With no slab, only the lintels pass load from one wall to the other."""
    walls = [{"name": "A", "line_m": [[0, 0], [9, 0]], "thickness_m": 0.3}]
    walls[0]["openings"] = [{"at_m": 3.8, "width_m": 1.4, "height_m": 2.1}]
    loads = [{"line_m": [[0, 0], [3, 0]], "dead_load_tonf": 60}, {"line_m": [[6, 0], [9, 0]], "dead_load_tonf": 60}]
    with pytest.warns(ValidityWarning, match="no slab|implausibly long"):
        found = assess(building(1, walls=walls, loads=loads))
    beam = next(member.beam for member in found.members if member.beam)
    lifted = found.responses[0].pier_table().loc[("A", "1", "bottom"), "axial_load_tonf"] * tonf
    own = 1.2 * 0.3 * 0.5 * 1.4 * 2500 * g / 2
    assert beam.shear[0] == pytest.approx(1.4 * lifted + own, rel=1e-6)
    assert (beam.span, beam.depth) == pytest.approx((1.4, 0.5))


def test_a_lintel_with_one_pin_has_its_whole_moment_at_the_other_end():
    beam = {"name": "B", "line_m": [[3.8, 0], [5.2, 0]], "width_m": 0.3, "depth_m": 0.5, "pinned": "end"}
    walls = [{"name": f"W{x}", "line_m": [[x, 0], [x + 3.8, 0], [x + 3.8, 3]], "thickness_m": 0.3} for x in (0, 5.2)]
    with pytest.warns(ValidityWarning, match="no slab"):
        found = assess(
            building(4, walls=walls, beams=[beam], loads=[{"line_m": [[0, 0], [3, 0]], "dead_load_tonf": 60}])
        )
    top = found.members[-1].beam
    own = 1.2 * 0.3 * 0.5 * 1.4 * 2500 * g
    assert top.moment[0] - own * 1.4 / 12 == pytest.approx((top.shear[0] - own / 2) * 1.4, rel=0.02)


def test_walls_yield_at_the_critical_level_and_at_a_low_setback():
    lines = {"Tall": [[0, 0], [5, 0]], "Low": {"..2": [[0, 8], [9, 8]], "3..": [[0, 8], [4, 8]]}}
    lines |= {"High": {"..7": [[9, 1], [9, 7]], "8..": [[9, 1], [9, 4]]}, "West": [[0, 1], [0, 7]]}
    walls = [{"name": name, "line_m": line, "thickness_m": 0.3} for name, line in lines.items()]
    walls.append(
        {
            "name": "Box",
            "storeys": "-1",
            "line_m": [[-2, -2], [11, -2], [11, 10], [-2, 10]],
            "closed": True,
            "thickness_m": 0.3,
        }
    )
    slabs = [
        {"storeys": where, "outline_m": outline, "thickness_m": 0.15, "dead_load_kgf_m2": 100, "live_load_kgf_m2": 200}
        for where, outline in (("-1", [[-2, -2], [11, 10]]), ("1..", [[0, 0], [9, 8]]))
    ]
    storeys = [{"height_m": 3, "basement": True}, {"count": 10, "height_m": 2.6}]
    tower = building(1, walls=walls, slabs=slabs, bars={wall["name"]: BARS for wall in walls}, storeys=storeys)
    found = assess(tower)
    assert found.to_frame().loc[["Tall", "Low", "High", "Box"], "critical_section"].tolist() == ["1", "1, 3", "1", ""]
    assert [member.leg.state.by_stress for member in legs(found, "High")] == [False] * 8 + [True] * 3
    drift = found.roof_displacements["x"] / 26
    assert found.strain_table().xs("Low", level="wall")["curvature_per_m"].tolist() == pytest.approx(
        2 * drift / np.array([9, 9, 4, 4])
    )
    assert assess(tower, critical_section={"Tall": "-1"}).to_frame().loc["Tall", "critical_section"] == "-1"
    with pytest.raises(InputError, match="no storey '12'"):
        assess(tower, critical_section=12)


def test_what_lacks_bars_or_is_in_doubt_does_not_pass(designed):
    layout = designed.layout
    bars = {key: each for key, each in layout.wall_bars.items() if key != ("Flange", 3)}
    bare = assess(replace(designed, layout=replace(layout, wall_bars=bars)))
    assert bare.to_frame()["verdict"].tolist() == ["passes"] * 3 + ["incomplete"] + ["passes"] * 2
    assert bare.omitted == [("Web", "code checks, storeys 4", "It has no bars. Give them, or have them designed.")]
    doubted = assess(replace(designed, layout=replace(layout, simplifications=(Simplification("A ramp.", 0.1, True),))))
    assert set(doubted.to_frame()["verdict"]) == {"incomplete"}


def test_a_table_of_our_own_forces_gives_our_own_ratios(designed, result, tmp_path):
    """For a straight pier, whose forces need no sharing."""
    found = gather_demands(designed, designed.layout, ForceOptions({}), lambda *_: None)
    pier = next(each for each in found.piers if each.name == "A")
    rows = np.column_stack([pier.actions.loads, pier.actions.shears[:, ::-1], pier.actions.moments]) / tonf
    walls = [
        replace(wall, pier="A" if wall.name == "A" and wall.start[0] < 1 else "") for wall in designed.layout.walls
    ]
    labelled = replace(designed, layout=replace(designed.layout, walls=tuple(walls)))
    theirs = assess(labelled, **force_table(tmp_path, [(1, *row) for row in rows], "A"))
    for kind in (Kind.AXIAL_LOAD, Kind.MOMENT, Kind.BIAXIAL):
        ours, table = (
            [c.usage for m in each.members[:2] for c in m.checks if c.kind == kind] for each in (result, theirs)
        )
        assert table == pytest.approx(ours) and len(ours) == 1
    verdicts = theirs.to_frame()["verdict"]
    assert (verdicts["A"], verdicts["Web"], theirs.verdict) == ("incomplete", "not checked", "incomplete")


def test_a_table_that_leaves_a_doubt_gives_no_pass(tmp_path):
    table = force_table(tmp_path, [(storey, 100, 20, 1, 2, 300) for storey in range(1, 11)])
    assert assess(one_pier("rectangular"), **table).verdict == "passes"
    no_roof = assess(one_pier("rectangular"), **table | {"roof_displacements": None})
    assert no_roof.verdict == "incomplete" and "roof displacements" in no_roof.omitted[0][2]
    for rows, cause in (
        ([(storey, 100, 20, 1, 2, 300) for storey in range(1, 12)], "no pier and storey"),
        ([(storey, 100, 1, 0, 0, 10) for storey in range(1, 11)], "too small for an earthquake"),
        ([(storey, 300, 20, 1, 2, 300) for storey in range(1, 11)], "the load of several storeys"),
    ):
        found = assess(one_pier("rectangular"), **force_table(tmp_path, rows))
        assert found.verdict == "incomplete" and cause in found.omitted[0][2]
    with pytest.raises(InputError, match="Did you mean 'P'"):
        assess(one_pier("T"), **force_table(tmp_path, [(1, 300, 20, 1, 2, 300)], "p"))
    with pytest.raises(InputError, match="Give their table"):
        assess(one_pier("T"), roof_displacements=ROOFS)


def test_bars_are_designed_for_a_table_alone(tmp_path):
    table = force_table(tmp_path, [(n, 90 * (11 - n), 8 * (11 - n), 5, 20, 20 * (11 - n) ** 2) for n in range(1, 11)])
    bare = one_pier("T", bars=None)
    assert assess(bare, **table).verdict == "incomplete"
    assert assess(design_building(bare, **table), **table).verdict == "passes"


def test_a_result_can_be_stored_and_every_working_is_written(result):
    checks = [check for own in pickle.loads(pickle.dumps(result.checks)).values() for check in own]
    worked = {check.kind for check in checks if check.working()}
    assert worked >= {Kind.AXIAL_LOAD, Kind.BIAXIAL, Kind.MOMENT, Kind.SHEAR, Kind.SLIDING, Kind.STRAIN}


def test_what_needs_cantilevers_says_so():
    with pytest.raises(InputError, match="drawn on centre-lines"):
        block().along("x")
    with pytest.raises(InputError, match="made of cantilevers"):
        design_building(load_building(EXAMPLES / "building.yaml"))


def test_the_real_tower_has_etabs_s_modes_and_pier_forces(shared_etabs):
    model = RigidFloorModel(load_building(shared_etabs / "tower-26-piers.$et"))
    assert model.periods[:3] == pytest.approx([1.315, 1.112, 0.744], rel=0.05)
    assert model.mass_shares[[0, 1, 2], [2, 0, 1]] == pytest.approx([0.455, 0.555, 0.561], abs=0.05)
    ratios = np.divide(*governing_forces(model))
    assert len(ratios) == 222
    assert np.median(abs(ratios - 1), axis=0).max() < 0.15
