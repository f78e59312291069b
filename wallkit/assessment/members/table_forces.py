"""The factored forces on piers from a table, such as ETABS exports. See docs/pier-forces.md."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats
from wallkit.assessment.pier_table import PierRow, PierTable, counted
from wallkit.assessment.storeys import find_storey, section_name
from wallkit.design.piers.demands import ANY_EARTHQUAKE, NO_EARTHQUAKE, Actions
from wallkit.design.piers.shape import CARRIES_ON, Effective, PierShape
from wallkit.errors import InputError, suggestion
from wallkit.sections.geometry import unit_vector
from wallkit.structures.building.layout import Layout
from wallkit.structures.spatial.elastic.piers import Pier
from wallkit.text import Text, joined

# A leg across the longest that is this nearly as long could be the one along which the table's axis 2 runs.
RIVAL = 0.9
# The sine of 3 degrees.
ASKEW = 0.052
# Of the axial load. NCh433's least base shear, once factored, is more.
LEAST_SEISMIC_SHEAR = 0.02


class _Cases(NamedTuple):
    """`forces` are rows of compression, V3, V2, M2 and M3, the last four as sizes."""

    where: list[str]
    is_bottom: np.ndarray
    earthquakes: np.ndarray
    forces: Floats


class TableForces:
    """The table gives only a pier's whole forces, so each leg takes its share as in an elastic, plane section."""

    def __init__(
        self, table: PierTable, layout: Layout, piers: list[Pier], angles: Mapping[tuple[str, str], float]
    ) -> None:
        """`angles` are those of the piers' axes 2 in degrees, by label and storey, where they are known."""
        self.table, self.layout = table, layout
        self._has_steps = any(row.step for row in table.rows)
        self._names = {row.case for row in table.rows if row.is_named}
        if sum(row.p for row in table.rows) > 0:
            raise InputError(
                "the piers are in tension on the whole. P must be negative in compression: change its sign."
            )
        names = [storey.name for storey in layout.storeys]
        storeys = {name: find_storey(name, names) for name in {row.storey for row in [*table.rows, *table.doubted]}}
        self._rows: dict[tuple[str, int | None], list[PierRow]] = defaultdict(list)
        self._doubted: dict[tuple[str, int | None], list[PierRow]] = defaultdict(list)
        for rows, grouped in ((table.rows, self._rows), (table.doubted, self._doubted)):
            for row in rows:
                grouped[row.pier, storeys[row.storey]].append(row)
        self._angles = {(pier, find_storey(storey, names)): angle for (pier, storey), angle in angles.items()}
        known = {(pier.name, pier.storey) for pier in piers}
        self.strays = [row for key, rows in self._rows.items() if key not in known for row in rows]
        if len(self.strays) == len(table.rows):
            first = self.strays[0]
            if storeys[first.storey] is None:
                mend = suggestion(first.storey, names)
            else:
                mend = suggestion(first.pier, dict.fromkeys(pier.name for pier in piers))
            gaps = {"pier": first.pier, "storey": first.storey, "mend": mend}
            raise InputError(
                "no row is of a pier of the building, as {pier!r} at storey {storey!r} is not. {mend}", **gaps
            )

    def table_doubts(self) -> Iterator[Text]:
        if self.strays:
            listed = counted(row.pier for row in self.strays)
            yield Text(
                "These rows are of no pier and storey of the building, so are not checked: {piers}.", piers=listed
            )
        totals: dict[int | None, Floats] = defaultdict(lambda: np.zeros(2))
        for (_, storey), rows in self._rows.items():
            totals[storey] += np.abs([(row.v2, row.p) for row in rows]).max(axis=0)
        shear, load = np.max(list(totals.values()), axis=0)
        if not self._has_steps and shear < LEAST_SEISMIC_SHEAR * load:
            yield Text(
                "The table has no Max or Min rows, and its shears are too small for an earthquake. "
                "Export those combinations."
            )

    def _cosine(self, pier: Pier) -> float | None:
        """Between the table's axis 2 and the longest leg."""
        angle = self._angles.get((pier.name, pier.storey))
        return None if angle is None else float(abs(unit_vector(angle) @ pier.legs[0].direction))

    def has_forces(self, pier: Pier) -> bool:
        return (pier.name, pier.storey) in self._rows

    def doubts(self, pier: Pier) -> Iterator[str]:
        rows, first = self._rows[pier.name, pier.storey], pier.legs[0]
        across = [leg for leg in pier.legs if abs(leg.direction @ first.direction) <= CARRIES_ON]
        if all(row.location == "top" for row in rows):
            yield Text("The table has no forces at the bottom of the storey. Export them.")
        if across and self.table.lacks:
            yield Text("The table lacks V3 or M2, so the flange is not checked. Export both.")
        if (cosine := self._cosine(pier)) is not None and ASKEW < cosine < (1 - ASKEW**2) ** 0.5:
            yield Text("Its axis angle is neither along its longest leg nor across it. Set it so in ETABS.")
        if cosine is None and across and across[0].length > RIVAL * first.length:
            yield Text(
                "Two of its legs are about as long, so V2 may act along either. Label each as a pier of its own."
            )
        if self.table.combinations_named and (lacking := sorted(self._names - {row.case for row in rows})):
            yield Text("It has no rows for {combinations}. Export them.", combinations=", ".join(lacking))
        shear, moment = max(abs(row.v2) for row in rows), max(abs(row.m3) for row in rows)
        left_out = self._doubted.get((pier.name, pier.storey), [])
        if larger := {row.case for row in left_out if abs(row.v2) > shear or abs(row.m3) > moment}:
            yield Text(
                "Rows that were left out as load cases are larger than any combination: {cases}. "
                "Check that the combinations hold them, and name the combinations.",
                cases=", ".join(sorted(larger)),
            )

    def actions(self, pier: Pier, shape: PierShape, part: Effective, is_leg: bool) -> Actions:
        where, is_bottom, earthquakes, forces = self._cases(pier)
        if (cosine := self._cosine(pier)) is not None and cosine < CARRIES_ON:
            forces = forces[:, [0, 2, 1, 4, 3]]
        loads, shears, moments = forces[:, 0], forces[:, 1:3], forces[:, 3:]
        if not is_leg or len(shape.legs) == 1:
            return Actions(where, is_bottom, earthquakes, loads, shears, moments)
        first, leg, whole, own = shape.legs[0], shape.legs[part.leg], shape.whole.outline, part.outline
        # Everything in the axes of the longest leg, which are the table's.
        turn, gradient = leg.axes @ first.axes.T, np.linalg.inv(whole.inertia)
        arm = first.to_own(leg.to_plan(own.centroid)) - whole.centroid
        swing = moments @ abs(own.area * arm @ gradient)
        moment = moments @ abs(own.inertia[1] @ turn @ gradient)
        along = np.array([each.direction for each in shape.legs]) @ first.axes.T
        areas = np.array([each.span * each.thickness for each in shape.legs])
        shear = shears @ abs(areas[part.leg] * along[part.leg] @ np.linalg.pinv(along.T * areas @ along, 1e-3))
        load, zeros = loads * own.area / whole.area, np.zeros(2 * len(loads))
        pairs = (np.column_stack([zeros, np.tile(each, 2)]) for each in (shear, moment))
        return Actions(
            where * 2, np.tile(is_bottom, 2), np.tile(earthquakes, 2), np.append(load + swing, load - swing), *pairs
        )

    def _cases(self, pier: Pier) -> _Cases:
        """A combination's Max and Min are not simultaneous, so each load goes with the larger forces of the two."""
        rows = self._rows[pier.name, pier.storey]
        keys = [(row.location, row.case) if row.step else row.number for row in rows]
        largest: dict[object, Floats] = defaultdict(lambda: np.zeros(4))
        for key, row in zip(keys, rows, strict=True):
            largest[key] = np.maximum(largest[key], np.abs([row.v3, row.v2, row.m2, row.m3]))
        storey = self.layout.storeys[pier.storey].name
        # A combination that holds a spectrum comes as Max and Min; one with a static earthquake is not told apart.
        is_gravity = [self._has_steps and not row.step for row in rows]
        if any(is_gravity) and not all(is_gravity):
            most = max(abs(row.v2) for row in rows if row.step)
            is_gravity = [flag and abs(row.v2) < most / 2 for flag, row in zip(is_gravity, rows, strict=True)]
        return _Cases(
            [joined(": ", [section_name(storey, row.location), row.label]) for row in rows],
            np.array([row.location != "top" for row in rows]),
            np.where(np.array(is_gravity) & (not all(is_gravity)), NO_EARTHQUAKE, ANY_EARTHQUAKE),
            np.array([(-row.p, *largest[key]) for key, row in zip(keys, rows, strict=True)]),
        )
