"""A full-scale wall of the kind that 27F crushed. It is an example, and no building's."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from wallkit.materials import KentPark, ManderSteel
from wallkit.sections import Boundary, Hoops, Leg, Mesh, wall_section
from wallkit.structures import CyclicPush, cyclic_protocol, cyclic_push
from wallkit.studies._frames import si_table
from wallkit.units import MPa, mm, percent, tonf

LENGTH, HEIGHT = 5.0, 20.0
DRIFTS = np.arange(1, 17) / 4 * percent
# How far past its drift capacity a wall is shown.
MARGIN = 0.5 * percent


def push_chilean_wall(
    axial_load: float = 400 * tonf, hoop_spacing: float | None = 0.1, thickness: float = 0.3, flange_length: float = 0.0
) -> CyclicPush:
    """Cycle a wall 5 m long, loaded at 20 m, twice at every quarter of 1% of drift, until it has failed.

    Args:
        axial_load: In N.
        hoop_spacing: Of the 10 mm hoops at the ends of its web, in m; None for no hoops.
        thickness: Of the web and the flange, in m.
        flange_length: Of a flange across one end, in m. One no longer than the web is thick is none.
    """
    ends = Boundary(12, 22 * mm, 150 * mm, hoops=None if hoop_spacing is None else Hoops(10 * mm, hoop_spacing))
    mesh = Mesh(10 * mm, 200 * mm)
    web = Leg(LENGTH, thickness, mesh, ends, horizontal=Mesh(10 * mm, 150 * mm))
    concrete, steel = KentPark(25 * MPa), ManderSteel(420 * MPa, 630 * MPa)
    if flange_length > thickness:
        flange = Leg(flange_length, thickness, mesh)
        section = wall_section("T", web, flange, concrete=concrete, steel=steel, junction=ends)
    else:
        section = wall_section("rectangular", web, concrete=concrete, steel=steel)

    def up_to(drift: float) -> CyclicPush:
        return cyclic_push(section, HEIGHT, axial_load, cyclic_protocol((HEIGHT * DRIFTS[drift >= DRIFTS]).tolist()))

    return up_to((up_to(math.inf).drift_capacity or math.inf) + MARGIN + 1e-9)


def capacity_table(pushes: Mapping[str, CyclicPush]) -> pd.DataFrame:
    """By wall: its axial load ratio, peak force and drift capacity."""
    rows = {
        name: (
            push.axial_load / (push.section.concrete.fc * push.section.area),
            push.peak_force,
            push.drift_capacity or math.nan,
        )
        for name, push in pushes.items()
    }
    return si_table(["description"], ["axial_load_ratio_pct", "peak_force_tonf", "drift_capacity_pct"], rows)
