"""The slender walls of ACI 445B's database, and seven of them with their loops, as sections that can be pushed."""

import csv
import math
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from wallkit.errors import InputError, ValidityWarning
from wallkit.files.bundled import DATA
from wallkit.files.downloads import downloaded
from wallkit.materials import Concrete, KentPark, Mander, ManderSteel, SaatciogluRazvi
from wallkit.sections import HoopRatio, Section, layered_section
from wallkit.sections.layered import Flange, bars_across
from wallkit.structures import Loops
from wallkit.units import MPa, kN, mm

DATABASE = "ACI_445B_Shear_Wall_Database.csv"
# Those that have loops, and two whose shear was looked at while the model was being written.
CALIBRATION_SERIES = ("Dazio", "Hube", "Liu", "Oesterle", "Pilakoutas", "Thomsen", "Tran", "Zhou")
SAME_SERIES = {"Alarcon": "Hube"}
# The first two were repaired. The others failed in shear or by sliding, although the table marks no shear damage.
LEFT_OUT = {
    ("Oesterle", "B5R"),
    ("Oesterle", "B9R"),
    ("Ghorbani", "A2C"),
    ("Teng", "J5"),
    ("Teng", "J6"),
    ("Teng", "J7"),
}
FOOTING_FIRST = ("Thomsen", "Johnson")

# What is assumed where the table is blank.
HOOP_RATIO, TIE_DIAMETERS, TENSILE_OVER_YIELD, ULTIMATE_STRAIN = 0.01, 6.0, 1.35, 0.09
# From a bar's surface to the hoop's centre-line.
HOOP_RADIUS = 3 * mm

Row = Mapping[str, str]


@dataclass(frozen=True)
class Specimen:
    """A tested wall.

    Attributes:
        series, name: The first author of its tests, and its label there.
        section, height, axial_load: As `cyclic_push` takes them.
        cyclic: False for a single push.
        peak_force: As measured, in N.
        drift_capacity: As the table reports it, if it does.
        loops: Its measured loops, for the seven that have them.
    """

    series: str
    name: str
    section: Section
    height: float
    axial_load: float
    cyclic: bool
    peak_force: float
    drift_capacity: float | None
    loops: Loops | None = None

    @property
    def label(self) -> str:
        return f"{self.series} {self.name}"

    @property
    def calibrates(self) -> bool:
        """Whether its series was used to fit the model's constants."""
        return self.series in CALIBRATION_SERIES


def has_tests() -> bool:
    """Whether `wallkit fetch laboratory` has been run."""
    return all(downloaded(file) for file in (DATABASE, *(test["file"] for test in _own_table("loops"))))


def slender_walls() -> list[Specimen]:
    """Every wall with its bars and outline, one load at twice its length or higher, and no damage in shear."""
    return [_specimen(row) for row in _rows() if _is_usable(row)]


def walls_with_loops() -> list[Specimen]:
    """The seven whose loops are public, with their cores as `data/laboratory/loops.csv` has them."""
    rows = {(_author(row), row["name"]): row for row in _rows()}
    return [_specimen(rows[test["author"], test["specimen"]], test) for test in _own_table("loops")]


def _own_table(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((DATA / "laboratory" / f"{name}.csv").read_text(encoding="utf-8").splitlines()))


def _fetched(file: str) -> Path:
    if (path := downloaded(file)) is None:
        raise InputError("{file} has not been downloaded. Run: wallkit fetch laboratory", file=file)
    return path


def _rows() -> list[dict[str, str]]:
    # Its checksum vouches for its form, so it needs none of the care that a user's table gets.
    with _fetched(DATABASE).open(encoding="utf-8", errors="replace", newline="") as file:
        rows = list(csv.DictReader(file))[2:]
    columns = _own_table("columns")
    return [{each["key"]: row[each["heading"]] for each in columns} for row in rows]


def _loops(test: Row) -> Loops:
    table = np.loadtxt(_fetched(test["file"]))
    spans = [map(int, span.split("-")) for span in test["faulty_lines"].split()]
    table = np.delete(table, [line - 1 for first, last in spans for line in range(first, last + 1)], axis=0)
    return Loops(table[:, int(test["displacement_column"]) - 1] * mm, table[:, int(test["force_column"]) - 1] * kN)


def _author(row: Row) -> str:
    return re.split(r"[ -]", row["author"])[0]


def _numbers(cell: str | None) -> list[float]:
    """A blank item is zero."""
    return [float(item.strip() or 0) for item in re.split("[,;]", cell or "")]


def _number(row: Row, column: str) -> float:
    return _numbers(row[column])[0]


