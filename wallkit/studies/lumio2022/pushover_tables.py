"""The system against its isolated walls, in magnitudes. A wall that does not yield is NaN."""

from collections.abc import Mapping
from functools import partial
from math import nan

import numpy as np
import pandas as pd

from wallkit.structures import Pushover, WallSystem, pushover
from wallkit.structures.hinged.system import DIRECTIONS
from wallkit.studies._frames import keyed_table, si_table
from wallkit.units import percent


def yield_pushovers(system: WallSystem) -> tuple[dict[str, Pushover], dict[str, dict[str, Pushover]]]:
    """The walls pushed until they yield, by direction: together, and each alone. Table 4.9 takes both."""
    push = partial(pushover, stop_at_yield=True)
    tied = {way: push(system, direction=way) for way in DIRECTIONS}
    return tied, {way: {name: push(system.isolate(name), direction=way) for name in system.names} for way in DIRECTIONS}


def yield_force_table(tied: Pushover, isolated: Mapping[str, Pushover]) -> pd.DataFrame:
    """Table 4.4: base shear over the system's weight, and roof drift, as each wall yields."""
    scales = np.array([[tied.system.weight], [tied.system.height]]) * percent
    rows = {wall: (_at_yield(wall, tied, isolated[wall]) / scales).ravel() for wall in tied.system.names}
    columns = ["system_shear_pct", "isolated_shear_pct", "system_drift_pct", "isolated_drift_pct"]
    return keyed_table(["wall"], columns, rows)


def yield_displacement_table(tied: Pushover, isolated: Mapping[str, Pushover]) -> pd.DataFrame:
    """Table 4.5: the roof displacement at which each wall yields, in the system and alone."""
    rows = {wall: _at_yield(wall, tied, isolated[wall])[1] for wall in tied.system.names}
    return si_table(["wall"], ["system_cm", "isolated_cm"], rows)


def lowest_shear_table(tied: Pushover) -> pd.DataFrame:
    """Section 4.2.1: how far each wall's base shear falls once it has yielded, over the system's weight."""
    rows = {}
    sign = np.sign(tied.roof_displacement[-1])
    for wall in tied.system.names:
        after = (sign * tied.base_shear(wall))[np.abs(tied.roof_displacement) >= _at_yield(wall, tied)[1]]
        rows[wall] = [after.min() / tied.system.weight if len(after) else nan]
    return si_table(["wall"], ["lowest_shear_after_yield_pct"], rows)


def _at_yield(wall: str, *pushes: Pushover) -> np.ndarray:
    """A row of base shears and a row of roof displacements."""
    events = [push.first_yield(wall) for push in pushes]
    return np.abs([(event.base_shear, event.roof_displacement) if event else (nan, nan) for event in events]).T
