"""In Spanish and kN, wallkit's words and forces change, and the names that a user gave do not."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from wallkit.errors import InputError, ValidityWarning
from wallkit.quantities.display import table_text
from wallkit.records import Record
from wallkit.structures import (
    BeamHinge,
    CoupledWall,
    RigidFloorModel,
    coupled_pushover,
    incremental_analysis,
    load_building,
    parse_building,
    performance_point,
    pushover,
    spectral_analysis,
    time_history,
)
from wallkit.workbook import Locale

FILE = Path(__file__).with_name("names.yaml")
TOWER = "<i>Torre</i> $5 a/b {x}"
ALONG_Y = ["<b>x</b>", "=1+1", "$a_b$ 50%", '../x {x} "quoted"', "Wall 30 tonf"]
ALONG_X = [*ALONG_Y[:3], "Roof", "_Muro Ñ-1 (eje 3)"]
NAMES = {TOWER, *ALONG_X, *ALONG_Y}
PULSE = Record("Roof", 0.01, [0] + [2] * 30 + [0] * 70)


@pytest.fixture
def locale():
    return Locale("es", "kN")


@pytest.fixture(scope="module")
def building():
    return load_building(FILE)


def shown(result, locale):
    return table_text(result.to_frame(), result._summary(), locale)


def edited(place, value):
    """The file's contents, with the value at a place such as `walls.5.x_m` replaced."""
    contents = part = json.loads(FILE.read_text(encoding="utf-8"))
    *steps, last = (int(step) if step.isdigit() else step for step in place.split("."))
    for step in steps:
        part = part[step]
    part[last] = value
    return contents


@pytest.mark.parametrize(("direction", "names"), [("x", ALONG_X), ("y", ALONG_Y)])
def test_tables_keep_the_walls_names(building, locale, direction, names):
    plane = building.along(direction)
    system = plane.wall_system()
    for result in (plane, system, pushover(system), time_history(system, PULSE)):
        assert list(locale.table(result.to_frame()).index) == names
        assert all(name in shown(result, locale) for name in names)
    walls = locale.table(incremental_analysis(system, {"Roof": PULSE}, [1.0]).walls).index
    assert (list(walls.unique(0)), list(walls.unique(2))) == (["Roof"], names)
    # EI is in tonf·m², but a column that ends in `tonf_m2` can only be declared in tonf/m².
    assert locale.untranslated <= NAMES


def test_summaries_keep_names_and_convert_forces(building, locale):
    named = replace(building, name="Wall 30 tonf", floor_weights=(1e6,) * 10)
    assert shown(named, locale).startswith("Wall 30 tonf: 10 pisos, 27.5 m, 10000 kN\n")
    assert shown(RigidFloorModel(building), locale).startswith(f"{TOWER}: los primeros de 30 modos\n")
    history = time_history(building.along("x").wall_system(), PULSE)
    summary = locale.say(history._summary())
    assert summary.startswith("Tiempo-historia bajo Roof,") and summary.endswith(" kN")
    assert float(summary.split()[-2]) == approx(abs(history.base_reaction).max() / 1000, abs=0.5)


def test_the_other_results_have_no_english_and_no_tonf(building, locale):
    beam = BeamHinge(3e5, 0.002, 3.6e5, 0.02, 6e4, 0.04)
    wall = CoupledWall(4, 0.25, 1.5, 25e9, [2.5] * 4, [6e4] * 4, [beam] * 4)
    curve = [0, 0.03, 0.3], [0, 6e5, 7e5], [1e5], [1]
    results = [
        beam,
        coupled_pushover(wall, 0.2),
        spectral_analysis(RigidFloorModel(building), "x"),
        incremental_analysis(building.along("x").wall_system(), {"Roof": PULSE}, [1.0]),
        performance_point(*curve, lambda period: 1 / (0.2 + period)),
        performance_point(*curve, lambda period: 100 / (0.2 + period)),
    ]
    assert [text for result in results if "tonf" in (text := shown(result, locale))] == []
    assert locale.untranslated == set()


