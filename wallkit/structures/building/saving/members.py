"""A layout's members as the entries of a file, each over all the storeys in which it repeats."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import Any

from wallkit.structures.building.layout import Beam, Column, Footing, Layout, Load, Material, PlacedLoad, Slab
from wallkit.structures.building.saving.values import Keys, by_range, shortest, terse
from wallkit.structures.building.version2 import member_schema as schema
from wallkit.structures.building.version2 import slabs
from wallkit.structures.building.version2.members import load_of
from wallkit.structures.building.version2.schema import LIVE_LOAD_SHARE, in_si
from wallkit.structures.building.version2.storeys import StoreyNames
from wallkit.units import kgf, tonf

Described = tuple[int, Keys, Keys]
"""A member's storey, the keys that identify it, and those that may change with the storey."""


class MemberEntries:
    """`materials` gives each its key in the file, and `usual` is the key of each storey's commonest."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self.ranges = layout, StoreyNames([storey.name for storey in layout.storeys])
        made: Sequence[Any] = (*layout.walls, *layout.beams, *layout.columns, *layout.slabs)
        self.materials: dict[Material, str] = {}
        for material in dict.fromkeys(member.material for member in made):
            is_taken = material.name in self.materials.values()
            self.materials[material] = f"{material.name}~{len(self.materials) + 1}" if is_taken else material.name
        counts = Counter((member.storey, self.materials[member.material]) for member in made)
        self.usual = dict(pair for pair, _ in reversed(counts.most_common()))
        loads = [slab.load for slab in layout.slabs if slab.load.live]
        shares = Counter(round((load.seismic - load.dead) / load.live, 4) for load in loads)
        self.live_share = next((share for share, _ in shares.most_common() if 0 <= share <= 1), LIVE_LOAD_SHARE)

    def by_kind(self) -> Keys:
        layout = self._layout
        kinds: dict[str, tuple[type[schema.MemberEntry], Iterable[Described]]] = {
            "walls": (schema.WallEntry, self._walls()),
            "beams": (schema.BeamEntry, map(self._frame, layout.beams)),
            "columns": (schema.ColumnEntry, map(self._frame, layout.columns)),
            "slabs": (schema.SlabEntry, self._slabs()),
            "loads": (schema.LoadEntry, map(self._placed, layout.loads)),
            "footings": (schema.FootingEntry, map(self._placed, layout.footings)),
        }
        return {kind: list(self._entries(model, described)) for kind, (model, described) in kinds.items()}

    def _entries(self, model: type[schema.MemberEntry], described: Iterable[Described]) -> Iterator[Keys]:
        floors: list[list[Described]] = [[] for _ in self.ranges.all]
        for member in described:
            floors[member[0]].append(member)
        for stack in _stacked(floors, lambda member: repr(member[1])):
            (_, fixed, changing), present = stack[0], {storey for storey, _, _ in stack}
            is_everywhere = len(present) == len(floors) and model is not schema.FootingEntry
            written = [] if is_everywhere else self.ranges.written(present)
            ranged = {
                key: by_range({storey: keys[key] for storey, _, keys in stack}, present, self.ranges)
                for key in changing
            }
            name = {"name": fixed["name"]} if "name" in fixed else {}
            yield terse(model, **name | {"storeys": written[0] if len(written) == 1 else written} | fixed | ranged)

    def _material(self, member: Any) -> str | None:
        key = self.materials[member.material]
        return None if key == self.usual[member.storey] else key

    def _walls(self) -> Iterator[Described]:
        for wall in self._layout.walls:
            factors = terse(schema.WallFactorsEntry, **wall.factors._asdict())
            fixed = {"name": wall.name, "line_m": [list(wall.start), list(wall.end)], "factors": factors}
            changing = {"thickness_m": wall.thickness, "material": self._material(wall)}
            yield wall.storey, fixed | {"pier": wall.pier, "group": wall.group}, changing

    def _frame(self, member: Beam | Column) -> Described:
        fixed: Keys = {"name": member.name}
        if isinstance(member, Beam):
            fixed |= {"line_m": [list(member.start), list(member.end)], "offset_m": member.offset}
        else:
            fixed |= {"at_m": list(member.at), "rotation_deg": member.angle}
        pins = (None, "start", "end", "both") if isinstance(member, Beam) else (None, "foot", "head", "both")
        fixed["pinned"] = pins[member.pinned[0] + 2 * member.pinned[1]]
        fixed["properties"] = dict(zip(schema.PropertiesEntry.model_fields, member.profile.given or (), strict=False))
        fixed["factors"] = terse(schema.FrameFactorsEntry, **member.factors._asdict())
        sizes = {"width_m": member.profile.width, "depth_m": member.profile.depth}
        return member.storey, fixed, sizes | {"material": self._material(member)}

    def _slabs(self) -> Iterator[Described]:
        floors: dict[int, list[Slab]] = {}
        for slab in self._layout.slabs:
            floors.setdefault(slab.storey, []).append(slab)
        for floor in floors.values():
            over = {later for _, later in slabs.overlaps((slab.outline, slab.holes) for slab in floor)}
            for number, slab in enumerate(floor):
                fixed = {"outline_m": _ring(slab.outline), "holes_m": list(map(_ring, slab.holes))}
                changing = {"thickness_m": slab.thickness, "material": self._material(slab)}
                loads = self._loads(slab.load, kgf, "kgf_m2")
                yield slab.storey, fixed | {"factor": slab.factor, "adds": number in over}, changing | loads

    def _placed(self, member: PlacedLoad | Footing) -> Described:
        start, end = list(member.start), list(member.end)
        keys: Keys = {"at_m": start} if start == end else {"line_m": [start, end]}
        if isinstance(member, PlacedLoad):
            keys |= self._loads(member.load, tonf, "tonf")
            # One key must be left, to say that it is a load.
            keys["seismic_weight_tonf"] = keys["seismic_weight_tonf"] if any(member.load) else 0.0
        return member.storey, keys, {}

    def _loads(self, load: Load, unit: float, suffix: str) -> Keys:
        dead, live, seismic = (shortest(each, unit) for each in load)
        is_usual = load_of(dead, live, None, unit, self.live_share).seismic == in_si(load.seismic, 1)
        keys = {"dead_load": dead, "live_load": live, "seismic_weight": None if is_usual else seismic}
        return {f"{key}_{suffix}": value for key, value in keys.items()}


def _ring(ring: slabs.Ring) -> list[list[float]]:
    is_rectangle = len(ring) == 4 and slabs.corners(ring[::2]) == tuple(ring)
    return [list(point) for point in (ring[::2] if is_rectangle else ring)]


def _stacked(floors: list[list[Described]], identity: Callable[[Described], Hashable]) -> list[list[Described]]:
    """The same member on several floors, in an order that agrees with that of every floor."""
    stacks: list[list[Described]] = []
    known: list[Hashable] = []
    for floor in floors:
        here = list(map(identity, floor))
        # From the last back, so that an insertion does not move what is still to come.
        for change, low, high, first, last in reversed(SequenceMatcher(None, known, here, False).get_opcodes()):
            if change == "equal":
                for stack, member in zip(stacks[low:high], floor[first:last], strict=True):
                    stack.append(member)
            else:
                stacks[high:high], known[high:high] = [[member] for member in floor[first:last]], here[first:last]
    return stacks
