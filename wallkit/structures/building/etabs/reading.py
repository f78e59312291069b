"""What the readers of each kind of member share."""

from collections import defaultdict

from wallkit.structures.building.etabs.loads import Loading, scaled, total
from wallkit.structures.building.etabs.notes import IF_HEAVY, Notes
from wallkit.structures.building.etabs.objects import Spot, placed_objects
from wallkit.structures.building.etabs.properties import Properties
from wallkit.structures.building.etabs.records import Records
from wallkit.structures.building.etabs.storeys import Floors
from wallkit.structures.building.layout import SAME_POINT, Load, PlacedLoad, Point
from wallkit.text import Text

ON_THE_BASE = Text("What lies on the base, such as a foundation slab, its beams and their loads, is left out.")
MOVED = Text("Slabs and beams a little over or under a floor are moved to it.")
LINKS = Text("Links, such as isolators and dampers, are left out.")
_OUTSIDE = Text("Parts of walls and columns over the roof give only their weight, and those under the base nothing.")
_NEGLIGIBLE = 1e-3


class Reading:
    """It also gathers the loads, and whatever weight the members that are kept do not account for."""

    def __init__(self, records: Records) -> None:
        self.records, self.notes = records, Notes()
        self.objects = placed_objects(records)
        self.floors = Floors(self.objects, self.notes)
        self.loading = Loading(records, self.notes)
        self.properties = Properties(records, self.loading)
        self._loads: dict[tuple[int, Point, Point], list[Load]] = defaultdict(list)

    def placed_loads(self) -> list[PlacedLoad]:
        loads = (PlacedLoad(*place, total(loads)) for place, loads in sorted(self._loads.items()))
        return [each for each in loads if max(map(abs, each.load)) >= _NEGLIGIBLE]

    def load_floor(self, floor: int, start: Point, end: Point, load: Load) -> None:
        if max(map(abs, load)) < _NEGLIGIBLE:
            return
        if floor >= 0:
            self._loads[floor, min(start, end), max(start, end)].append(load)
        elif max(load) > 0:
            self.notes.add(ON_THE_BASE, (*start, self.floors.elevations[0]), load.dead)

    def fitted(self, foot: Spot, head: Spot, per_metre: Load) -> tuple[float, float]:
        """The elevations between which an upright member is kept. The weight that it loses or gains becomes a load."""
        floors, kept = self.floors, []
        base, roof = floors.elevations[0], floors.elevations[-1]
        for (_, _, z), sign in ((foot, -1), (head, 1)):
            kept.append(new := min(max(floors.snapped(z), base), roof))
            if new != z:
                lost = scaled(per_metre, sign * (z - new))
                self.load_floor(floors.nearest(new), foot[:2], head[:2], lost)
                if abs(new - floors.snapped(z)) > SAME_POINT and any(lost):
                    self.notes.add(_OUTSIDE, (*foot[:2], z), lost.dead, IF_HEAVY)
        return kept[0], kept[1]

    def load_between_floors(self, start: Spot, end: Spot, load: Load) -> None:
        """The floors over and under it share its mass by the lever rule. The upper one takes the force."""
        if not any(load):
            return
        floors, z = self.floors, (self.floors.snapped(start[2]) + self.floors.snapped(end[2])) / 2
        storey = floors.storey_at(z)
        upper = min((z - floors.elevations[storey]) / floors.heights[storey], 1)
        if upper <= 0:
            self.load_floor(storey - 1, start[:2], end[:2], load)
            return
        self.load_floor(storey, start[:2], end[:2], load._replace(seismic=upper * load.seismic))
        if storey:
            self.load_floor(storey - 1, start[:2], end[:2], scaled(Load(seismic=load.seismic), 1 - upper))
