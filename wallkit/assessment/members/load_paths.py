"""Where a load takes a path that no check follows, so that a pass would say too much."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

import numpy as np
import shapely

from wallkit.assessment.members.beam_demands import beam_spans, walls_at
from wallkit.assessment.members.own_forces import SIGNS, OwnForces
from wallkit.assessment.members.stacks import Stacks
from wallkit.codes import aci318_2019 as aci
from wallkit.design.piers.shape import STUB
from wallkit.structures.building.layout import Layout
from wallkit.structures.spatial.elastic.mesh import SpatialMesh
from wallkit.structures.spatial.elastic.piers import Pier, PierLeg
from wallkit.structures.spatial.elastic.structure import Structure
from wallkit.text import Text

NEAR_MISS = 0.499
UNTIED = Text("It touches no slab or beam at its top, but the model ties it to that floor.")
SLIDES = Text(
    "It stands on a footing over the base, which the model lets sway with that floor, so its shear is too small. "
    "Hold that floor, or take the wall down to the base."
)
# ACI 318-19's largest steel ratio in a column (18.7.4.1), and its phi in compression.
MOST_STEEL, COMPRESSION_FACTOR = 0.06, 0.65


def pier_doubts(piers: list[Pier], stacks: Stacks, structure: Structure) -> dict[Pier, list[str]]:
    doubts: dict[Pier, list[str]] = defaultdict(list)
    for pier, doubt in chain(_unsupported(piers, stacks, structure.mesh), _near_misses(piers, structure.mesh)):
        doubts[pier].append(doubt)
    return doubts


def _unsupported(piers: list[Pier], stacks: Stacks, mesh: SpatialMesh) -> Iterator[tuple[Pier, Text]]:
    is_tied = np.zeros(len(mesh.nodes), dtype=bool)
    is_tied[mesh.triangles] = is_tied[mesh.segments] = True
    is_tied[mesh.on_edges[is_tied[mesh.on_edges[:, 0]], 1:]] = True
    tied_groups = set(mesh.panels.groups[is_tied[mesh.panel_nodes[:, 1]].any(axis=1)].tolist())
    for pier in piers:
        carries_on = any(leg in stacks.over for leg in pier.legs)
        if carries_on and mesh.slabs[pier.storey + 1] and mesh.panels.groups[pier.panels[0]] not in tied_groups:
            yield pier, UNTIED
        for leg in pier.legs:
            # One storey of wall on a slab, as a machine room's, is only a load on it. A return hangs from its wall.
            is_return = leg is not pier.legs[0] and leg.length <= STUB * leg.thickness
            if mesh.is_fixed[mesh.panel_nodes[leg.panels, 0]].any():
                if pier.storey and not mesh.layout.storeys[pier.storey - 1].is_held:
                    yield pier, SLIDES
            elif not (is_return or leg in stacks.under or leg not in stacks.over):
                reason = Text(
                    "{wall} has no wall under it. What carries it, and its own bending as a beam, are not checked.",
                    wall=leg.name,
                )
                yield pier, reason


def _near_misses(piers: list[Pier], mesh: SpatialMesh) -> Iterator[tuple[Pier, Text]]:
    """A slab between walls that are this near couples them as no slab could, unless a beam does it."""
    by_storey: dict[int, list[tuple[Pier, PierLeg]]] = defaultdict(list)
    walls, groups = walls_at(mesh), mesh.panels.groups
    spans = (ends for _, ends in beam_spans(mesh, walls) if ends[0] in walls and ends[1] in walls)
    bridged = {frozenset(groups[walls[end][0]] for end in ends) for ends in spans}
    for pier in piers:
        by_storey[pier.storey] += [(pier, leg) for leg in pier.legs if mesh.slabs[pier.storey + 1]]
    for own in filter(None, by_storey.values()):
        halves = [leg.thickness / 2 for _, leg in own]
        boxes = shapely.buffer(shapely.linestrings([leg.line for _, leg in own]), halves, cap_style="flat")
        for pair in shapely.STRtree(boxes).query(boxes, "dwithin", distance=NEAR_MISS).T.tolist():
            (pier, leg), (_, other) = (own[each] for each in pair)
            if len(both := frozenset(groups[[leg.panels[0], other.panels[0]]])) > 1 and both not in bridged:
                reason = Text(
                    "{wall} is within half a metre of {other}, and only the slab between them, which is not "
                    "checked, couples them. Make their centre-lines meet, or join them by a beam.",
                    wall=leg.name,
                    other=other.name,
                )
                yield pier, reason


def held_doubts(layout: Layout) -> Iterator[Text]:
    if held := [storey.name for storey in layout.storeys[layout.critical_storey :] if storey.is_held]:
        yield Text(
            "The ground holds the floor over storey {storey}, which is above the critical level. Free that floor, "
            "or raise the critical level.",
            storey=held[-1],
        )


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
