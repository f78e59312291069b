"""Find the beams that couple walls or take part in the earthquake, and their largest factored forces."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from wallkit.assessment.members.own_forces import CASE_NAMES, EARTHQUAKES, GRAVITY_FACTORS, OwnForces
from wallkit.assessment.storeys import section_name
from wallkit.codes.aci318_2019 import root_strength
from wallkit.design.piers.demands import NO_EARTHQUAKE, BeamDemands
from wallkit.design.piers.reinforced import Materials
from wallkit.structures.building.layout import Beam
from wallkit.structures.spatial.elastic import plane
from wallkit.structures.spatial.elastic.elements import IN_LINE, segment_pins
from wallkit.structures.spatial.elastic.mesh import SpatialMesh
from wallkit.text import Text, joined

LEAST_SPAN = 0.05
# On the root of f'c: half of the concrete's share in shear, and its modulus of rupture.
NOTABLE_SHEAR, RUPTURE = 0.083, 0.62


def beam_demands(forces: OwnForces) -> tuple[list[BeamDemands], list[Text]]:
    """Of each span that couples two walls, that the earthquake cracks, or that has bars; and a doubt, if one of those
    cannot be checked."""
    structure, mesh, layout = forces.structure, forces.structure.mesh, forces.structure.layout
    lengths, along = plane.lengths_and_directions(mesh.nodes[mesh.segments])
    (middle, shear), pins = forces.beams[:2], segment_pins(mesh)
    # A segment with a pin has no spring of bending: its moment grows from nothing at the pin.
    half = shear * (lengths / 2 * (1 + pins.any(axis=1)))[:, None]
    gravity, seismic = forces.factored(np.array([middle - half, middle + half, shear]))
    # A segment's own weight is lumped at its nodes, so its forces lack that of a loaded span.
    own = np.outer(structure.segment_weights, GRAVITY_FACTORS[0])
    moments = (abs(gravity[:2]) + seismic[:2]).max(axis=0) + own * lengths[:, None] / 12
    by_gravity = abs(gravity[2]) + own / 2
    found, odd, walls = [], [], walls_at(mesh)
    for span, ends in beam_spans(mesh, walls):
        beams = [layout.beams[number] for number in dict.fromkeys(mesh.of_beam[span].tolist())]
        meeting = [walls[end] for end in ends if end in walls]
        cosines = [abs(mesh.panels.directions[panels] @ along[span[0]]) for panels in meeting]
        couples = len(meeting) == 2 and max(map(max, cosines)) > IN_LINE and pins[span].sum() < 2
        is_cracked = any(_cracks(beam, seismic[:2, span].max(), seismic[2, span].max()) for beam in beams)
        has_bars = any((beam.name, beam.storey) in layout.beam_bars for beam in beams)
        if structure.is_loose[ends[0]] or not (couples or is_cracked or has_bars):
            continue
        if not all(beam.material.fc and not beam.profile.given for beam in beams):
            odd.append((beams[0], mesh.place(ends[0])))
            continue
        # A wall across the beam's end takes half its thickness from the span.
        faces = [
            (mesh.panels.thicknesses[at] * (each < IN_LINE)).max() / 2
            for at, each in zip(meeting, cosines, strict=True)
        ]
        if (clear := float(lengths[span].sum() - sum(faces))) < LEAST_SPAN:
            continue
        place = section_name(layout.storeys[beams[0].storey].name)
        peaks = [each[span].max(axis=0) for each in (moments, by_gravity + seismic[2])]
        moment, shear_peak = ((float(each.max()), joined(": ", [place, CASE_NAMES[each.argmax()]])) for each in peaks)
        found.append(
            BeamDemands(
                min(beam.name for beam in beams),
                tuple(sorted({beam.name for beam in beams})),
                beams[0].storey,
                mesh.nodes[list(ends)],
                clear,
                min(beam.profile.width for beam in beams),
                min(beam.profile.depth for beam in beams),
                Materials(min(beam.material.fc or 0.0 for beam in beams), layout.steel, layout.cover),
                moment,
                shear_peak,
                float(by_gravity[span][:, EARTHQUAKES != NO_EARTHQUAKE].max()),
            )
        )
    doubts = [
        Text(
            "Beams that resist the earthquake but are not concrete rectangles, so are not checked: {count}, "
            "such as {beam} at {place}.",
            count=len(odd),
            beam=beam.name,
            place=place,
        )
        for beam, place in odd[:1]
    ]
    return found, doubts


def _cracks(beam: Beam, moment: float, shear: float) -> bool:
    if not beam.material.fc:
        return False
    area, inertia, root = *beam.profile.properties[:2], root_strength(beam.material.fc)
    return shear > NOTABLE_SHEAR * root * area or moment * beam.profile.depth / 2 > RUPTURE * root * inertia


def walls_at(mesh: SpatialMesh) -> dict[int, list[int]]:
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


def beam_spans(mesh: SpatialMesh, walls: dict[int, list[int]]) -> Iterator[tuple[list[int], tuple[int, int]]]:
    """The segments in one line between walls, columns or its ends, and the two nodes there. None lies along a wall."""
    along = plane.lengths_and_directions(mesh.nodes[mesh.segments])[1]
    segments, supports, leaving = mesh.segments.tolist(), {*mesh.column_nodes[:, 1].tolist(), *walls}, defaultdict(list)
    for number, (first, second) in enumerate(segments):
        leaving[first].append((number, second))
        leaving[second].append((number, first))
    seen: set[int] = set()
    for number, nodes in enumerate(segments):
        if number in seen or set(walls.get(nodes[0], ())) & set(walls.get(nodes[1], ())):
            continue
        span, ends = [number], []
        seen.add(number)
        for node in nodes:
            while node not in supports:
                onward = (
                    each
                    for each in leaving[node]
                    if each[0] not in seen and abs(along[each[0]] @ along[number]) > IN_LINE
                )
                if (step := next(onward, None)) is None:
                    break
                span, node = [*span, step[0]], step[1]
                seen.add(step[0])
            ends.append(node)
        yield span, (ends[0], ends[1])
