"""The second step: as many of a wall's code checks as can be made."""

from typing import NamedTuple

from wallkit.assessment.notes import Notes
from wallkit.design.checks import Check
from wallkit.design.demands import WallDemands
from wallkit.design.review import review_wall
from wallkit.design.strains import StrainDemand
from wallkit.design.wall_checks import axial_checks, biaxial_check, ds60_strains, strain_checks
from wallkit.sections import Section
from wallkit.text import Text

STEP = Text("code checks")


class CheckedWall(NamedTuple):
    checks: list[Check]
    strains: dict[str, StrainDemand] | None
    notes: Notes


def check_wall(name: str, section: Section, demands: WallDemands | None) -> CheckedWall:
    if demands is None:
        return CheckedWall([], None, Notes([(name, STEP, Text("It has no forces."))]))
    notes = Notes()
    with notes.attempt(name, STEP):
        review = review_wall(section, demands)
        notes.omitted.extend((name, STEP, doubt) for doubt in review.doubts)
        return CheckedWall(list(review.checks), review.strains, notes)
    # As for a wall drawn as rectangles, whose strength is known though its detailing is not.
    checks, strains = [], None
    with notes.attempt(name, Text("strength and strain")):
        checks = [*axial_checks(section, demands), biaxial_check(section, demands)]
        strains = ds60_strains(section, demands)
        checks += strain_checks(section, strains, demands)
    return CheckedWall(checks, strains, notes)
