"""Refuses a drawing that cannot be built, and warns of one that is more likely a slip."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from wallkit.codes.nch433_ds61 import CONCRETE_R
from wallkit.errors import InputError
from wallkit.structures.building.layout import SAME_POINT, Beam, Footing, Layout, PlacedLoad, WallPiece
from wallkit.structures.building.plausible import FLOOR_LOAD_KGF_M2, LIGHTWEIGHT_KG_M3, Doubt
from wallkit.structures.building.version2.member_schema import LoadEntry, MembersEntry, SlabEntry
from wallkit.structures.building.version2.schema import LIVE_LOAD_SHARE, LayoutEntry
from wallkit.structures.building.weights import weigh
from wallkit.text import Text
from wallkit.units import MPa, g

MAX_EXTENT = 1000.0
USUAL_EXTENT = 250.0
USUAL_THICKNESS = {"walls": (0.08, 1.5), "slabs": (0.04, 1.0)}
USUAL_FRAME_SIZE = 4.0
USUAL_LINE_LOAD_KGF_PER_M = (20, 20_000)
MOST_POINT_LOAD_TONF = 500
MOST_STOREY_HEIGHT = 10.0
USUAL_MODULUS_MPA = (10_000, 60_000)
# Walls whose directions differ by less than this sine, about 3 degrees, run along each other.
PARALLEL = 0.05
BATCH = 200

_NOT_METRES = Text("Is it in another unit, and not in m?")


def require_buildable(layout: Layout) -> None:
    if (extent := _extent(layout)) > MAX_EXTENT:
        raise InputError(
            "the plan is {extent:g} m across, and the limit is {most:g} m. Convert its points from cm or mm.",
            extent=extent,
            most=MAX_EXTENT,
        )
    standing = {wall.storey for wall in layout.walls} | {column.storey for column in layout.columns}
    if bare := [storey.name for number, storey in enumerate(layout.storeys) if number not in standing]:
        raise InputError("storey {name} has no wall or column. Add some, or check the ranges.", name=bare[0])
    for members in (layout.walls, layout.beams):
        by_storey: dict[int, list[WallPiece | Beam]] = defaultdict(list)
        for member in members:
            by_storey[member.storey].append(member)
        for each in by_storey.values():
            _refuse_overlaps(layout, each)
    seen: dict[tuple[int, int, int], str] = {}
    for column in layout.columns:
        spot = column.storey, round(column.at[0] / SAME_POINT), round(column.at[1] / SAME_POINT)
        if (other := seen.setdefault(spot, column.name)) != column.name:
            raise _overlap(layout, other, column.name, column.storey, column.at)


def _refuse_overlaps(layout: Layout, members: Sequence[WallPiece | Beam]) -> None:
    """Two that run along each other, where the centre-line of one is inside the other."""
    ends = np.array([(member.start, member.end) for member in members])
    widths = np.array([each.thickness if isinstance(each, WallPiece) else each.profile.width for each in members])
    levels = np.array([getattr(member, "offset", 0.0) for member in members])
    lines, reach = shapely.linestrings(ends), np.maximum(widths / 2, SAME_POINT)
    tree, points = shapely.STRtree(lines), ends[..., 0] + 1j * ends[..., 1]
    spans = points[:, 1] - points[:, 0]
    # A few at a time, since thousands of members may meet at one point.
    for done in range(0, len(members), BATCH):
        one, other = tree.query(lines[done : done + BATCH], "dwithin", reach[done : done + BATCH])
        one += done
        local = (points[other] - points[one, :1]) * (abs(spans) / spans)[one, None]
        low, high = np.maximum(local.real.min(axis=1), 0), np.minimum(local.real.max(axis=1), abs(spans[one]))
        is_parallel = abs((local[:, 1] - local[:, 0]).imag) < PARALLEL * abs(spans[other])
        is_overlap = (one != other) & is_parallel & (high - low > SAME_POINT) & (levels[one] == levels[other])
        for pair in np.flatnonzero(is_overlap)[:1]:
            first, second = members[one[pair]], members[other[pair]]
            middle = points[one[pair], 0] + spans[one[pair]] / first.length * (low[pair] + high[pair]) / 2
            raise _overlap(layout, first.name, second.name, first.storey, (middle.real, middle.imag))


def _overlap(layout: Layout, one: str, other: str, storey: int, point: tuple[float, float]) -> InputError:
    return InputError(
        "{one} and {other} overlap at {place}. Shorten or remove one.",
        one=one,
        other=other,
        place=layout.place(storey, point),
    )


def _extent(layout: Layout) -> float:
    lines: tuple[WallPiece | Beam | PlacedLoad | Footing, ...]
    lines = (*layout.walls, *layout.beams, *layout.loads, *layout.footings)
    points = {point for line in lines for point in (line.start, line.end)}
    points |= {column.at for column in layout.columns} | {point for slab in layout.slabs for point in slab.outline}
    return float(np.ptp(list(points), axis=0).max()) if points else 0.0


def doubts(entry: LayoutEntry, layout: Layout) -> Iterator[Doubt]:
    if (extent := _extent(layout)) > USUAL_EXTENT:
        yield Text("the plan is {extent:g} m across", extent=extent), Text("Are its points in cm, and not in m?")
    floored = {slab.storey for slab in layout.slabs}
    for number, storey in enumerate(layout.storeys):
        if number not in floored and not layout.sections_only:
            cause = Text("It will be taken as rigid all the same, with no slab's weight. Is a range too short?")
            yield Text("the floor over storey {name} has no slab", name=storey.name), cause
    for number, storeys in enumerate(entry.storeys, 1):
        if storeys.height_m > MOST_STOREY_HEIGHT:
            yield _found(f"storeys[{number}].height_m", storeys.height_m), _NOT_METRES
    for name, given in entry.materials.items():
        material, place = given.build(name), f"materials.{name}"
        if material.fc and material.unit_weight < LIGHTWEIGHT_KG_M3 * g:
            cause = Text("Is it in kg/m3? The code checks take all concrete as of normal weight.")
            yield _found(f"{place}.density_kg_m3", given.density_kg_m3), cause
        if material.fc and not USUAL_MODULUS_MPA[0] <= material.modulus / MPa <= USUAL_MODULUS_MPA[1]:
            yield _found(f"{place}.ec_mpa", material.modulus / MPa), Text("Is it in another unit, and not in MPa?")
    if entry.r < CONCRETE_R and "r0" not in entry.model_fields_set:
        yield _found("r", entry.r), Text("R* follows from r0, which is still 11. Give that too.")
    shortfall = sum(
        slab.polygon.area * (slab.load.dead + LIVE_LOAD_SHARE * slab.load.live - slab.load.seismic)
        for slab in layout.slabs
    )
    if shortfall > 1 and shortfall > 0.03 * weigh(layout).dead:
        found = Text("the seismic weight is under the dead load and a quarter of the live")
        yield found, Text("NCh433 asks for at least that.")
    yield from _of_members("", entry)
    for name, part in entry.parts.items():
        yield from _of_members(f"parts.{name}.", part)


def _found(key: str, value: float) -> Text:
    return Text("{key} is {value:g}", key=key, value=value)


def _of_members(prefix: str, members: MembersEntry) -> Iterator[Doubt]:
    for kind in MembersEntry.model_fields:
        for number, member in enumerate(getattr(members, kind), 1):
            place = f"{prefix}{kind}[{number}]"
            for key in ("thickness_m", "width_m", "depth_m"):
                least, most = USUAL_THICKNESS.get(kind, (0, USUAL_FRAME_SIZE))
                for size in dict.fromkeys(getattr(member, key, {}).values()):
                    if size and not least <= size <= most:
                        yield _found(f"{place}.{key}", size), _NOT_METRES
            if isinstance(member, SlabEntry | LoadEntry):
                yield from _of_loads(place, member)


def _of_loads(place: str, member: SlabEntry | LoadEntry) -> Iterator[Doubt]:
    usual = {"_kgf_m2": FLOOR_LOAD_KGF_M2, "_kgf_per_m": USUAL_LINE_LOAD_KGF_PER_M, "_tonf": (0, MOST_POINT_LOAD_TONF)}
    for key, given in member:
        for least, most in (limits for unit, limits in usual.items() if key.endswith(unit)):
            for load in dict.fromkeys(given.values() if isinstance(given, dict) else [given or 0]):
                if load < 0:
                    yield _found(f"{place}.{key}", load), Text("Loads are positive downwards: is the sign wrong?")
                elif load and not least <= load < most:
                    yield _found(f"{place}.{key}", load), Text("Is it in kN or N, and not in the unit of its key?")
