"""A wall's predicted strength: each model's shear, capped by flexure, and its ratio to the test's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_choice, warn_validity
from wallkit.materials import Concrete, ElastoplasticSteel
from wallkit.sections import Bar, Rectangle, Section
from wallkit.sections.strength import StrengthSolver
from wallkit.squat.angles import kassem_angle
from wallkit.squat.formulas import FORMULAS
from wallkit.squat.panel import PANEL_MODELS, WEAKENED_BY_LOAD, is_weakened_by_load, panel_curve
from wallkit.squat.wall import SquatWall
from wallkit.text import Text
from wallkit.units import MPa, kN, mm

MODELS = (*PANEL_MODELS, *FORMULAS)
SMALLEST_BAR = math.pi * (2.001 * mm) ** 2 / 4


@dataclass(frozen=True)
class UnsoftenedConcrete(Concrete):
    """The panel's parabola with no softening, as in Ulloa (2013), section 3.1."""

    def _softening_corners(self) -> list[float]:
        return [2 * self.peak_strain]

    def _compression(self, strain: Floats) -> Floats:
        return self.fc * np.maximum(1 - (strain / self.peak_strain - 1) ** 2, 0)


def flexural_shear(wall: SquatWall) -> float:
    """The shear in N at which a wall's base reaches a concrete strain of 0.003, with elastoplastic bars.

    Args:
        wall: A wall whose end steel is known.

    Example:
        >>> web = 0.004, 420 * MPa, 0.004, 420 * MPa
        >>> round(flexural_shear(SquatWall(2.0, 4.0, 0.2, 30 * MPa, *web, end_ratio=0.02, end_fy=420 * MPa)) / kN)
        2239
    """
    if wall.end_ratio is None:
        raise InputError(
            "{wall} has no end steel, so its flexural strength is unknown. Give its end_ratio.", wall=wall.name
        )
    along, across = wall.end
    parts = [
        (0.0, along, across, wall.end_ratio, wall.end_fy, 2),
        (along, wall.length - 2 * along, wall.thickness, wall.vertical_ratio, wall.vertical_fy, 16),
        (wall.length - along, along, across, wall.end_ratio, wall.end_fy, 2),
    ]
    bars = [bar for part in parts for bar in _spread_bars(*part)]
    if not bars:
        raise InputError("{wall} has no vertical steel at all. Give it some, in its ends or its web.", wall=wall.name)
    rectangles = [Rectangle(-width / 2, start, width, depth) for start, depth, width, *_ in parts]
    section = Section(rectangles, bars, UnsoftenedConcrete(wall.fc), ElastoplasticSteel(420 * MPa))
    strength = StrengthSolver(section, "top_in_compression", concrete=section.concrete).nominal(wall.axial_load)
    return strength.moment / wall.lever if strength else 0.0


def _spread_bars(start: float, depth: float, width: float, ratio: float, fy: float, rows: int) -> list[Bar]:
    """A grid of equal bars, each of a size that a section accepts and that fits its cell."""
    if (area := ratio * depth * width) < SMALLEST_BAR:
        return []
    largest = math.pi * min(width, 0.1) ** 2 / 4
    rows = max(min(rows, int(area / SMALLEST_BAR)), math.ceil(area / largest))
    curtains = math.ceil(area / rows / (math.pi * (depth / rows) ** 2 / 4))
    diameter, steel = math.sqrt(4 * area / (rows * curtains * math.pi)), ElastoplasticSteel(fy)
    return [
        Bar(width * ((curtain + 0.5) / curtains - 0.5), start + depth * (row + 0.5) / rows, diameter, steel)
        for row in range(rows)
        for curtain in range(curtains)
    ]


def predict(walls: Sequence[SquatWall], models: Sequence[str] = MODELS, *, warn: bool = True) -> pd.DataFrame:
    """Predict walls' strengths by each model: the shear strength, capped by flexure where the end steel is known.

    Args:
        walls: The walls.
        models: Names from `MODELS`; all of them by default.
        warn: Whether to warn of walls outside the panel models' calibration, and of those that their load weakens.

    Returns:
        A row for each model and wall, with `shear_kn`, `flexure_kn` and the lesser, `strength_kn`. `mode` is `shear`,
        `flexure`, or why the model gives nothing. `ratio` is the strength over the measured shear.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> predict([wall], ["aci_318_08", "barda_1977"])["strength_kn"].round().tolist()
        [2439.0, 3038.0]
    """
    for model in models:
        require_choice("model", model, MODELS)
    outside = [wall.name for wall in walls if wall.outside_calibration]
    if warn and outside and set(models) & set(PANEL_MODELS):
        warn_validity(
            "{count} of {total} walls are outside the panel models' calibration, such as {wall}. "
            "Each wall's outside_calibration says how.",
            count=len(outside),
            total=len(walls),
            wall=outside[0],
        )
    if warn and "fixed_at_cracking" in models and (weakened := list(filter(is_weakened_by_load, walls))):
        warn_validity(
            "By fixed_at_cracking, {count} of {total} walls are weaker than they would be under less axial load, "
            "such as {wall}. {why}",
            count=len(weakened),
            total=len(walls),
            wall=weakened[0].name,
            why=WEAKENED_BY_LOAD,
        )
    caps = [math.inf if wall.end_ratio is None else flexural_shear(wall) for wall in walls]
    rows = []
    mode: str
    for model in models:
        for wall, cap in zip(walls, caps, strict=True):
            if (shear := _shear_strength(wall, model)) is None:
                shear, mode = math.nan, Text("out of range") if model == "kassem" else Text("needs end steel")
            else:
                mode = "flexure" if cap < shear else "shear"
            strength = cap if mode == "flexure" else shear
            ratio = strength / (wall.measured_shear or math.nan)
            rows.append((model, wall.name, shear / kN, cap / kN, strength / kN, mode, ratio))
    columns = ["model", "wall", "shear_kn", "flexure_kn", "strength_kn", "mode", "ratio"]
    return pd.DataFrame(rows, columns=columns).set_index(["model", "wall"])


def _shear_strength(wall: SquatWall, model: str) -> float | None:
    if model in FORMULAS:
        return FORMULAS[model](wall)
    if model == "kassem" and kassem_angle(wall) is None:
        return None
    return panel_curve(wall, model, warn=False).peak_shear


def ratio_statistics(predictions: pd.DataFrame) -> pd.DataFrame:
    """The mean, standard deviation and count of each model's ratios: for all its walls, and by predicted mode.

    Args:
        predictions: A table from `predict`.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa, measured_shear=2000 * kN)
        >>> print(ratio_statistics(predict([wall], ["aci_318_08"])).loc[("aci_318_08", "all"), "mean"].round(2))
        1.22
    """
    rows = {}
    for model, walls in predictions.groupby("model", sort=False):
        for mode in ("all", "shear", "flexure"):
            ratios = (walls if mode == "all" else walls[walls["mode"] == mode])["ratio"].dropna()
            rows[model, mode] = ratios.mean(), ratios.std(), len(ratios)
    index = pd.MultiIndex.from_arrays(list(zip(*rows, strict=True)) or [[], []], names=["model", "failures"])
    return pd.DataFrame(list(rows.values()), index, ["mean", "deviation", "walls"])
