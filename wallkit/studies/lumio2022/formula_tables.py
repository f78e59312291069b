"""The yield-displacement formulas and DS60's curvature demands, on our inputs or on the published ones."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import pandas as pd

from wallkit.codes import ds60_2011
from wallkit.errors import InputError
from wallkit.structures import (
    Building,
    Pushover,
    dynamic_yield_displacement,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)
from wallkit.studies._frames import si_table
from wallkit.studies.lumio2022.case import PUBLICATION, building
from wallkit.units import cm

FORMULAS = ("eq_4.2_cm", "eq_4.3_cm", "eq_2.13_cm")


@dataclass(frozen=True)
class YieldInputs:
    """What the formulas' tables need to know of a building.

    Attributes:
        building: The building itself.
        curvatures: The yield curvatures, in 1/m, by wall and sense.
        senses: Each wall's sense under the push.
        first_displacement: The roof displacement at which the first wall yields, in m; None if none does.
    """

    building: Building
    curvatures: Mapping[tuple[str, str], float]
    senses: Mapping[str, str]
    first_displacement: float | None

    def _keys(self, both_senses: bool) -> Iterable[tuple[str, str]]:
        return self.curvatures if both_senses else self.senses.items()


def yield_inputs(building: Building, tied: Pushover) -> YieldInputs:
    """The formulas' inputs, from the hinges and the result of a pushover of that building."""
    senses = {wall.name: wall.senses[tied.direction == "negative"] for wall in tied.system.walls}
    first = abs(tied.yields[0].roof_displacement) if tied.yields else None
    return YieldInputs(building, tied.system.yield_curvatures, senses, first)


def published_inputs() -> YieldInputs:
    """The yield curvatures of Table 4.1 and the least displacement of Table 4.5, here declared as inputs."""
    thesis = building()
    curvatures = thesis.wall_system("given").yield_curvatures
    senses = {wall.name: wall.senses[0] for wall in thesis.walls}
    return YieldInputs(thesis, curvatures, senses, PUBLICATION.table("4.5")["system_cm"].min() * cm)


def eta_table(inputs: YieldInputs) -> pd.DataFrame:
    """Table 4.10: yield curvature times wall length over the steel's yield strain (eq. 4.4)."""
    rows = {}
    for name, sense in inputs.senses.items():
        wall, phi = inputs.building.wall(name), inputs.curvatures[name, sense]
        rows[name] = phi, phi * wall.length / wall.section.steel.yield_strain
    return si_table(["wall"], ["yield_curvature_per_m", "eta"], rows)


def static_formula_table(inputs: YieldInputs) -> pd.DataFrame:
    """The formula columns of Table 4.11: yield displacements, with no dynamic amplification."""
    rows = {wall: _by_formulas(inputs, wall, sense) for wall, sense in inputs.senses.items()}
    return si_table(["wall"], FORMULAS, rows)


def dynamic_formula_table(
    inputs: YieldInputs, cases: Iterable[tuple[str, str, str]], amplification: float
) -> pd.DataFrame:
    """The formula columns of Table 4.12, for each case of record, wall and sense. `amplification` is eq. 2.13's ω."""
    rows = {case: _by_formulas(inputs, *case[1:], amplification) for case in cases}
    return si_table(["record", "wall", "sense"], FORMULAS, rows).drop(columns="eq_4.3_cm")


def curvature_demand_table(inputs: YieldInputs, roof_displacement: float, *, both_senses: bool = False) -> pd.DataFrame:
    """Table 4.13: DS60's eqs. 21-7a and 21-7b at that displacement, in m. All walls take the system's first yield."""
    first, height, rows = inputs.first_displacement, inputs.building.height, {}
    if first is None:
        raise InputError("No wall yields in this pushover, so eq. 21-7b has no yield displacement. Push further.")
    for wall, sense in inputs._keys(both_senses):
        simple = ds60_2011.curvature_demand(roof_displacement, height, inputs.building.wall(wall).length)
        rows[wall, sense] = first, simple, _demand(inputs, wall, sense, roof_displacement, first)
    return si_table(["wall", "sense"], ["yield_displacement_m", "eq_4.5_per_m", "eq_4.6_per_m"], rows)


def dynamic_curvature_demand_table(
    inputs: YieldInputs, roof_displacement: float, amplification: float, *, both_senses: bool = False
) -> pd.DataFrame:
    """Table 4.15: eq. 21-7b at that displacement, in m, with the stiffest wall's yield displacement by eq. 2.13."""
    least = min(inputs.curvatures.values())
    firsts = [dynamic_yield_displacement(least, inputs.building.height, factor) for factor in (1.0, amplification)]
    rows = {
        key: [_demand(inputs, *key, roof_displacement, first) for first in firsts] for key in inputs._keys(both_senses)
    }
    return si_table(["wall", "sense"], ["static_per_m", "dynamic_per_m"], rows)


def _by_formulas(inputs: YieldInputs, wall: str, sense: str, amplification: float = 1.0) -> list[float]:
    given = inputs.curvatures[wall, sense], inputs.building.height
    static = triangular_load_yield_displacement(*given), roof_load_yield_displacement(*given)
    return [*static, dynamic_yield_displacement(*given, amplification)]


def _demand(inputs: YieldInputs, wall: str, sense: str, roof_displacement: float, yield_displacement: float) -> float:
    height, hinge_length = inputs.building.height, inputs.building.wall(wall).hinge_lengths[0]
    at_yield = yield_displacement, inputs.curvatures[wall, sense]
    return ds60_2011.curvature_demand_with_yield(roof_displacement, height, hinge_length, *at_yield)
