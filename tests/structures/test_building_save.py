"""Saving a building: what is read back is what was saved, and nothing of the user's is lost."""

import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.cases import ROOT
from tests.structures.test_building_file_v2 import SMALL
from wallkit.errors import InputError, ValidityWarning
from wallkit.materials import ElastoplasticSteel, ManderSteel
from wallkit.sections import Boundary, Hoops, Mesh
from wallkit.structures import RigidFloorModel, load_building, pushover, save_building
from wallkit.structures.building import layout as parts
from wallkit.structures.building.description import building_of
from wallkit.studies.lumio2022 import PUBLICATION
from wallkit.units import MPa, mm

TOWER = ROOT / "examples" / "tower.yaml"
VERSION_1 = Path(__file__).with_name("building-v1.yaml")
NAMES = [
    "M1",
    "01",
    "1.10",
    "no",
    "null",
    "a, b",
    "a",
    "Eje #3",
    "1..2",
    "Ñ: [x]",
    ' "q" ',
    "-",
    "*x",
    "a\xa0b",
    "1.250",
]
quietly = pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "saved.yaml"


def again(building, path):
    save_building(building, path)
    return load_building(path)


def changed(building, **changes):
    return replace(building, layout=replace(building.layout, **changes))


def random_wall_bars(rng):
    def mesh():
        return Mesh(rng.choice([8, 10, 9.525]) * mm, rng.choice([30, 150, 200]) * mm, rng.choice([1, 2]))

    hoops = rng.choice([None, Hoops(10 * mm, 100 * mm), Hoops(8 * mm, 40 * mm)])
    end = Boundary(12, 18 * mm, 150 * mm, rng.choice([2, 3]), hoops)
    return parts.WallBars(mesh(), rng.choice([None, mesh()]), rng.choice([None, end]), rng.choice([None, end]))


def random_beam_bars(rng):
    group = parts.BarGroup(rng.choice([2, 3]), 18 * mm)
    return parts.BeamBars(group, Hoops(10 * mm, 100 * mm), rng.choice([2, 4]), rng.choice([None, group]))


def random_building(rng):
    """With awkward names, and members that overlap, repeat and come in any order."""
    count = rng.randint(1, 5)
    storeys = tuple(parts.Storey(name, rng.choice([2.5, 3.1]), rng.random() < 0.2) for name in rng.sample(NAMES, count))
    materials = [parts.Material(rng.choice(NAMES), 2.5e10 + n, 0.2, 24_000.0, 3e7) for n in range(2)]
    materials.append(parts.Material("Steel", 2e11, 0.3, 77_000.0, None))

    def point():
        return rng.uniform(-9, 9), round(rng.uniform(0, 9), 3)

    def load():
        return parts.Load(*(rng.choice([0.0, 1961.33, -5.0, 12_258.3125, 4903.32]) for _ in range(3)))

    def factors(kind):
        return kind(*(rng.choice([1.0, 1.0, 0.0, 1.125]) for _ in kind._fields))

    def frame():
        given = rng.choice([None, parts.Properties(*(rng.random() for _ in range(6)))])
        pinned = rng.random() < 0.5, rng.random() < 0.5
        keys = {"profile": parts.Profile(0.2, rng.random() + 0.1, given), "material": rng.choice(materials)}
        return keys | {"name": rng.choice(NAMES), "storey": 0, "pinned": pinned, "factors": factors(parts.FrameFactors)}

    def wall():
        labels = rng.choice(["", *NAMES]), rng.choice(["", *NAMES])
        return parts.WallPiece(
            rng.choice(NAMES), 0, point(), point(), 0.2, materials[0], *labels, factors(parts.WallFactors)
        )

    def slab():
        outline, holes = (
            tuple(point() for _ in range(rng.randint(3, 4))),
            rng.choice([(), ((point(), point(), point()),)]),
        )
        return parts.Slab(
            0, outline, rng.choice([0.0, 0.15]), rng.choice(materials), load(), holes, rng.choice([0.0, 1.0])
        )

    def stacked(make, least=0):
        pool = [make() for _ in range(3)]
        return tuple(
            replace(each, storey=n) for n in range(count) for each in rng.choices(pool, k=rng.randint(least, 3))
        )

    walls = tuple(
        replace(w, thickness=rng.choice([0.2, 0.3]), material=rng.choice(materials)) for w in stacked(wall, 1)
    )
    beams = stacked(lambda: parts.Beam(start=point(), end=point(), offset=rng.choice([0.0, -0.2]), **frame()))
    layout = parts.Layout(
        storeys,
        walls,
        beams,
        stacked(lambda: parts.Column(at=point(), angle=rng.uniform(-180, 360), **frame())),
        stacked(slab),
        stacked(lambda: parts.PlacedLoad(0, *rng.choice([[point()] * 2, [point(), point()]]), load())),
        stacked(lambda: parts.Footing(0, point(), point())),
        {(each.name, each.storey): random_wall_bars(rng) for each in walls if rng.random() < 0.7},
        {(each.name, each.storey): random_beam_bars(rng) for each in beams if rng.random() < 0.7},
        rng.choice([ElastoplasticSteel(280 * MPa), ManderSteel(420 * MPa, 630 * MPa, hardening_strain=0.008)]),
        rng.choice([30, 50]) * mm,
        rng.randint(0, count),
        rng.randrange(count),
        rng.choice([4.0, 5.5, 7.0]),
        rng.choice([4.0, 11.0]),
        parts.Cracking(0.7, 0.25),
        rng.choice([1.0, 1.5]),
        (parts.Simplification("Left out:\n'ramps'", rng.random(), True, tuple(rng.sample(NAMES, 2))),),
        rng.random() < 0.5,
    )
    return building_of(rng.choice(NAMES), layout)


