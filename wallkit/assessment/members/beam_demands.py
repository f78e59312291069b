"""Find the beams that couple walls, and their largest factored forces."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from wallkit.assessment.members.own_forces import CASE_NAMES, EARTHQUAKES, GRAVITY_FACTORS, OwnForces
from wallkit.assessment.storeys import section_name
from wallkit.design.piers.demands import NO_EARTHQUAKE, BeamDemands
from wallkit.design.piers.reinforced import Materials
from wallkit.structures.spatial.elastic import plane
from wallkit.structures.spatial.elastic.elements import IN_LINE, segment_pins
from wallkit.structures.spatial.elastic.mesh import SpatialMesh
from wallkit.text import joined

LEAST_SPAN = 0.1


def beam_demands(forces: OwnForces) -> list[BeamDemands]:
    """Of each rectangular concrete span from one wall to another that is in line with either, and is not pinned."""
    structure, mesh, layout = forces.structure, forces.structure.mesh, forces.structure.layout
    lengths, along = plane.lengths_and_directions(mesh.nodes[mesh.segments])
    middle, shear = forces.beams[:2]
    # A segment with a pin has no spring of bending: its moment grows from nothing at the pin.
    pins = segment_pins(mesh)
    half = shear * (lengths / 2 * (1 + pins.any(axis=1)))[:, None]
    gravity, seismic = forces.factored(np.array([middle - half, middle + half, shear]))
    # A segment's own weight is lumped at its nodes, so its forces lack that of a loaded span.
    own = np.outer(structure.segment_weights, GRAVITY_FACTORS[0])
    moments = (abs(gravity[:2]) + seismic[:2]).max(axis=0) + own * lengths[:, None] / 12
    by_gravity = abs(gravity[2]) + own / 2
    found, walls = [], _walls_at(mesh)
    for span, ends in _spans(mesh, walls):
        beams = [layout.beams[number] for number in dict.fromkeys(mesh.of_beam[span].tolist())]
        cosines = [abs(mesh.panels.directions[walls[end]] @ along[span[0]]) for end in ends]
        # A wall across the beam's end takes half its thickness from the span.
        faces = [
            (mesh.panels.thicknesses[walls[end]] * (each < IN_LINE)).max() / 2
            for end, each in zip(ends, cosines, strict=True)
        ]
        clear = float(lengths[span].sum() - sum(faces))
        is_concrete = all(beam.material.fc and not beam.profile.given for beam in beams)
        if not is_concrete or max(map(max, cosines)) < IN_LINE or pins[span].sum() > 1 or clear < LEAST_SPAN:
            continue
        if structure.is_loose[ends[0]]:
            continue
        place, weakest = (
            section_name(layout.storeys[beams[0].storey].name),
            min(beams, key=lambda beam: beam.profile.depth),
        )
        peaks = [each[span].max(axis=0) for each in (moments, by_gravity + seismic[2])]
        moment, shear_peak = ((float(each.max()), joined(": ", [place, CASE_NAMES[each.argmax()]])) for each in peaks)
        found.append(
            BeamDemands(
                beams[0].name,
                tuple(dict.fromkeys(beam.name for beam in beams)),
                beams[0].storey,
                mesh.nodes[list(ends)],
                clear,
                min(beam.profile.width for beam in beams),
                weakest.profile.depth,
                Materials(min(beam.material.fc or 0.0 for beam in beams), layout.steel, layout.cover),
                moment,
                shear_peak,
                float(by_gravity[span][:, EARTHQUAKES != NO_EARTHQUAKE].max()),
            )
        )
    return found


def _walls_at(mesh: SpatialMesh) -> dict[int, list[int]]:
    """The panels under each node that lies on top of a wall."""
    walls, by_edge = defaultdict(list), {}
    for panel, edge in enumerate(mesh.panel_nodes[:, 1].tolist()):
        by_edge[frozenset(edge)] = panel
        for node in edge:
            walls[node].append(panel)
    for node, *edge in mesh.on_edges.tolist():
        if (under := by_edge.get(frozenset(edge))) is not None:
            walls[node].append(under)
    return dict(walls)


def _spans(mesh: SpatialMesh, walls: dict[int, list[int]]) -> Iterator[tuple[list[int], tuple[int, int]]]:
    """The segments in one line from a wall to the next, with no column between; and the two nodes at their ends."""
    along = plane.lengths_and_directions(mesh.nodes[mesh.segments])[1]
    segments, columns, leaving = mesh.segments.tolist(), set(mesh.column_nodes[:, 1].tolist()), defaultdict(list)
    for number, (first, second) in enumerate(segments):
        leaving[first].append((number, second))
        leaving[second].append((number, first))
    seen: set[int] = set()
    for start in [node for node in leaving if node in walls]:
        for number, node in leaving[start]:
            if number in seen or set(walls[start]) & set(walls.get(node, ())):
                continue
            span = [number]
            while node not in walls and node not in columns:
                onward = (
                    each
                    for each in leaving[node]
                    if each[0] not in span and abs(along[each[0]] @ along[number]) > IN_LINE
                )
                if (step := next(onward, None)) is None:
                    break
                span, node = [*span, step[0]], step[1]
            if node in walls:
                seen.update(span)
                yield span, (start, node)
