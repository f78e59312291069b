"""An ETABS text model as a building. See docs/etabs.md."""

from dataclasses import replace
from pathlib import Path

from wallkit.errors import InputError, refusal_at, warn_validity
from wallkit.files.text import PathLike, read_text, require_file
from wallkit.materials import ElastoplasticSteel
from wallkit.structures.building.description import Building, building_of
from wallkit.structures.building.etabs.design_basis import site_and_factors, yield_stress
from wallkit.structures.building.etabs.frames import read_frames
from wallkit.structures.building.etabs.loads import LIVE_SHARE
from wallkit.structures.building.etabs.naming import Names, named_beams, named_walls
from wallkit.structures.building.etabs.objects import Placed
from wallkit.structures.building.etabs.panels import is_upright, panels_by_line
from wallkit.structures.building.etabs.reading import Reading
from wallkit.structures.building.etabs.records import Records
from wallkit.structures.building.etabs.slabs import read_slabs
from wallkit.structures.building.etabs.storeys import count_basements
from wallkit.structures.building.etabs.supports import Supports, note_diaphragms
from wallkit.structures.building.etabs.unread import note_unread
from wallkit.structures.building.etabs.walls import walls_and_spandrels
from wallkit.structures.building.layout import Layout, Storey
from wallkit.structures.building.weights import weigh
from wallkit.text import Text

MAX_MEGABYTES = 50


def read_model(path: PathLike) -> Building:
    """The building in an `.e2k` or `.$et` file. Its layout lists whatever was left out, simplified or assumed."""
    text, name = _text(path), Path(path).stem
    with refusal_at(str(path)):
        reading = Reading(Records(text))
        site, r, r0 = site_and_factors(reading.records, reading.notes)
        layout = _layout(reading)
        building = building_of(name, replace(layout, r=r, r0=r0), site)
        dead = _check_weights(reading, layout)
    simplifications = reading.notes.simplifications(dead, reading.floors.place)
    if doubts := [each for each in simplifications if each.is_doubt]:
        warn_validity(
            "{name}: {count} of the simplifications made in reading it could change a verdict. The first: {what}",
            name=name,
            count=len(doubts),
            what=doubts[0].what,
        )
    return replace(building, layout=replace(layout, r=r, r0=r0, simplifications=simplifications))


def _text(path: PathLike) -> str:
    require_file(path, MAX_MEGABYTES)
    try:
        return read_text(path, MAX_MEGABYTES)
    except InputError as error:
        if isinstance(error.__context__, OSError):
            raise
    raise InputError(
        "{path} is not an ETABS text model. In ETABS, use File > Export > ETABS .e2k Text File.", path=str(path)
    )


def _layout(reading: Reading) -> Layout:
    floors, supports = reading.floors, Supports(reading)
    upright, level = list[Placed](), list[Placed]()
    for area in reading.objects.areas:
        (upright if is_upright(area) else level).append(area)
    beams, columns = read_frames(reading, supports.pins)
    lines = {}
    for line, panels in panels_by_line(reading, upright).items():
        lines[line], spandrels = walls_and_spandrels(reading, line, panels, supports.bearing)
        beams += spandrels
    names = Names(piece.pier for pieces in lines.values() for piece in pieces)
    walls, slabs = named_walls(lines, names), read_slabs(reading, level)
    _load_points(reading)
    note_unread(reading)
    note_diaphragms(reading, slabs, walls)
    held = supports.held_floors(slabs)
    basements, how = count_basements(floors.names, floors.elevations)
    reading.notes.state(how)
    return Layout(
        tuple(Storey(name, floors.heights[at], at in held) for at, name in enumerate(floors.names)),
        tuple(walls),
        tuple(named_beams(beams, names)),
        tuple(columns),
        tuple(slabs),
        tuple(reading.placed_loads()),
        tuple(supports.footings(walls, columns)),
        steel=ElastoplasticSteel(yield_stress(reading, {wall.material for wall in walls if wall.material.fc})),
        basements=basements,
        critical_storey=basements,
    )


def _load_points(reading: Reading) -> None:
    for point in reading.objects.points:
        if point.loads or point.fields.having("MASS"):
            reading.load_between_floors(point.corners[0], point.corners[0], reading.loading.on_point(point))


def _check_weights(reading: Reading, layout: Layout) -> float:
    """Gives the dead load. A mass well under the code's is a doubt."""
    weights = weigh(layout)
    if weights.dead <= 0 or weights.floors.sum() <= 0 or weights.floors.min() < -1:
        raise InputError("it has no dead load, or no mass. Check its self-weight multiplier and its mass source.")
    lowest = [wall.length * wall.thickness * wall.material.unit_weight for wall in layout.walls if not wall.storey]
    lowest += [each.profile.properties.area * each.material.unit_weight for each in layout.columns if not each.storey]
    least = weights.dead - sum(lowest) * layout.storeys[0].height / 2 + LIVE_SHARE * weights.live
    if (share := weights.floors.sum() / least if least > 0 else 1.0) < 0.97:
        what = Text(
            "The model's mass is {share:.0%} of NCh433's least: the dead load and a quarter of the live.",
            share=float(share),
        )
        reading.notes.state(what, is_doubt=True)
    return weights.dead
