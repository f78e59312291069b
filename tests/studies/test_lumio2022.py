import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from wallkit.assessment import wall_demands
from wallkit.design import review_wall
from wallkit.errors import InputError, ValidityWarning
from wallkit.structures import RigidFloorModel, pushover, spectral_analysis, time_history
from wallkit.studies import lumio2022
from wallkit.units import cm, g, tonf
from wallkit.workbook.panels import lumio2022 as panels

table = lumio2022.PUBLICATION.table


def assert_within(ours, number, columns, tolerance):
    published = table(number)[columns]
    assert ours.loc[published.index, columns].to_numpy() == approx(published.to_numpy(), rel=tolerance)


def push_both(system):
    return pushover(system), {name: pushover(system.isolate(name)) for name in system.names}


def test_first_yield_from_geometry_and_bars(thesis_building):
    ours = lumio2022.section_yield_table(thesis_building, ["P5", "P6", "P7"])
    assert_within(ours, "4.1", ["first_yield_moment_tonf_m"], 0.03)
    assert_within(ours, "4.1", ["first_yield_curvature_per_m"], 0.05)


@pytest.mark.parametrize(("hinges", "tolerance"), [("published_hinges", 0.04), ("own_sections", 0.15)])
def test_yield_displacements(thesis_building, hinges, tolerance):
    ours = lumio2022.yield_displacement_table(*push_both(lumio2022.wall_system(thesis_building, hinges)))
    assert_within(ours, "4.5", ["system_cm", "isolated_cm"], tolerance)


def test_shears_at_yield(thesis_system):
    assert_within(
        lumio2022.yield_force_table(*push_both(thesis_system)), "4.4", ["system_shear_pct", "isolated_shear_pct"], 0.08
    )


def test_formulas_on_the_published_inputs():
    inputs = lumio2022.published_inputs()
    assert_within(lumio2022.eta_table(inputs), "4.10", ["eta"], 0.01)
    assert_within(lumio2022.static_formula_table(inputs), "4.11", ["eq_4.2_cm", "eq_4.3_cm", "eq_2.13_cm"], 0.01)
    assert_within(
        lumio2022.dynamic_formula_table(inputs, table("4.12").index, 1.7), "4.12", ["eq_4.2_cm", "eq_2.13_cm"], 0.01
    )
    assert_within(lumio2022.curvature_demand_table(inputs, 7.24 * cm), "4.13", ["eq_4.5_per_m", "eq_4.6_per_m"], 0.01)
    assert_within(
        lumio2022.dynamic_curvature_demand_table(inputs, 7.24 * cm, 1.7),
        "4.15",
        ["static_per_m", "dynamic_per_m"],
        0.01,
    )


@pytest.mark.parametrize("hinges", ["published_hinges", "own_sections"])
def test_sylmar(thesis_building, sylmar, hinges):
    history = time_history(lumio2022.wall_system(thesis_building, hinges), sylmar)
    assert history.peak_roof_drift == approx(-0.0045, rel=0.2)
    displacements = [history.first_yield(wall).roof_displacement / cm for wall in ("P5", "P6", "P7")]
    assert displacements == approx([-6.54, -6.54, -5.99], rel=0.25)
    assert history.energy.error < 0.01


def test_concepcion_is_recognised_and_yields_no_wall(thesis_building, shared_records, tmp_path):
    (tmp_path / "renamed.txt").write_bytes((shared_records / "Concepcion2010-L.txt").read_bytes())
    records = lumio2022.record_set([], tmp_path / "renamed.txt")
    assert list(records) == ["CCC"]
    for system in lumio2022.wall_systems(thesis_building).values():
        assert time_history(system, records["CCC"]).yields == ()


def test_no_other_record_passes_for_a_thesis_record(tmp_path):
    path = tmp_path / "Llolleo.txt"
    np.savetxt(path, 0.3 * g * np.sin(np.arange(100)), header="m/s2; dt = 0.01")
    assert list(lumio2022.record_set("Sylmar 360", [path])) == ["Sylmar", "file Llolleo.txt"]
    assert "Sylmar" in lumio2022.missing_records(lumio2022.record_set("Sylmar 360", scale=1.1))
    assert lumio2022.figure_number("KOBE/NIS090", "drift") is None
    with pytest.warns(ValidityWarning, match=r"peaks at 0\.30 g, but the thesis's Llolleo at 0\.71"):
        assert list(lumio2022.record_set([], {"path": path, "name": "llolleo"})) == ["Llolleo"]


