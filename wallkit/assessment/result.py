"""What an assessment found, and its tables."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from wallkit.assessment.members.reviews import NOT_CHECKED, MemberReview
from wallkit.assessment.notes import NONLINEAR_ANALYSIS
from wallkit.design.checks import FAILS, INCOMPLETE, PASSES, Check, Checks
from wallkit.design.demands import WallDemands
from wallkit.design.review import CAVEATS
from wallkit.design.strains import StrainDemand
from wallkit.quantities.display import ShownAsTable
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.structures import Building, Pushover, SpectralResponse, TimeHistory
from wallkit.structures.building.layout import Simplification
from wallkit.text import Text, joined
from wallkit.units import tonf

VERDICT_COLUMNS = [
    *["verdict", "checks", "failed", "part", "governing_check", "demand_over_capacity"],
    *["where", "critical_section", "missing"],
]


@dataclass(frozen=True, repr=False)
class Assessment(ShownAsTable):
    """What `assess` found. It shows as a verdict for the building and for each wall.

    Attributes:
        building: The one assessed.
        roof_displacements: The design ones, in m, by `x` and `y`.
        responses: The spectral analysis along each axis.
        demands, checks: The factored forces and the code checks, by wall. On centre-lines there are only the
            checks, by pier or beam.
        strains: At DS60's curvature, by wall and then by sense.
        planar: The walls that resist each direction, as a plane building.
        pushovers, histories: By direction, and by `positive` or `negative` or the record's name.
        nonlinear_checks: What those reach, by wall. No verdict rests on them.
        omitted: The subject, the step and the reason of all that was left out.
        warnings, caveats: What the steps warned of, and what no verdict covers.
        members: For a building on centre-lines, each pier, leg and coupling beam at each storey, with its `checks`.
        simplifications: What was left out, simplified or assumed in reading and modelling it.
    """

    building: Building
    roof_displacements: dict[str, float]
    responses: list[SpectralResponse] = field(default_factory=list)
    demands: dict[str, WallDemands] = field(default_factory=dict)
    strains: dict[str, dict[str, StrainDemand]] = field(default_factory=dict)
    planar: dict[str, Building] = field(default_factory=dict)
    pushovers: dict[tuple[str, str], Pushover] = field(default_factory=dict)
    histories: dict[tuple[str, str], TimeHistory] = field(default_factory=dict)
    checks: dict[str, list[Check]] = field(default_factory=lambda: defaultdict(list))
    omitted: list[tuple[str, str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    nonlinear_checks: dict[str, list[Check]] = field(default_factory=lambda: defaultdict(list))
    caveats: list[str] = field(default_factory=lambda: list(CAVEATS))
    members: list[MemberReview] = field(default_factory=list)
    simplifications: list[Simplification] = field(default_factory=list)

    @property
    def verdict(self) -> str:
        """Of the whole: `FAILS` if anything does, `passes` if everything does, or else `incomplete`."""
        verdicts = self.to_frame()["verdict"]
        # A table of pier forces claims nothing of the whole building, as the caveats say.
        found = set(verdicts if self.responses or len(verdicts) == 1 else verdicts.iloc[1:])
        return FAILS if FAILS in found else PASSES if found == {PASSES} else INCOMPLETE

    @property
    def failures(self) -> list[tuple[str, Check]]:
        """Each code check that fails, with the name of its wall."""
        return [(name, check) for name, own in self.checks.items() for check in own if check.fails]

    def to_frame(self) -> pd.DataFrame:
        """A verdict for the building and for each wall, with the check that governs and the details that it lacks."""
        # A wall may be named as the nonlinear step is, but its name is no `Text`.
        partial = {each for each, _, _ in self.omitted if not (isinstance(each, Text) and each == NONLINEAR_ANALYSIS)}
        rows, critical = {}, defaultdict[str, dict[str, None]](dict)
        for member in self.members:
            if member.is_critical:
                critical[member.subject][self.building.storey_names[member.storey]] = None
        subjects = [*(wall.name for wall in self.building.walls), *(member.subject for member in self.members)]
        for name in [WHOLE_BUILDING, *dict.fromkeys(subjects)]:
            found = Checks(name, tuple(check for check in self.checks.get(name, []) if not check.trigger))
            if found.failures:
                verdict = FAILS
            elif not found.checks:
                verdict = NOT_CHECKED
            else:
                verdict = INCOMPLETE if partial & {name, WHOLE_BUILDING} else PASSES
            row: dict[str, object] = {"verdict": verdict, "checks": len(found.checks), "failed": len(found.failures)}
            rows[name] = row
            if worst := found.governing:
                row |= {"part": worst.part, "governing_check": worst.name, "demand_over_capacity": worst.usage}
            row["where"] = worst.where if worst else ""
            row["critical_section"] = (
                self.demands[name].critical_section if name in self.demands else ", ".join(critical[name])
            )
            row["missing"] = joined(
                "; ", dict.fromkeys(joined(": ", [c.part, c.missing]) for c in found.failures if c.missing)
            )
        return pd.DataFrame(rows.values(), pd.Index(list(rows), name="subject"), VERDICT_COLUMNS)

    def check_table(self) -> pd.DataFrame:
        """Every code check, the failures first."""
        return _failures_first(self.checks)[0]

    def strain_table(self) -> pd.DataFrame:
        """At DS60's curvature: for each wall and sense; or on centre-lines, for each end of a leg that may yield."""
        found = {(name, "", sense): each for name, own in self.strains.items() for sense, each in own.items()}
        for member in self.members:
            for end in member.leg.state.ends if member.leg else ():
                if member.leg and (demand := member.leg.strains.get(end.side)):
                    key = (
                        member.name,
                        self.building.storey_names[member.storey],
                        Text("end {end} in compression", end=end.letter),
                    )
                    # Of the legs that doors leave of one wall, the worst.
                    found[key] = max(found.get(key, demand), demand, key=lambda each: each.state.concrete_strain)
        columns = ["axial_load_tonf", "curvature_per_m", "concrete_strain", "steel_strain", "neutral_axis_m"]
        rows = [
            each.to_frame().assign(axial_load_tonf=each.axial_load / tonf, past_the_end=each.past_the_end)
            for each in found.values()
        ]
        table = pd.concat(rows) if rows else pd.DataFrame(columns=[*columns, "past_the_end"])
        return table.set_axis(pd.MultiIndex.from_tuples(list(found), names=["wall", "storey", "sense"]))

    def nonlinear_table(self) -> pd.DataFrame:
        """What the pushovers and the records reach, against each wall's capacity. These are not code checks."""
        table, checks = _failures_first(self.nonlinear_checks)
        outcomes = [Text("exceeded") if check.exceeded else Text("within") for check in checks]
        return table[["demand", "capacity", "unit"]].assign(outcome=outcomes)

    def _summary(self) -> str:
        counts = {"name": self.building.name, "failed": len(self.failures), "omitted": len(self.omitted)}
        summary = Text("{name}: {failed} checks fail, and {omitted} steps were left out", **counts)
        return joined("\n", [summary, *self.caveats])


def _failures_first(checks: Mapping[str, list[Check]]) -> tuple[pd.DataFrame, list[Check]]:
    """A table, and the check in each of its rows."""
    frames = {name: Checks(name, tuple(own)).to_frame() for name, own in checks.items() if own}
    table = pd.concat(frames or {"": Checks("", ()).to_frame()}, names=["subject"])
    rows = [check for own in checks.values() for check in own]
    order = sorted(range(len(rows)), key=lambda row: not rows[row].fails)
    return table.iloc[order], [rows[row] for row in order]
