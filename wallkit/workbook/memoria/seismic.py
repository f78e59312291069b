"""The summary that NCh433 asks of a seismic analysis."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from wallkit.assessment import Assessment
from wallkit.codes import nch433_ds61 as nch433
from wallkit.design.checks import Kind
from wallkit.errors import WallkitError
from wallkit.quantities import amount
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.structures import Building, RigidFloorModel, SpectralResponse
from wallkit.structures.analyses.spectral import modification_factors
from wallkit.structures.building.plan import AXES
from wallkit.structures.building.weights import weigh
from wallkit.text import Text, joined
from wallkit.workbook.memoria.tables import RATIO, Column, Finding, Table, declared, numbers

FIRST_MODES, MASS_NEEDED = 6, 0.9


def seismic_tables(assessment: Assessment, findings: Sequence[Finding]) -> list[Table]:
    if not (responses := assessment.responses):
        return []
    return [_weights(assessment.building), _modes(responses[0].model), _directions(assessment), _limits(findings)]


def _weights(building: Building) -> Table:
    if building.layout:
        dead, live, *_ = weigh(building.layout)
    else:
        loads = [building.gravity(wall.name) for wall in building.walls]
        dead, live = sum(each.dead for each in loads), sum(each.live for each in loads)
    names = Text("Dead load D"), Text("Live load L"), Text("Seismic weight P")
    note = "" if building.layout else Text("The dead and live loads are those at the walls' bases.")
    return Table(
        Text("Weights"), [numbers(name, "tonf", 0) for name in names], [(dead, live, sum(building.floor_weights))], note
    )


def _modes(model: RigidFloorModel) -> Table:
    """The first, those with most mass, and those that bring the sum to 90%."""
    sums = model.mass_shares.cumsum(axis=0)
    enough = [int(np.argmax(sums[:, axis] >= MASS_NEEDED)) for axis in range(2)]
    shown = sorted({*range(min(FIRST_MODES, len(sums))), *map(model.dominant_mode, AXES), *enough})
    rows = [(mode + 1, model.periods[mode], *model.mass_shares[mode], *sums[mode, :2]) for mode in shown]
    names = Text("Mass in x"), Text("Mass in y"), Text("Mass turning"), Text("Sum in x"), Text("Sum in y")
    note = Text(
        "All {count} modes are combined by CQC, and reach {x:.0%} of the mass in x and {y:.0%} in y. The sum reaches "
        "90% at mode {first} in x, and at mode {second} in y. Accidental torsion is added as static torques (6.3.4 b).",
        count=len(sums),
        x=sums[-1, 0],
        y=sums[-1, 1],
        first=enough[0] + 1,
        second=enough[1] + 1,
    )
    return Table(
        Text("Modes"),
        [numbers(Text("Mode")), declared("period_s", 3), *(numbers(name, "pct", 1) for name in names)],
        rows,
        note,
    )


def _directions(assessment: Assessment) -> Table:
    headings = [
        (Text("Period with most mass"), "T*", "6.3.5.3"),
        (Text("Reduction factor"), "R* = 1 + T* / (0.1 T_0 + T* / R_0)", "6.3.5.3"),
        (Text("Elastic base shear"), "Q_e", "6.3.6.2"),
        (Text("Reduced base shear"), "Q_e / R*", "6.3.5.1"),
        (Text("Least base shear"), "Q_min = I S A_0 P / (6 g)", "6.3.7.1"),
        (Text("Largest base shear"), "Q_max = I C_max P", "6.3.7.2"),
        (Text("Effective reduction factor"), "R** = Q_e / Q_0", "6.3.7"),
        (Text("Design base shear"), "Q_0", "6.3.7"),
        (Text("Share of the seismic weight"), "Q_0 / P", ""),
        (Text("Design base moment"), "M_0", ""),
        (Text("Cracked period"), "T_ag", "5.9.5"),
        (Text("Design roof displacement"), "δ_u = 1.3 S_de(T_ag)", "5.9.5"),
    ]
    values = (_direction(each, assessment.roof_displacements.get(each.direction)) for each in assessment.responses)
    rows = [(*heading, *own) for heading, *own in zip(headings, *values, strict=True)]
    columns = [Column(""), Column("", look="formula"), declared("clause")]
    columns += [numbers(Text("Along {axis}", axis=each.direction)) for each in assessment.responses]
    note = Text(
        "T_ag is 1.5 times the T* of the gross sections, or the T* with the cracking factors if that is longer."
    )
    return Table(Text("Each direction"), columns, rows, note)


def _direction(response: SpectralResponse, roof: float | None) -> list[object]:
    building, site, elastic = response.model.building, response.site, response.elastic_base_shear
    weight, own_roof = sum(building.floor_weights), None
    with suppress(WallkitError):  # The steps left out say why there is none.
        own_roof = response.design_roof_displacement
    shown: object = None if roof is None else amount(roof, "cm")
    if roof != own_roof:
        shown = Text(
            "{given}, as given (DS61: {own})", given=shown or "–", own=amount(own_roof, "cm") if own_roof else "–"
        )
    limits = (
        nch433.minimum_base_shear(weight, site),
        nch433.maximum_base_shear(weight, site, modification_factors(building)[0]),
    )
    return [
        amount(response.period, "s"),
        response.reduction,
        *(amount(each, "tonf") for each in (elastic, elastic / response.reduction, *limits)),
        elastic / response.base_shear,
        amount(response.base_shear, "tonf"),
        amount(response.base_shear / weight, "pct"),
        amount(float(response.storey_moments[0]), "tonf_m"),
        amount(response.model.cracked_period(response.direction), "s"),
        shown,
    ]


def _limits(findings: Sequence[Finding]) -> Table:
    own = sorted(
        (each for each in findings if each.subject == WHOLE_BUILDING),
        key=lambda each: (each.check.kind != Kind.DRIFT, each.check.clause, each.check.part),
    )
    rows = [
        (joined(", ", [check.name, check.part]), check.clause, check.where, *each.amounts, check.usage, check.verdict)
        for each in own
        for check in [each.check]
    ]
    columns = [
        declared("check"),
        declared("clause"),
        declared("where"),
        declared("demand"),
        declared("capacity"),
        RATIO,
    ]
    return Table(Text("Drifts, and the shear on all the walls"), [*columns, declared("verdict")], rows)
