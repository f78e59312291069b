"""The tests of Feng et al. (2021) that the thesis never saw, pooled with its own and labelled by series."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wallkit.errors import InputError
from wallkit.files.downloads import downloads
from wallkit.files.tables import read_table
from wallkit.files.text import PathLike
from wallkit.squat import SquatWall
from wallkit.studies.ulloa2013.databases import FENG_FILE, PUBLICATION, database, with_boundary_steel
from wallkit.units import MPa, kN, mm

COLUMNS = ("Hw", "Lw", "tw", "fc", "rv", "fyv", "rh", "fyh", "rL", "fyL", "N", "tf", "Hf", "Vu")
# Authors whose specimens share a height and a length count as one series, lest either give the other away.
SAME_SERIES = {"Sugano": "Ryo", "Wiradinata": "Saatcioglu", "Galletly": "Benjamin", "Cardenas": "Barda"}
# How far two copies of one test may differ, as a share. Some copies take a tonne as 10 kN and round 19 kN to a whole
# number, and some have another length. The height is no guide: it may be the clear height, or that of the load.
REPEAT_SLACK = {"length": 0.25, "thickness": 0.1, "fc": 0.03, "measured_shear": 0.07}
# The later rows print their steel ratios to this step.
STEEL_SLACK = 0.001


@dataclass(frozen=True)
class PooledTests:
    """The thesis's tests and Feng's others, each of them once.

    Attributes:
        seen: The thesis's walls, with their real end steel.
        unseen: The other walls, each named by its row in Feng's file.
        series: The test series of each of those walls, by its name. It is model-labelled.
        repeats: The wall that each repeated row is a copy of, by the row's name.
        wrong: The names of the rows that another database contradicts.
    """

    seen: tuple[SquatWall, ...]
    unseen: tuple[SquatWall, ...]
    series: dict[str, str]
    repeats: dict[str, str]
    wrong: tuple[str, ...]

    @property
    def walls(self) -> tuple[SquatWall, ...]:
        """The seen, and then the unseen."""
        return self.seen + self.unseen


def has_unseen_walls(path: PathLike) -> bool:
    """Whether that is Feng's file as published. The series go by its row numbers, so no other copy will do."""
    return downloads()[FENG_FILE].is_at(Path(path).expanduser())


def pooled_tests(path: PathLike) -> PooledTests:
    """Read Feng's Swall-shap.csv, and set aside the rows that are wrong or that repeat one of the thesis's tests."""
    if not has_unseen_walls(path):
        raise InputError("{path} is not Swall-shap.csv as published. Run: wallkit fetch theses", path=path)
    seen = with_boundary_steel(database(), path)
    authors = PUBLICATION.inputs("tests", "name")["tested_by"].to_dict()
    # Feng gives no end conditions, so a wall is a cantilever unless all its author's walls in the thesis are not.
    restrained = set(authors.values()) - {authors[wall.name] for wall in seen if not wall.double_curvature}
    rows = list(read_table(path, COLUMNS).values())
    unseen, repeats, wrong = [], {}, []
    for block in PUBLICATION.listing("feng_series").to_dict("records"):
        for number in range(int(block["first_row"]), int(block["last_row"]) + 1):
            wall = _wall(rows[number - 1], f"Feng {number}", block["series"] in restrained)
            if block["wrong"]:
                wrong.append(wall.name)
            elif copied := next((each for each in seen if _is_same_test(wall, each)), None):
                repeats[wall.name] = copied.name
            else:
                unseen.append(wall)
                authors[wall.name] = block["series"]
    series = {str(name): SAME_SERIES.get(author, author) for name, author in authors.items()}
    return PooledTests(tuple(seen), tuple(unseen), series, repeats, tuple(wrong))


def _wall(row: dict[str, Any], name: str, double_curvature: bool) -> SquatWall:
    along, across = row["tf"], row["Hf"]
    # These rows give a rectangular wall's end the other way round: its thickness, and then a tenth of the length.
    if along == row["tw"] and across <= row["Lw"] / 10:
        along, across = across, along
    return SquatWall(
        height=row["Hw"] * mm,
        length=row["Lw"] * mm,
        thickness=row["tw"] * mm,
        fc=row["fc"] * MPa,
        vertical_ratio=row["rv"],
        vertical_fy=row["fyv"] * MPa,
        horizontal_ratio=row["rh"],
        horizontal_fy=row["fyh"] * MPa,
        axial_load=row["N"] * kN,
        double_curvature=double_curvature,
        end_length=along * mm,
        end_width=across * mm,
        end_ratio=row["rL"],
        end_fy=row["fyL"] * MPa,
        name=name,
        measured_shear=row["Vu"] * kN,
    )


def _is_same_test(one: SquatWall, other: SquatWall) -> bool:
    steel = abs(one.vertical_ratio - other.vertical_ratio), abs(one.horizontal_ratio - other.horizontal_ratio)
    return max(steel) <= STEEL_SLACK and all(
        math.isclose(getattr(one, field), getattr(other, field), rel_tol=slack) for field, slack in REPEAT_SLACK.items()
    )