@quietly
@pytest.mark.parametrize("seed", range(10))
def test_any_layout_comes_back_equal(seed, path):
    building = random_building(random.Random(seed))
    assert again(building, path) == building


def test_the_tower_comes_back_equal_without_its_text(path):
    tower = changed(load_building(TOWER), source="")
    assert again(tower, path) == tower
    text = path.read_text(encoding="utf-8")
    assert "parts:" not in text and "check_drawing" not in text and text.count("name: Core.2,") == 1


@quietly
@pytest.mark.parametrize("model", ["cores-v9.e2k", "tower-26-piers.$et"])
def test_an_etabs_model_comes_back_the_same(shared_etabs, model, path):
    building = load_building(shared_etabs / model)
    read = again(building, path)
    assert read == building
    assert path.stat().st_size < 100_000


def test_cantilevers_give_the_same_results(path):
    building = load_building(VERSION_1)
    assert again(building, path) == building
    assert path.read_text(encoding="utf-8").startswith("format_version: 2")
    example = load_building(ROOT / "examples" / "building.yaml")
    read = again(example, path)
    assert RigidFloorModel(read).periods == approx(RigidFloorModel(example).periods, rel=1e-10)
    for wall, other in zip(read.walls, example.walls, strict=True):
        assert (wall.section, wall.placement) == (other.section, other.placement)
        assert vars(wall.gravity) == approx(vars(other.gravity), rel=1e-14)


def test_given_hinges_give_the_same_pushover(path):
    whole = load_building(PUBLICATION.folder / "building.yaml").along("y")
    building = replace(whole, walls=tuple(wall for wall in whole.walls if wall.given_backbone))
    first, second = (
        pushover(each.wall_system("given"), stop_at_yield=True) for each in (building, again(building, path))
    )
    np.testing.assert_allclose(first.base_shear(), second.base_shear(), rtol=1e-9)


def test_what_a_file_cannot_hold_is_refused(path):
    class Brittle(ElastoplasticSteel):
        pass

    tower = changed(load_building(TOWER), source="")
    with pytest.raises(InputError, match=r"was not saved: .*your own material law, Brittle"):
        save_building(changed(tower, steel=Brittle(420 * MPa)), path)
    with pytest.raises(InputError, match=r"cannot hold building.layout.steel.hardening_ratio"):
        save_building(changed(tower, steel=ManderSteel(420 * MPa, 630 * MPa, hardening_ratio=0.02)), path)
    assert list(path.parent.iterdir()) == []


@pytest.mark.parametrize("seed", range(4))
def test_new_bars_replace_only_the_bars_block(seed, path):
    before, after = SMALL[: SMALL.index("  Wing: {mesh")], "\n# The code's factor.\nr0: 11  # Last.\n"
    path.write_bytes((SMALL + after).replace("\n", "\r\n").encode())
    building, rng = load_building(path), random.Random(seed)
    walls = {(each.name, each.storey): random_wall_bars(rng) for each in building.layout.walls if rng.random() < 0.8}
    beams = {(each.name, each.storey): random_beam_bars(rng) for each in building.layout.beams if rng.random() < 0.8}
    designed = changed(building, wall_bars=walls, beam_bars=beams)
    assert again(designed, path) == designed
    text = path.read_text(encoding="utf-8")
    assert text.startswith(before) and text.endswith(after) and path.read_bytes().count(b"\r\n") == text.count("\n")


def test_equal_bars_are_written_once(path):
    path.write_text(SMALL[: SMALL.index("bars:")].rstrip(), encoding="utf-8")
    building = load_building(path)
    meshes = {
        (wall.name, wall.storey): parts.WallBars(Mesh((8 if wall.storey > 1 or wall.pier else 10) * mm, 200 * mm))
        for wall in building.layout.walls
    }
    save_building(changed(building, wall_bars=meshes), path)
    expected = "\nbars:\n  Core: {mesh: {..1: 2x10@200, 2..: 2x8@200}}\n  L: {mesh: 2x8@200}\n"
    assert path.read_text(encoding="utf-8").endswith(expected)


def test_a_file_that_must_be_written_afresh_is_kept(path):
    path.write_text(SMALL, encoding="utf-8")
    building = changed(load_building(path), r0=9.0)
    with pytest.warns(ValidityWarning, match=r"saved-earlier-1.yaml"):
        assert again(building, path) == building
    assert path.with_name("saved-earlier-1.yaml").read_text(encoding="utf-8") == SMALL


@pytest.mark.parametrize("text", ["notes", "format_version: 2\nbars: {}\n", "a: [", "\0"])
def test_another_file_is_never_overwritten(path, text):
    path.write_text(text)
    with pytest.raises(InputError, match=r"not a building file. Choose another name"):
        save_building(load_building(VERSION_1), path)
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("name", "message"), [("m.E2K", "saved as YAML"), ("no/b.yaml", "No such file"), ("", "another")]
)
def test_a_bad_place_is_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        save_building(load_building(VERSION_1), tmp_path / name)


def test_a_failed_write_leaves_the_earlier_file_whole(path, monkeypatch):
    def full(_):
        raise OSError(28, "full")

    path.write_text(SMALL, encoding="utf-8")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save_building(load_building(VERSION_1), path)
    assert (path.read_text(encoding="utf-8"), list(path.parent.iterdir())) == (SMALL, [path])
