"""Ways to read what the thesis does not print, each set against three of its figures."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from wallkit.studies._frames import si_table
from wallkit.studies.escobar2008.facade import (
    FIRST_HINGE,
    Facade,
    calibrate,
    published_displacement,
    published_point,
    shear_at_published_point,
)
from wallkit.text import Text, joined

FIT = 0.1


def fitted_readings() -> dict[str, Facade]:
    """The published facade under five readings. The first is the notebook's, and the rest are fitted to the shear."""
    roof = calibrate("roof")

    def excess_shear(factor: float) -> float:
        return shear_at_published_point(replace(roof, wall_stiffness_factor=factor)) - published_point()[0]

    return {
        Text("roof load"): roof,
        Text("roof load, longer walls"): calibrate("roof", "gross", "shear"),
        Text("roof load, stiffer walls"): replace(roof, wall_stiffness_factor=brentq(excess_shear, 1, 10, xtol=1e-6)),
        Text("uniform load"): calibrate(),
        Text("uniform load, softer beams"): calibrate("uniform", "tests"),
    }


def readings_table(facades: Mapping[str, Facade]) -> pd.DataFrame:
    """Point C, the first hinge on fixed bases and the performance point's shear, and which are over 10% out."""
    layouts = "rhomboidal", "diagonal"
    printed = [published_displacement(f"first beam at C, {layout}") for layout in layouts]  # not shown
    printed += [published_displacement(FIRST_HINGE), published_point()[0]]
    names = Text("point C"), Text("point C"), Text("first hinge"), Text("shear")

    def first(facade: Facade, layout: str, state: str) -> float:
        return (facade.push(layout, 2 * max(printed[:2])).first(state) or [np.nan])[0]

    rows, misses = {}, []
    for name, facade in facades.items():
        ours = [first(facade, layout, "C") for layout in layouts]
        ours += [first(replace(facade, base="fixed"), "diagonal", "B"), shear_at_published_point(facade)]
        rows[name] = facade.wall_length, facade.wall_stiffness_factor, *ours
        fits = np.isclose(ours, printed, rtol=FIT, atol=0)
        missed = dict.fromkeys(figure for figure, fit in zip(names, fits, strict=True) if not fit)
        misses.append(joined(", ", missed) or Text("nothing"))
    rows[Text("published")] = np.nan, np.nan, *printed
    columns = ["length_m", "wall_stiffness_factor", "rhomboidal_at_C_cm", "diagonal_at_C_cm", "fixed_base_hinge_cm"]
    table = si_table(["reading"], [*columns, "base_shear_tonf"], rows)
    return table.assign(misses=pd.Series([*misses, ""], table.index, dtype=object))
