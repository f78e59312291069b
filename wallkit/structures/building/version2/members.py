"""The entries of a file's members, as the members of each storey."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.structures.building import layout
from wallkit.structures.building.layout import SAME_POINT, Load, Material, Point, Storey
from wallkit.structures.building.spandrels import merged_spandrels
from wallkit.structures.building.version2 import member_schema as schema
from wallkit.structures.building.version2 import slabs
from wallkit.structures.building.version2.copies import Copy
from wallkit.structures.building.version2.names import Names
from wallkit.structures.building.version2.openings import Opening, cut
from wallkit.structures.building.version2.schema import LayoutEntry, in_si
from wallkit.structures.building.version2.storeys import StoreyNames
from wallkit.text import Text
from wallkit.units import kgf, tonf

MAX_MEMBERS = 200_000
MAX_IN_A_STOREY = 5000
MAX_STRIPS_IN_A_STOREY = 500


def load_of(dead: float, live: float, seismic: float | None, unit: float, live_share: float) -> Load:
    dead, live = in_si(dead, unit), in_si(live, unit)
    return Load(dead, live, in_si(dead + live_share * live, 1) if seismic is None else in_si(seismic, unit))


class Members:
    """Gathers members in the order of the file, and gives them out from the lowest storey up."""

    def __init__(self, entry: LayoutEntry, storeys: Sequence[Storey], materials: Mapping[str, Material]) -> None:
        self._entry, self._storeys, self._materials = entry, storeys, materials
        self._ranges = StoreyNames([storey.name for storey in storeys])
        self.names = Names(entry.check_drawing)
        self._found: dict[str, list[list[Any]]] = defaultdict(lambda: [[] for _ in storeys])
        self._counts = [0] * len(storeys)
        self._usual = self._named_materials(entry.material)
        if entry.material is None and len(materials) == 1:
            self._usual = dict.fromkeys(self._ranges.all, *materials.values())

    def add(self, members: schema.MembersEntry, copy: Copy) -> None:
        for key in schema.MembersEntry.model_fields:
            for number, entry in enumerate(getattr(members, key), 1):
                name = f" ({copy.name(entry.name)})" if hasattr(entry, "name") else ""
                with refusal_at(f"{f'parts.{copy.part}.' if copy.part else ''}{key}[{number}]{name}"):
                    getattr(self, f"_add_{key}")(entry, copy, self._ranges.within(entry.storeys))

    def by_kind(self) -> dict[str, Any]:
        """As the fields of a `Layout`."""
        kinds = dict(self._found) | {"slabs": [slabs.laid(floor) for floor in self._found["slabs"]]}
        # Lintels come before sills, so that a beam made of both is named after the opening under it.
        floors = zip(self._found["beams"], self._found["lintels"], self._found["sills"], strict=True)
        kinds["beams"] = [beams + merged_spandrels(lintels + sills) for beams, lintels, sills in floors]
        keys = schema.MembersEntry.model_fields
        return {key: tuple(member for storey in kinds.get(key, []) for member in storey) for key in keys}

    def _keep(self, kind: str, storey: int, member: object) -> None:
        self._found[kind][storey].append(member)
        self._counts[storey] += 1
        is_holed = kind in ("lintels", "sills") and len(self._found[kind][storey]) > MAX_STRIPS_IN_A_STOREY
        if is_holed or self._counts[storey] > MAX_IN_A_STOREY or sum(self._counts) > MAX_MEMBERS:
            raise InputError(
                "a building may have {most:,} members, and a storey {each:,} members and {openings} openings. "
                "Leave out the small ones.",
                most=MAX_MEMBERS,
                each=MAX_IN_A_STOREY,
                openings=MAX_STRIPS_IN_A_STOREY,
            )

    def _named_materials(self, given: Mapping[str, str] | None) -> dict[int, Material]:
        for name in (given or {}).values():
            require_choice(Text("material"), name, self._materials)
        return {storey: self._materials[name] for storey, name in self._ranges.spread("material", given).items()}

    def _materials_of(self, given: Mapping[str, str] | None, storeys: list[int]) -> dict[int, Material]:
        found = self._usual | self._named_materials(given)
        if missing := [storey for storey in storeys if storey not in found]:
            raise InputError(
                "it has no material in storey {storey}. Give `material` here, or for the whole building.",
                storey=self._storeys[missing[0]].name,
            )
        return found

    def _require_length(self, start: Point, end: Point) -> None:
        if self._entry.check_drawing and math.dist(start, end) < SAME_POINT:
            raise InputError("line_m has no length at x = {x:g} m, y = {y:g} m. Move a point.", x=start[0], y=start[1])

    def _add_walls(self, entry: schema.WallEntry, copy: Copy, storeys: list[int]) -> None:
        lines = self._ranges.spread("line_m", entry.line_m, storeys)
        thickness = self._ranges.spread("thickness_m", entry.thickness_m, storeys)
        materials, factors = self._materials_of(entry.material, storeys), layout.WallFactors(**dict(entry.factors))
        if entry.closed and min(map(len, entry.line_m.values())) < 3:
            raise InputError("a closed wall needs three points or more. Add one, or drop `closed`.")
        has_sides = max(map(len, entry.line_m.values())) > 2
        whole, pier = copy.name(entry.name), copy.name(entry.pier or "")
        group = copy.name(entry.group or "") or (whole if has_sides else "")
        openings = self._openings(entry, storeys, has_sides)
        for storey in storeys:
            points = copy.points(lines[storey])
            points += points[:1] if entry.closed and points[0] != points[-1] else ()
            if stray := [side for side, where in openings if storey in where and side >= len(points)]:
                raise InputError(
                    "an opening is on side {side}, but the wall has {count}. Count its sides from the first point.",
                    side=stray[0],
                    count=len(points) - 1,
                )
            for side, (start, end) in enumerate(pairwise(points), 1):
                self._require_length(start, end)
                tail = f".{side}" if has_sides else ""
                made = thickness[storey], materials[storey], pier, group, factors
                wall = layout.WallPiece(whole + tail, storey, start, end, *made)
                self.names.add("walls", wall, entry.name, tail, copy)
                on_side = enumerate([where for its_side, where in openings if its_side == side], 1)
                here = {f"{wall.name}/L{number}": where[storey] for number, where in on_side if storey in where}
                pieces, strips = cut(wall, self._storeys[storey], here)
                for piece in pieces:
                    self._keep("walls", storey, piece)
                for strip in strips:
                    self.names.add_lintel(strip.name, wall.name)
                    self._keep("lintels" if strip.storey == storey else "sills", strip.storey, strip)

    def _openings(
        self, wall: schema.WallEntry, storeys: list[int], has_sides: bool
    ) -> list[tuple[int, dict[int, Opening]]]:
        """Each one's side, and its size at each of its storeys."""
        found = []
        for number, opening in enumerate(wall.openings, 1):
            with refusal_at(f"openings[{number}]"):
                if has_sides and opening.side is None:
                    raise InputError("the wall has several sides. Add `side`, counting from 1 at its first point.")
                if not (where := set(self._ranges.within(opening.storeys)).intersection(storeys)):
                    raise InputError("the wall is in none of its storeys. Check both ranges.")
                height, sill = (
                    self._ranges.spread(key, getattr(opening, key), where) for key in ("height_m", "sill_m")
                )
                sizes = {each: Opening(opening.at_m, opening.width_m, sill[each], height[each]) for each in where}
                found.append((opening.side or 1, sizes))
        return found

    def _frames(self, entry: schema.FrameEntry, storeys: list[int]) -> Iterator[tuple[int, layout.Profile, Material]]:
        width, depth = (self._ranges.spread(key, getattr(entry, key), storeys) for key in ("width_m", "depth_m"))
        materials = self._materials_of(entry.material, storeys)
        given = layout.Properties(*dict(entry.properties).values()) if entry.properties else None
        return ((storey, layout.Profile(width[storey], depth[storey], given), materials[storey]) for storey in storeys)

    def _add_beams(self, entry: schema.BeamEntry, copy: Copy, storeys: list[int]) -> None:
        start, end = copy.points(entry.line_m)
        self._require_length(start, end)
        pinned = entry.pinned in ("start", "both"), entry.pinned in ("end", "both")
        rest = pinned, entry.offset_m, layout.FrameFactors(**dict(entry.factors))
        for storey, profile, material in self._frames(entry, storeys):
            beam = layout.Beam(copy.name(entry.name), storey, start, end, profile, material, *rest)
            self.names.add("beams", beam, entry.name, "", copy)
            self._keep("beams", storey, beam)

    def _add_columns(self, entry: schema.ColumnEntry, copy: Copy, storeys: list[int]) -> None:
        pinned = entry.pinned in ("foot", "both"), entry.pinned in ("head", "both")
        rest = copy.angle(entry.rotation_deg), pinned, layout.FrameFactors(**dict(entry.factors))
        for storey, profile, material in self._frames(entry, storeys):
            column = layout.Column(copy.name(entry.name), storey, copy.point(entry.at_m), profile, material, *rest)
            self.names.add("columns", column, entry.name, "", copy)
            self._keep("columns", storey, column)

    def _add_slabs(self, entry: schema.SlabEntry, copy: Copy, storeys: list[int]) -> None:
        outline, *holes = (copy.points(slabs.corners(ring)) for ring in (entry.outline_m, *entry.holes_m))
        shapes = slabs.checked_shapes(outline, tuple(holes)) if self._entry.check_drawing else [(outline, tuple(holes))]
        keys = "thickness_m", "dead_load_kgf_m2", "live_load_kgf_m2"
        thickness, dead, live = (self._ranges.spread(key, getattr(entry, key), storeys) for key in keys)
        seismic = self._ranges.spread("seismic_weight_kgf_m2", entry.seismic_weight_kgf_m2)
        materials = self._materials_of(entry.material, storeys)
        for storey in storeys:
            load = load_of(dead[storey], live[storey], seismic.get(storey), kgf, self._entry.live_load_share)
            for edge, voids in shapes:
                slab = layout.Slab(storey, edge, thickness[storey], materials[storey], load, voids, entry.factor)
                self._keep("slabs", storey, (slab, entry.adds))

    def _add_loads(self, entry: schema.LoadEntry, copy: Copy, storeys: list[int]) -> None:
        start, end = copy.points(entry.ends)
        given, unit = (entry.dead_load_tonf, entry.live_load_tonf, entry.seismic_weight_tonf), tonf
        if entry.is_per_metre:
            self._require_length(start, end)
            given = entry.dead_load_kgf_per_m, entry.live_load_kgf_per_m, entry.seismic_weight_kgf_per_m
            unit = kgf * math.dist(start, end)
        load = load_of(*given, unit, self._entry.live_load_share)
        for storey in storeys:
            self._keep("loads", storey, layout.PlacedLoad(storey, start, end, load))

    def _add_footings(self, entry: schema.FootingEntry, copy: Copy, storeys: list[int]) -> None:
        for storey in storeys:
            self._keep("footings", storey, layout.Footing(storey, *copy.points(entry.ends)))