def test_concepcion_waits_for_the_fetch():
    assert list(lumio2022.record_set(["Sylmar 360", "CCC"])) == ["Sylmar"]
    notes = lumio2022.missing_records(["Sylmar"])
    assert "wallkit fetch theses" in notes.pop("CCC")
    assert all("no public copy is known" in note and f"name: {label}" in note for label, note in notes.items())
    with pytest.raises(InputError, match="wallkit fetch theses"):
        lumio2022.record_set("CCC")


def test_the_fetched_concepcion_runs_once_and_only_where_it_is_listed(fetched, tmp_path):
    assert list(lumio2022.record_set(["Sylmar 360", "CCC"], fetched / "Concepcion2010-L.txt")) == ["Sylmar", "CCC"]
    assert lumio2022.record_set("CCC")["CCC"].pga / g == approx(0.401, abs=0.001)
    assert list(lumio2022.record_set("KOBE/NIS090")) == ["KOBE/NIS090"]
    assert "add CCC to records" in lumio2022.missing_records([])["CCC"]
    np.savetxt(tmp_path / "mine.txt", 0.47 * np.sin(np.arange(100)), header="g; dt = 0.01")
    mine = lumio2022.record_set("CCC", {"path": tmp_path / "mine.txt", "name": "CCC"})
    assert len(mine["CCC"].acceleration) == 100


def test_the_sliders_read_a_record_only_when_it_is_chosen(monkeypatch, sylmar):
    read = []
    monkeypatch.setattr(panels, "library_record", lambda name: read.append(name) or sylmar)
    panels.history_panel()
    assert set(read) <= {"Sylmar 360"}
    panels.draw_history({}, "KOBE/NIS090", 0.1, 5.0)
    assert read[-1] == "KOBE/NIS090"


def test_a_record_s_rows_stay_together():
    printed = table("4.7")
    fewer = printed.drop(("CHHC", "P6", "flange_in_tension")).drop("Llolleo")
    common = lumio2022.on_common_rows({"fewer": fewer, "more": printed.drop("Llolleo")}, printed)
    assert list(common["fewer"].index) == list(printed.drop("Llolleo").index)
    assert common["fewer"]["yield_displacement_cm"].isna().sum() == 1


@pytest.fixture(scope="module")
def reviews():
    building = lumio2022.whole_building()
    responses = [spectral_analysis(RigidFloorModel(building), axis) for axis in "xy"]
    return {
        wall: review_wall(building.wall(wall).section, wall_demands(wall, responses), critical_section_ratio=0.5)
        for wall in lumio2022.T_WALLS
    }


def test_table_3_13_is_the_largest_shear_over_the_height(reviews):
    largest, base = lumio2022.webs(reviews), lumio2022.webs(reviews, shear_from="base")
    assert_within(lumio2022.shear_demand_table(largest), "3.13", ["needed_by_strength_tonf"], 0.15)
    assert base["P5"].shear == largest["P5"].shear
    assert all(base[wall].shear < largest[wall].shear for wall in ("P6", "P7"))
    with pytest.raises(InputError, match="whole_height"):
        lumio2022.webs(reviews, shear_from="top")


def verdicts(claims):
    return [claim.verdict for claim in claims]


