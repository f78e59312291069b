"""The yield-displacement formulas and DS60's curvature demands, on our inputs or on the published ones."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import pandas as pd

from wallkit.codes import ds60_2011
from wallkit.errors import InputError
from wallkit.structures import (
    Building,
    BuildingWall,
    Pushover,
    dynamic_yield_displacement,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)
from wallkit.studies._frames import keyed_table
from wallkit.studies.lumio2022.case import PUBLICATION, building
from wallkit.units import cm


@dataclass(frozen=True)
class YieldInputs:
    """`curvatures` is by wall and sense; `senses` is each wall's under the push; `first_displacement` is the
    system's as its first wall yields, or None if none does."""

    building: Building
    curvatures: Mapping[tuple[str, str], float]
    senses: Mapping[str, str]
    first_displacement: float | None

    def _pushed(self) -> list[tuple[BuildingWall, float]]:
        """Each wall, with its yield curvature under the push."""
        return [(self.building.wall(wall), self.curvatures[wall, sense]) for wall, sense in self.senses.items()]


def yield_inputs(building: Building, tied: Pushover) -> YieldInputs:
    """From the hinges and the result of a pushover of that building."""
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
    rows = {wall.name: (phi, phi * wall.length / wall.section.steel.yield_strain) for wall, phi in inputs._pushed()}
    return keyed_table(["wall"], ["yield_curvature_per_m", "eta"], rows)


def static_formula_table(inputs: YieldInputs) -> pd.DataFrame:
    """The formula columns of Table 4.11, with no dynamic amplification."""
    formulas = triangular_load_yield_displacement, roof_load_yield_displacement, dynamic_yield_displacement
    rows = {
        wall.name: [formula(phi, inputs.building.height) / cm for formula in formulas] for wall, phi in inputs._pushed()
    }
    return keyed_table(["wall"], ["eq_4.2_cm", "eq_4.3_cm", "eq_2.13_cm"], rows)


def dynamic_formula_table(
    inputs: YieldInputs, cases: Iterable[tuple[str, str, str]], amplification: float
) -> pd.DataFrame:
    """The formula columns of Table 4.12, for each case of record, wall and sense."""
    height, rows = inputs.building.height, {}
    for record, wall, sense in cases:
        phi = inputs.curvatures[wall, sense]
        static, dynamic = (
            triangular_load_yield_displacement(phi, height),
            dynamic_yield_displacement(phi, height, amplification),
        )
        rows[record, wall, sense] = static / cm, dynamic / cm
    return keyed_table(["record", "wall", "sense"], ["eq_4.2_cm", "eq_2.13_cm"], rows)


def curvature_demand_table(inputs: YieldInputs, roof_displacement: float, *, both_senses: bool = False) -> pd.DataFrame:
    """Table 4.13: DS60's eqs. 21-7a and 21-7b, with the system's first yield as every wall's."""
    first = inputs.first_displacement
    if first is None:
        raise InputError("No wall yields in this pushover, so eq. 21-7b has no yield displacement. Push further.")
    rows = {}
    for name, sense in inputs.curvatures if both_senses else inputs.senses.items():
        simple = ds60_2011.curvature_demand(
            roof_displacement, inputs.building.height, inputs.building.wall(name).length
        )
        rows[name, sense] = first, simple, _demand(inputs, name, sense, roof_displacement, first)
    return keyed_table(["wall", "sense"], ["yield_displacement_m", "eq_4.5_per_m", "eq_4.6_per_m"], rows)


def dynamic_curvature_demand_table(
    inputs: YieldInputs, roof_displacement: float, amplification: float, *, both_senses: bool = False
) -> pd.DataFrame:
    """Table 4.15: eq. 21-7b with the stiffest wall's yield displacement by eq. 2.13, without and with amplification."""
    least = min(inputs.curvatures.values())
    firsts = [dynamic_yield_displacement(least, inputs.building.height, factor) for factor in (1.0, amplification)]
    rows = {
        (name, sense): [_demand(inputs, name, sense, roof_displacement, first) for first in firsts]
        for name, sense in (inputs.curvatures if both_senses else inputs.senses.items())
    }
    return keyed_table(["wall", "sense"], ["static_per_m", "dynamic_per_m"], rows)


def _demand(inputs: YieldInputs, wall: str, sense: str, roof_displacement: float, yield_displacement: float) -> float:
    hinge_length = inputs.building.wall(wall).hinge_lengths[0]
    return ds60_2011.curvature_demand_with_yield(
        roof_displacement,
        inputs.building.height,
        hinge_length,
        yield_displacement,
        inputs.curvatures[wall, sense],
    )
