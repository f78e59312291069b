"""Where a load takes a path that no check follows, so that a pass would say too much."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from wallkit.assessment.members.own_forces import SIGNS, OwnForces
from wallkit.assessment.members.stacks import Stacks
from wallkit.codes import aci318_2019 as aci
from wallkit.design.piers.shape import STUB
from wallkit.structures.spatial.elastic.piers import Pier
from wallkit.structures.spatial.elastic.structure import Structure
from wallkit.text import Text

NEAR_MISS = 0.05
# ACI 318-19's largest steel ratio in a column (18.7.4.1), and its phi in compression.
MOST_STEEL, COMPRESSION_FACTOR = 0.06, 0.65


def pier_doubts(piers: list[Pier], stacks: Stacks, structure: Structure) -> dict[Pier, list[str]]:
    doubts: dict[Pier, list[str]] = defaultdict(list)
    by_storey = defaultdict(list)
    for pier in piers:
        by_storey[pier.storey] += [(pier, leg) for leg in pier.legs]
        for leg in pier.legs:
            is_founded = structure.mesh.is_fixed[structure.mesh.panel_nodes[leg.panels, 0]].any()
            # One storey of wall on a slab, as a machine room's, is only a load on it. A return hangs from its wall.
            is_return = leg is not pier.legs[0] and leg.length <= STUB * leg.thickness
            if not (is_founded or is_return or leg in stacks.under or stacks.top[leg] == pier.storey + 1):
                reason = Text(
                    "{wall} has no wall under it. What carries it, and its own bending as a beam, are not checked.",
                    wall=leg.name,
                )
                doubts[pier].append(reason)
    for own in by_storey.values():
        halves = [leg.thickness / 2 for _, leg in own]
        boxes = shapely.buffer(shapely.linestrings([leg.line for _, leg in own]), halves, cap_style="flat")
        groups = [structure.mesh.panels.groups[leg.panels[0]] for _, leg in own]
        for one, other in shapely.STRtree(boxes).query(boxes, "dwithin", distance=NEAR_MISS).T.tolist():
            if groups[one] != groups[other]:
                reason = Text(
                    "{wall} is within 5 cm of {other} but not joined to it, so what passes between them is not "
                    "checked. Make their centre-lines meet, or part them.",
                    wall=own[one][1].name,
                    other=own[other][1].name,
                )
                doubts[own[one][0]].append(reason)
    return doubts


def column_doubts(forces: OwnForces) -> Iterator[Text]:
    """Columns are not checked, but one that no bars could save is named."""
    layout = forces.structure.layout
    gravity, seismic = forces.factored(-forces.columns[0])
    strengths = [
        column.profile.properties.area * (aci.BLOCK_STRESS_RATIO * fc * (1 - MOST_STEEL) + MOST_STEEL * layout.steel.fy)
        if (fc := column.material.fc)
        else np.inf
        for column in layout.columns
    ]
    ratios = (gravity + SIGNS * seismic).max(axis=1) / (COMPRESSION_FACTOR * aci.AXIAL_CAP * np.array(strengths))
    if count := np.count_nonzero(ratios > 1):
        worst = layout.columns[ratios.argmax()]
        yield Text(
            "Columns whose axial load is too much for any bars: {count}, such as {column} at {place}. Enlarge them.",
            count=count,
            column=worst.name,
            place=layout.place(worst.storey, worst.at),
        )