class TestClaims:
    """Each can go either way, and none passes on a result that cannot test it."""

    def test_design(self, reviews):
        webs = lumio2022.webs(reviews, published_forces=True)
        weak, strong = ({wall: replace(web, shear=web.shear * k) for wall, web in webs.items()} for k in (0.3, 2))
        found = [verdicts(lumio2022.design_claims(each))[0] for each in (webs, weak, strong, {})]
        assert found == ["holds", "fails", "fails", "untested"]
        (claim,) = lumio2022.design_claims(webs, at_base=weak)
        assert claim.verdict == "holds if"
        assert "largest shear over the height" in claim.explanation

    def test_pushover(self, thesis_building, thesis_system):
        tied, isolated = push_both(thesis_system)
        assert verdicts(lumio2022.pushover_claims(thesis_building, (tied, isolated))) == ["holds"] * 3
        no_floors = tied, dict.fromkeys(isolated, tied)  # As if each wall did alone what it does in the system.
        assert verdicts(lumio2022.pushover_claims(thesis_building, no_floors))[:2] == ["fails"] * 2
        claims = lumio2022.pushover_claims(thesis_building, (tied, isolated), no_upper_hinge=no_floors)
        assert verdicts(claims) == ["holds if", "holds if", "holds"]
        assert "top of the first storey" in claims[0].explanation
        turned = replace(thesis_system, walls=[replace(wall, senses=wall.senses[::-1]) for wall in thesis_system.walls])
        assert verdicts(lumio2022.pushover_claims(thesis_building, push_both(turned)))[2] == "fails"

    def test_the_stiffest_wall_governs_only_those_bent_its_way(self, thesis_building, thesis_system):
        ours = push_both(lumio2022.wall_system(thesis_building, "own_sections"))
        claim = lumio2022.pushover_claims(thesis_building, ours, published_hinges=push_both(thesis_system))[0]
        assert claim.verdict == "fails"
        assert claim.explanation.startswith("It holds only among walls bent in the same sense")
        # Table 4.5: 8.59 - 6.42, and 11.18 - 8.59.
        assert "P5 yields 2.17 cm from the first long wall, and 2.59 cm from" in claim.published

    def test_the_published_hinges_meet_that_claim_only_through_the_erratum(self, thesis_building, thesis_system):
        given = thesis_building.backbone("P5", "given")
        hinge = thesis_building.hinge_rule.hinge(
            replace(given, positive=replace(given.positive, yield_curvature=6.98e-4))
        )
        walls = [replace(wall, hinge=hinge) if wall.name == "P5" else wall for wall in thesis_system.walls]
        pushes = push_both(replace(thesis_system, walls=walls))
        assert lumio2022.pushover_claims(thesis_building, pushes)[0].verdict == "fails"

    def test_the_short_and_the_long_walls_shears_are_given_apart(self, thesis_building, thesis_system):
        claim = lumio2022.pushover_claims(thesis_building, push_both(thesis_system))[2]
        assert "The shear is 1.91 and 1.99 to 2.08 times" in claim.published  # 10.87/5.69, 13/6.53 and 11.83/5.7.

    def test_the_long_walls_exceed_only_their_design_by_strength(self, thesis_building, thesis_system, sylmar):
        runs = {"Sylmar": time_history(thesis_system, sylmar)}
        claim = lumio2022.history_claims(thesis_building, runs, 7.24 * cm, 1.7)[0]
        short, long, short_capacity, long_capacity = map(float, re.findall(r"\d\.\d\d", claim.computed))
        assert min(short, long, short_capacity) > 1 > long_capacity  # As section 4.3.3 reports under Sylmar.
        assert "time step" in claim.explanation

    def test_a_short_push_or_equal_walls_test_nothing(self, thesis_building, thesis_system):
        short = pushover(thesis_system, 0.001), push_both(thesis_system)[1]
        equal = replace(thesis_building, walls=tuple(replace(wall, length=9.0) for wall in thesis_building.walls))
        for building, pushes in ((thesis_building, short), (equal, push_both(thesis_system))):
            assert verdicts(lumio2022.pushover_claims(building, pushes)) == ["untested"] * 3

    def test_time_histories(self, thesis_building, thesis_system, sylmar):
        def judge(runs, roof=7.24 * cm, amplification=1.7, building=thesis_building):
            return lumio2022.history_claims(building, runs, roof, amplification)

        run, weak = (time_history(thesis_system, sylmar.scaled(scale)) for scale in (1, 0.2))
        claims = judge({"Sylmar": run, "CCC": weak, "mine": run})
        assert verdicts(claims) == ["holds", "fails", "holds", "holds"]
        assert claims[0].computed.startswith("Under Sylmar:")
        assert "1.09 and 1.20" in claims[1].explanation  # Table 4.9's rows for Sylmar, averaged by hand.
        failing = judge({"CCC": weak, "mine": run})[1]
        assert failing.computed.startswith("None of these records is the thesis's. Under mine:")
        assert "does not count against the thesis" in failing.explanation
        assert verdicts(judge({"Sylmar": run}, roof=30 * cm, amplification=3))[2:] == ["fails"] * 2
        assert verdicts(judge({"CCC": weak})) == ["untested"] * 4
        # With the lengths swapped, the walls that are worst in shear are the long ones.
        walls = tuple(replace(wall, length=18 - wall.length) for wall in thesis_building.walls)
        assert verdicts(judge({"Sylmar": run}, building=replace(thesis_building, walls=walls)))[:2] == [
            "fails",
            "holds",
        ]


