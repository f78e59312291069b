"""A designed wall's bar schedule, and its weight in the four classes of Benjumea et al. (2016)."""

import math
from collections.abc import Iterator

import pandas as pd

from wallkit.codes.aci318_2019 import root_strength
from wallkit.design.nsr10.sizing import BAR_SIZES, ROW_SPACING, WallDesign
from wallkit.sections import WallSection
from wallkit.units import STEEL_DENSITY, mm

CLASSES = ("web_vertical", "web_horizontal", "boundary_vertical", "boundary_transverse")
LEAST_LAP, LEAST_HOOK = 300 * mm, 75 * mm

Piece = tuple[str, str, float, int, float]
"""Its class, its description, its diameter, how many, and the length of each."""


def bar_schedule(design: WallDesign, laps: bool = True) -> pd.DataFrame:
    """A row for each kind of piece in each storey. Every vertical bar laps once a storey, but for the top one."""
    rows = []
    for number, (section, kind) in enumerate(zip(design.sections, design.kinds, strict=True), 1):
        for group, piece, diameter, count, length in _pieces(
            section, kind, design.wall.storey_height, laps and number < len(design.kinds)
        ):
            mass = STEEL_DENSITY * math.pi * diameter**2 / 4 * count * length
            rows += [(number, group, piece, round(diameter / mm, 1), count, length, mass)] * (count > 0)
    return pd.DataFrame(rows, columns=["storey", "class", "piece", "diameter_mm", "count", "length_m", "mass_kg"])


def steel_masses(design: WallDesign, laps: bool = True) -> pd.Series:
    """In kg, by class."""
    return bar_schedule(design, laps).groupby("class")["mass_kg"].sum().reindex(CLASSES, fill_value=0.0)


def lap_length(diameter: float, fy: float, fc: float) -> float:
    """Class B: 1.3 development lengths, by NSR-10's C.12.2.2 and C.12.15.1."""
    return max(1.3 * fy * diameter / ((2.1 if diameter < 20 * mm else 1.7) * root_strength(fc)), LEAST_LAP)


def _pieces(section: WallSection, kind: str, height: float, laps: bool) -> Iterator[Piece]:
    web, bars, cover = section.web, section.web.boundary, section.cover

    def upright(diameter: float, welded: bool) -> float:
        return height + laps * (LEAST_LAP if welded else lap_length(diameter, section.steel.fy, section.concrete.fc))

    def hooks(diameter: float) -> float:
        return 2 * max(6 * diameter, LEAST_HOOK)

    def levels(spacing: float) -> int:
        return math.ceil(height / spacing - 1e-9)

    at_ends = 2 * bars.bars if bars and kind != "tied" else 0
    welded = web.mesh.steel is not None
    yield (
        "web_vertical",
        "mesh wire" if welded else "bar",
        web.mesh.diameter,
        len(section.bars) - at_ends,
        upright(web.mesh.diameter, welded),
    )
    if layer := web.horizontal:
        length = web.length - 2 * cover + (0 if layer.steel else hooks(layer.diameter))
        yield "web_horizontal", "mesh wire" if layer.steel else "bar", layer.diameter, 2 * levels(layer.spacing), length
    if bars is None:
        return
    yield "boundary_vertical", "bar", bars.diameter, at_ends, upright(bars.diameter, False)
    diameter = bars.hoops.diameter if bars.hoops else BAR_SIZES[3]
    across = web.thickness - 2 * cover + bars.diameter + diameter
    if bars.hoops is None:
        yield "boundary_transverse", "hook", diameter, 2 * levels(ROW_SPACING), across + hooks(diameter)
        return
    group, sets = "web_horizontal" if kind == "tied" else "boundary_transverse", 2 * levels(bars.hoops.spacing)
    along = (bars.rows - 1) * bars.spacing + bars.diameter + diameter
    yield group, "hoop", diameter, sets, 2 * (along + across) + hooks(diameter)
    yield group, "crosstie", diameter, sets * (bars.rows - 2), across + hooks(diameter)
