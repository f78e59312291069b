"""Draw the manual's comparison of pier forces with ETABS's, where that model is at hand. `make reference` runs this."""

import numpy as np
import pandas as pd

from tests.cases import ROOT
from wallkit.plots import style
from wallkit.structures import RigidFloorModel, load_building, spectral_analysis

FOLDER = ROOT.parent / "shared" / "etabs"


def governing_forces(model):
    """Ours and ETABS's: each pier's largest shear and moment in a storey, at either end and under either earthquake."""
    ours = pd.concat(spectral_analysis(model, axis).pier_table() for axis in "xy").groupby(["pier", "storey"]).max()
    table = pd.read_csv(FOLDER / "tower-26-pier-forces.csv", dtype={"Story": str, "Pier": str})
    theirs = table[table["Load Case/Combo"].isin(["SX Max", "SY Max"])].groupby(["Pier", "Story"])[["V2", "M3"]].max()
    return ours[["shear_tonf", "moment_tonf_m"]].to_numpy(), theirs.loc[ours.index].to_numpy()


def draw(path):
    ours, theirs = governing_forces(RigidFloorModel(load_building(FOLDER / "tower-26-piers.$et")))
    figure, grid = style.new_figure(2, height=3.9)
    for axes, y, x, (name, unit) in zip(grid, ours.T, theirs.T, [("Shear", "tonf"), ("Moment", "tonf·m")], strict=True):
        ends, differences = np.array([min(*x, *y) / 1.5, max(*x, *y) * 1.5]), abs(y / x - 1)
        axes.fill_between(ends, 0.85 * ends, 1.15 * ends, color="#dddddd", label="Within 15%")
        axes.loglog(x, y, color=style.BLUE, alpha=0.7, label="A pier at one storey", **style.DOT)
        axes.set(xlim=ends, ylim=ends, aspect="equal", xlabel=f"ETABS ({unit})", ylabel=f"wallkit ({unit})")
        style.title(axes, f"{name}: median difference {np.median(differences):.1%}")
        print(name, np.quantile(differences, [0.5, 0.9]).round(3), (y / x).min().round(2), (y / x).max().round(2))
    path.write_bytes(style.png_bytes(style.with_legend(figure)))


if __name__ == "__main__":
    if FOLDER.exists():
        draw(ROOT / "docs" / "pier-forces-against-etabs.png")
    else:
        print("Skipped: ../shared/etabs is absent.")