def test_warnings_keep_names(building, locale):
    with pytest.warns(ValidityWarning) as caught:
        parse_building(edited("walls.4.axial_load_tonf", 2))
        pushover(building.along("x").wall_system(), 0.08)
    light, passed = (locale.say(each.message) for each in caught)
    # 5 m by 0.3 m by 27.5 m at 2500 kg/m3, in the unit of the key.
    assert light.startswith(
        f"{TOWER}: axial_load_tonf del muro Wall 30 tonf es 2, pero el muro por sí solo pesa 103 tonf."
    )
    assert passed.startswith("Se supera la curvatura última en ") and "Roof" in passed


@pytest.mark.parametrize(
    ("place", "value", "start"),
    [
        ("walls.5.x_m", 40, "El muro Roof va de x = 40 a 45 m"),
        ("walls.4.y_m", 1, "Los muros $a_b$ 50% y Wall 30 tonf se superponen"),
        ("walls.4.name", "Roof", "walls[6] (Roof): un muro anterior tiene este nombre"),
        ("walls.4.section", "Roof", "walls[5] (Wall 30 tonf): No se conoce 'Roof' como sección"),
        ("walls.5.Roof", 1, "walls[6]: no se conoce la clave 'Roof'"),
        # Each kind of error that pydantic finds.
        ("steel", {}, "steel.fy_mpa: falta esta clave"),
        ("steel", 420, "steel: aquí se esperan claves"),
        ("sections", [], "sections: aquí se esperan claves"),
        ("sections.", {}, "sections.: debe tener al menos 1 carácter, no ''"),
        ("walls", 3, "walls: debe ser una lista, no 3"),
        ("walls", [], "walls: la lista necesita 1 o más elementos, pero tiene 0"),
        ("plan.mass_centre_m", [1, 2, 3], "plan.mass_centre_m: puede tener a lo más 2 elementos, pero tiene 3"),
        ("walls.0.x_m", "Wall 30 tonf", "walls[1].x_m: debe ser un número, no 'Wall 30 tonf'. Escriba solo el número"),
        ("walls.0.x_m", [1], "walls[1].x_m: debe ser un número. Revise"),
        ("walls.0.x_m", float("inf"), "walls[1].x_m: debe ser un número finito, no inf"),
        ("walls.0.name", 1.5, "walls[1].name: debe ser un texto, no 1.5"),
        ("walls.0.mirrored", "Roof", "walls[1].mirrored: debe ser un valor lógico, no 'Roof'. Escriba true o false."),
        ("walls.0.rotation_deg", 45, "walls[1].rotation_deg: debe ser 0, 90, 180 o 270, no 45"),
        ("storeys.0.count", 1.5, "storeys[1].count: debe ser un número entero, no 1.5"),
        ("storeys.0.weight_tonf", 0, "storeys[1].weight_tonf: debe ser mayor que 0, no 0"),
        ("storeys.0.height_m", 0.1, "storeys[1].height_m: debe ser mayor o igual que 0.2, no 0.1"),
        ("storeys.0.height_m", 400, "storeys[1].height_m: debe ser menor o igual que 50, no 400"),
    ],
)
def test_a_refusal_is_in_spanish_and_keeps_names(locale, place, value, start):
    with pytest.raises(InputError) as caught:
        parse_building(edited(place, value))
    assert locale.say(caught.value).startswith(start)


def test_a_refusal_keeps_its_language_through_a_table_of_walls(tmp_path, locale):
    (table := tmp_path / "walls.csv").write_text("name,section,x_m,y_m\nRoof,core,11,5\nRoof,core,3,5\n")
    with pytest.raises(InputError) as caught:
        load_building(FILE, table)
    assert locale.say(caught.value).startswith(f"{FILE}: {table}, fila 3: un muro anterior también se llama 'Roof'.")
