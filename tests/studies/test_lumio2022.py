import numpy as np
import pytest
from pytest import approx

from wallkit.errors import InputError
from wallkit.structures import pushover, time_history
from wallkit.studies import lumio2022
from wallkit.units import cm, g, tonf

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
    with pytest.raises(InputError, match=r"peaks at 0\.30 g, but the thesis's Llolleo at 0\.71"):
        lumio2022.record_set([], {"path": path, "name": "llolleo"})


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
