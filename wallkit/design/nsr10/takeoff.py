"""A designed wall's bar schedule, and its weight in the four classes of Benjumea et al. (2016)."""

import math
from collections.abc import Iterator

import pandas as pd

from wallkit.design.detailing import development_length
from wallkit.design.nsr10.sizing import BAR_SIZES, ROW_SPACING, WallDesign
from wallkit.sections import WallSection
from wallkit.text import Text
from wallkit.units import STEEL_DENSITY, mm

CLASSES = ("web_vertical", "web_horizontal", "boundary_vertical", "boundary_transverse")
LEAST_LAP, LEAST_HOOK = 300 * mm, 75 * mm
BAR, WIRE = Text("bar"), Text("mesh wire")

Piece = tuple[str, str, float, int, float]
"""Its class, its description, its diameter, how many, and the length of each."""


def bar_schedule(design: WallDesign, laps: bool = True) -> pd.DataFrame:
    """List a designed wall's steel, with a row for each kind of piece in each storey.

    Args:
        design: From `design_nsr10_wall`.
        laps: Let every vertical bar lap once in each storey but the top one.

    Example:
        >>> wall = TributaryWall(5, 3.0, 0.15, 25.0, wallkit.codes.nsr10.Site(0.25, 0.25, "C"))
        >>> design = design_nsr10_wall(wall, "DES")
        >>> round(bar_schedule(design)["mass_kg"].sum())
        502
    """
    rows = []
    for number, (section, kind) in enumerate(zip(design.sections, design.kinds, strict=True), 1):
        pieces = _pieces(section, kind, design.wall.storey_height, laps and number < len(design.kinds))
        for group, piece, diameter, count, length in pieces:
            mass = STEEL_DENSITY * math.pi * diameter**2 / 4 * count * length
            rows += [(number, group, piece, round(diameter / mm, 1), count, length, mass)] * (count > 0)
    return pd.DataFrame(rows, columns=["storey", "class", "piece", "diameter_mm", "count", "length_m", "mass_kg"])


def steel_masses(design: WallDesign, laps: bool = True) -> pd.Series:
    """Weigh a designed wall's steel, in kg: vertical and horizontal, in the web and in the boundary elements.

    Args:
        design, laps: As for `bar_schedule`.

    Example:
        >>> wall = TributaryWall(5, 3.0, 0.15, 25.0, wallkit.codes.nsr10.Site(0.25, 0.25, "C"))
        >>> design = design_nsr10_wall(wall, "DES")
        >>> round(steel_masses(design)["web_vertical"])
        58
    """
    return bar_schedule(design, laps).groupby("class")["mass_kg"].sum().reindex(CLASSES, fill_value=0.0)


def lap_length(diameter: float, fy: float, fc: float) -> float:
    """Class B: 1.3 development lengths, by NSR-10's C.12.2.2 and C.12.15.1."""
    return max(development_length(diameter, 1.3 * fy, fc), LEAST_LAP)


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
    length = upright(web.mesh.diameter, welded)
    yield "web_vertical", WIRE if welded else BAR, web.mesh.diameter, len(section.bars) - at_ends, length
    if layer := web.horizontal:
        length = web.length - 2 * cover + (0 if layer.steel else hooks(layer.diameter))
        yield "web_horizontal", WIRE if layer.steel else BAR, layer.diameter, 2 * levels(layer.spacing), length
    if bars is None:
        return
    yield "boundary_vertical", BAR, bars.diameter, at_ends, upright(bars.diameter, False)
    diameter = bars.hoops.diameter if bars.hoops else BAR_SIZES[3]
    across = web.thickness - 2 * cover + bars.diameter + diameter
    if bars.hoops is None:
        yield "boundary_transverse", Text("hook"), diameter, 2 * levels(ROW_SPACING), across + hooks(diameter)
        return
    group, sets = "web_horizontal" if kind == "tied" else "boundary_transverse", 2 * levels(bars.hoops.spacing)
    along = (bars.rows - 1) * bars.spacing + bars.diameter + diameter
    yield group, Text("hoop"), diameter, sets, 2 * (along + across) + hooks(diameter)
    yield group, Text("crosstie"), diameter, sets * (bars.rows - 2), across + hooks(diameter)