def _is_usable(row: Row) -> bool:
    return (
        bool(row["bars"])
        and row["loading_points"] == "1"
        and row["shape"] in ("R", "T", "I")
        and row["shear_damage"] != "Y"
        and (_author(row), row["name"]) not in LEFT_OUT
        and _number(row, "height") >= 2 * _number(row, "length")
    )


def _specimen(row: Row, test: Row | None = None) -> Specimen:
    author, height = _author(row), _number(row, "height") * mm
    # Some of the concretes are stronger than their laws were fitted to, which the manual says once.
    with warnings.catch_warnings(action="ignore", category=ValidityWarning):
        section = _section(row, test)
    return Specimen(
        SAME_SERIES.get(author, author),
        row["name"].removeprefix(f"{author}_"),
        section,
        height,
        _number(row, "axial_load"),
        row["protocol"] == "C",
        _number(row, "peak_force"),
        _number(row, "capacity") * mm / height or None,
        _loops(test) if test else None,
    )


def _steel(fy: float, fu: float, ultimate: float) -> ManderSteel:
    ultimate = ultimate or ULTIMATE_STRAIN
    strengths = fy * MPa, (fu or TENSILE_OVER_YIELD * fy) * MPa
    return ManderSteel(*strengths, ultimate_strain=ultimate, hardening_strain=min(0.01, ultimate / 2))


def _section(row: Row, test: Row | None) -> Section:
    length, thickness = _number(row, "length") * mm, _number(row, "thickness") * mm
    depths, areas = np.reshape(_numbers(row["bars"]), (-1, 2)).T * [[mm], [mm**2]]
    columns = "fy", "fu"
    properties = [np.resize(_numbers(row[each]), len(depths)) for each in (*columns, "ultimate_strain")]
    steels = [_steel(*each) for each in np.transpose(properties).tolist()]
    shape = row["shape"]
    flange = (_number(row, "flange_depth") * mm, _number(row, "flange_width") * mm)
    flanges = (flange if shape != "R" else None, flange if shape == "I" else None)
    # Each end as seen from its own face. A T has its hoops, and its thin end, at the bottom.
    order = np.argsort(depths, kind="stable")
    ends = (depths[order], areas[order]), (length - depths[order[::-1]], areas[order[::-1]])
    hoops, spacings = zip(
        *(_end(row, *end, thickness, each, test) for end, each in zip(ends, flanges, strict=True)), strict=True
    )
    fc = _numbers(row["fc"])[_author(row) in FOOTING_FIRST] * MPa

    def laid_out(confined_law: type[Concrete]) -> Section:
        return layered_section(
            *(length, thickness, list(zip(depths.tolist(), areas.tolist(), steels, strict=True))),
            *(KentPark(fc), steels[0]),
            hoops=(None if shape == "T" else hoops[0], hoops[1]),
            flanges=flanges,
            horizontal_ratio=_number(row, "horizontal_ratio"),
            horizontal_fy=_number(row, "horizontal_fy") * MPa or None,
            tie_spacing=None if any(hoops) or not row["tie_diameters"] else spacings[1],
            confined_law=confined_law,
        )

    try:
        return laid_out(SaatciogluRazvi)
    except InputError:  # Strong hoops in a small amount are outside that law's range.
        return laid_out(Mander)


def _end(
    row: Row, depths: np.ndarray, areas: np.ndarray, thickness: float, flange: Flange, test: Row | None
) -> tuple[HoopRatio | None, float]:
    """Its hoops, and the spacing of whatever holds its bars."""
    width = flange[1] if flange else thickness
    diameter = math.sqrt(4 * areas[0] / bars_across(width, thickness) / math.pi)
    spacing = max((_number(row, "tie_diameters") or TIE_DIAMETERS) * diameter, 20 * mm)
    ratio = row["hoop_ratio"]
    if not _number(row, "confined_height") or (ratio and not float(ratio)):
        return None, spacing
    cover = min(max(depths[0] - diameter / 2 - HOOP_RADIUS, HOOP_RADIUS), width / 5)
    if test:
        core, cover, spacing = (float(test[f"{key}_mm"]) * mm for key in ("core_length", "cover", "hoop_spacing"))
    elif flange:
        core = flange[0] - 2 * cover
    else:
        # The core ends where the bars become much further apart, or much smaller.
        gaps = [after - before for before, after in pairwise(depths)]
        last = next(at for at in range(1, len(gaps)) if gaps[at] > 1.3 * gaps[0] or areas[at + 1] < 0.6 * areas[at])
        core = depths[last] + diameter / 2 + HOOP_RADIUS - cover
    fy = _number(row, "hoop_fy") * MPa or None
    return HoopRatio(float(ratio or HOOP_RATIO), spacing, core, cover, fy), spacing
