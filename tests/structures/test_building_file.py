import contextlib
import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from wallkit.errors import InputError
from wallkit.structures import BilinearHinge, load_building, pushover
from wallkit.studies.lumio2022 import PUBLICATION
from wallkit.units import MPa, tonf

SAMPLE = Path(__file__).with_name("building-v1.yaml")
THESIS = PUBLICATION.folder / "building.yaml"


def test_a_version_1_file_opens_whole():
    building = load_building(SAMPLE)
    assert building.storey_heights == (4, 2.5, 2.5, 2.5)
    assert sum(building.floor_weights) == approx(420 * tonf)
    core, barbell = building.walls
    assert (core.section.area, core.hinge_lengths) == (approx(1.625), (2.0,))
    assert (barbell.name, len(barbell.section.bars), barbell.hinge_lengths) == ("7", 12, (1.0,))
    assert barbell.senses == ("bottom_in_compression", "bottom_in_tension")
    assert barbell.shear_stiffness == approx(23500 * MPa / 2.4 * 5 / 6 * 3 * 0.2)
    system = building.wall_system()
    assert isinstance(system.wall("Core").hinge, BilinearHinge)
    assert len(pushover(system, stop_at_yield=True).yields) == 2


def test_the_thesis_file_is_the_study_s_default_case(thesis_building):
    whole = load_building(THESIS)
    for wall in thesis_building.walls:
        assert replace(whole.wall(wall.name), placement=None, gravity=None) == wall


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows(tmp_path, encoding):
    text = SAMPLE.read_text(encoding="utf-8").replace("Two walls", "Viña").replace("\n", "\r\n")
    (tmp_path / "b.yaml").write_bytes(text.encode(encoding))
    assert load_building(tmp_path / "b.yaml").name == "Viña"


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (SAMPLE, "format_version: 1", "format_version: 3", "this wallkit reads 1 and 2"),
        (SAMPLE, "format_version: 1", "", "not a building file"),
        (SAMPLE, "fc_mpa: 25", "fc_mp: 25", "concrete: unknown key 'fc_mp'. Did you mean 'fc_mpa'"),
        (SAMPLE, "fc_mpa: 25", "fc_mpa: 250", "concrete: fc is 250 MPa, outside"),
        (SAMPLE, "fc_mpa: 25", "fc_mpa: 25 MPa", "concrete.fc_mpa: .*bare number"),
        (SAMPLE, "fc_mpa: 25", "fc_mpa: 25,5", "concrete: .*decimal point"),
        (SAMPLE, "fc_mpa: 25", "fc_mpa: 25, fc_mpa: 30", 'line 7: found duplicate key "fc_mpa"'),
        (SAMPLE, "height_m: 4,", "height_m: 400,", r"storeys\[1\].height_m: .*400"),
        (SAMPLE, "steel: {fy_mpa: 420}", "", "steel: this key is missing"),
        (SAMPLE, "y_m: 0.5,", "y_m: 0.4,", "sections.barbell: Rectangles 1 and 2 overlap"),
        (SAMPLE, "[0.25, 2.94]", "[0.25, 3.94]", "sections.barbell: Bar 12.*outside the concrete"),
        (SAMPLE, "section: channel", "section: chanel", r"walls\[1\] \(Core\): .*Did you mean 'channel'"),
        (SAMPLE, "name: 7", "name: Core", "an earlier wall has this name"),
        (SAMPLE, "bottom_in_compression", "flange_in_tension", "Unknown positive_push"),
        (SAMPLE, "shape: rectangles", "shape: T", "sections.barbell: shape T takes"),
        (THESIS, "cracked_stiffness_ratio: 0.22", "cracked_stiffness_ratio: 0.4", "given_hinges.P5: the two senses"),
    ],
)
def test_a_mistake_is_named_with_its_place(tmp_path, file, old, new, message):
    (tmp_path / "b.yaml").write_text(file.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"b.yaml: .*{message}"):
        load_building(tmp_path / "b.yaml")


def test_given_hinges_must_be_given():
    with pytest.raises(InputError, match="Wall Core has no given_hinge"):
        load_building(SAMPLE).wall_system("given")


LAUGHS = "a0: &a0 [1, 1]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LAUGHS, "over 100,000 values"),
        ("[" * 5000, "nested over 20"),
        ("a: &a [*a]", "alias is inside"),
        ("#" * 2**21, "limit of 1 MB"),
    ],
    ids=range(4),
)
def test_a_file_past_a_limit(tmp_path, text, message):
    (tmp_path / "b.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_building(tmp_path / "b.yaml")


@pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")
@settings(max_examples=150)
@given(st.data())
def test_any_edit_gives_a_building_or_a_refusal(tmp_path, data):
    words = re.split(r"(\W)", SAMPLE.read_text(encoding="utf-8"))
    edits = st.sampled_from(["", "0", "-1", "1e308", ".nan", "null", "[]", "{}", "*x", "!!int x", "true", "\t", "? "])
    words[data.draw(st.integers(0, len(words) - 1))] = data.draw(edits)
    (tmp_path / "b.yaml").write_text("".join(words), encoding="utf-8")
    with contextlib.suppress(InputError):
        assert load_building(tmp_path / "b.yaml").height > 0
