"""What the readers of each kind of member share."""

from wallkit.structures.building.etabs.loads import Loading, scaled
from wallkit.structures.building.etabs.notes import Notes
from wallkit.structures.building.etabs.objects import Spot, placed_objects
from wallkit.structures.building.etabs.properties import Properties
from wallkit.structures.building.etabs.records import Records
from wallkit.structures.building.etabs.storeys import Floors
from wallkit.structures.building.layout import Load, PlacedLoad, Point
from wallkit.text import Text

ON_THE_BASE = Text("What lies on the base, such as a foundation slab, its beams and their loads, is left out.")
_NEGLIGIBLE = 1e-3


class Reading:
    """`loads` gathers whatever weight the members that are kept do not account for."""

    def __init__(self, records: Records) -> None:
        self.records, self.notes = records, Notes()
        self.objects = placed_objects(records)
        self.floors = Floors(self.objects, self.notes)
        self.loading = Loading(records, self.notes)
        self.properties = Properties(records, self.loading)
        self.loads: list[PlacedLoad] = []

    def load_floor(self, floor: int, start: Point, end: Point, load: Load) -> None:
        if max(map(abs, load)) < _NEGLIGIBLE:
            return
        if floor < 0:
            self.notes.add(ON_THE_BASE, (*start, self.floors.elevations[0]), load.dead)
        else:
            self.loads.append(PlacedLoad(floor, min(start, end), max(start, end), load))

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