def test_a_declared_thesis_record_takes_its_label_and_figures(tmp_path):
    np.savetxt(tmp_path / "a.txt", 0.36 * np.sin(np.arange(100)))
    records = lumio2022.record_set([], [{"path": tmp_path / "a.txt", "name": "VMM", "units": "g", "dt_s": 0.01}])
    assert set(lumio2022.missing_records(records)) == {"CHHC", "CCC", "Llolleo", "Sylmar"}
    assert [lumio2022.figure_number("VMM", kind) for kind in ("acceleration", "drift", "loop")] == [
        "4.16",
        "4.21",
        None,
    ]


def test_other_walls_lose_the_published_hinges():
    longer = lumio2022.building(short_wall_length=8.0)
    assert longer.wall("P5").section.depth() == approx(8.15)
    assert list(lumio2022.wall_systems(longer)) == ["own_sections"]
    with pytest.raises(InputError, match="hold only for the thesis's"):
        lumio2022.wall_system(longer, "published_hinges")


class TestTranscription:
    """The printed tables against their own arithmetic, and against the building file."""

    def test_eq_2_6(self):
        rows = table("4.1")
        expected = rows.first_yield_curvature_per_m * rows.nominal_moment_tonf_m / rows.first_yield_moment_tonf_m
        assert rows.yield_curvature_per_m.to_numpy() == approx(expected.to_numpy(), rel=5e-3)

    def test_drifts_are_displacements_over_the_height(self):
        assert table("4.4").filter(like="drift").to_numpy() == approx(table("4.5").to_numpy() / 31.2, abs=0.0056)
        for number, precision in (("4.7", 0.0056), ("4.8", 0.0007)):
            displacement, drift = table(number).to_numpy().T
            assert drift == approx(displacement / 31.2, abs=precision)

    def test_the_given_hinges_are_the_printed_ones(self, thesis_building):
        for number in ("4.2", "4.3"):
            for (wall, sense), row in table(number).iterrows():
                ours = (
                    thesis_building.backbone(wall, "given")
                    .to_frame()
                    .iloc[thesis_building.wall(wall).senses.index(sense)]
                )
                assert ours[row.index[1:]].to_numpy() == approx(row.iloc[1:].to_numpy())
                assert ours["cracked_stiffness_ratio"] == approx(row["cracked_stiffness_ratio"], abs=0.005)

    def test_the_weight_is_half_of_the_building_s(self, thesis_system):
        assert thesis_system.weight / tonf == approx(21776 / 2, abs=0.5)

    def test_the_erratum_in_p5_s_nominal_moment(self, thesis_building):
        def mean_slope_pct(wall, mirror, nominal_in_tension):
            rows, capacities = table("4.1").loc[wall], table("4.16").loc[[mirror, wall]].to_numpy().ravel()
            rises = np.array([rows.nominal_moment_tonf_m.iloc[0], nominal_in_tension]) - rows.yield_moment_tonf_m
            slopes = rises / (capacities - rows.yield_curvature_per_m)
            return 100 * slopes.mean() * tonf / thesis_building.backbone(wall, "given").stiffness

        assert [mean_slope_pct("P6", "P12", 33254), mean_slope_pct("P7", "P13", 34829)] == approx(
            [0.73, 0.74], abs=0.01
        )
        assert [mean_slope_pct("P5", "P11", moment) for moment in (10029, 11029)] == approx([0.52, 0.76], abs=0.005)
