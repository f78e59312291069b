"""Seeded buildings and records, of the range that a user could describe."""

import itertools
import warnings

import numpy as np

from wallkit.errors import InputError, ValidityWarning
from wallkit.records import library_names, library_record
from wallkit.structures import parse_building


def _leg(rng, shortest, longest, boundary):
    def mesh(*diameters):
        return {"diameter_mm": int(rng.choice(diameters)), "spacing_mm": int(rng.choice([150, 200, 250]))}

    leg = {
        "length_m": round(rng.uniform(shortest, longest), 1),
        "thickness_m": float(rng.choice([0.15, 0.2, 0.25, 0.3])),
    }
    leg["mesh"] = mesh(8, 10, 12, 16)
    if boundary and rng.random() < 0.8:
        leg["boundary"] = mesh(16, 22, 25, 32) | {"bars": int(rng.choice([4, 6])), "spacing_mm": 100}
        if rng.random() < 0.7:
            leg["boundary"]["hoops"] = mesh(8, 10, 12) | {"spacing_mm": int(rng.choice([75, 100, 150]))}
    return leg


def random_building(rng, walls, load_ratios):
    """Of any shape, law and hinge rule. Axial loads are drawn from that range of shares of f'c A_g."""
    fc, law = int(rng.choice([20, 25, 30, 40])), str(rng.choice(["kent_park", "saatcioglu_razvi", "mander"]))
    sections, rows = {}, []
    for name in (f"W{number}" for number in range(walls)):
        shape = str(rng.choice(["rectangular", "T", "L", "C", "I"]))
        legs = {"web": _leg(rng, 2, 8, shape not in "CI")}
        if shape != "rectangular":
            legs["flange"] = _leg(rng, 1.5, 5, True)
        sections[name] = {"shape": shape} | legs
        area = sum(leg["length_m"] * leg["thickness_m"] for leg in legs.values())
        rows.append(
            {
                "name": name,
                "section": name,
                "axial_load_tonf": round(rng.uniform(*load_ratios) * fc * 102 * area),
                "positive_push": str(rng.choice(["top_in_compression", "bottom_in_compression"])),
                "upper_hinge_length_m": int(rng.integers(2)),
            }
        )
    storeys = {"count": int(rng.integers(2, 26)), "height_m": round(rng.uniform(2.4, 3.2), 1)}
    contents = {
        "format_version": 1,
        "concrete": {"fc_mpa": fc, "law": law, "confined_law": law},
        "steel": {"fy_mpa": 420} | ({"fu_mpa": 630} if rng.random() < 0.5 else {}),
        "hinge_rule": {"name": str(rng.choice(["sina", "bilinear"]))},
        "sections": sections,
        "walls": rows,
        "storeys": [storeys | {"weight_tonf": round(walls * rng.uniform(30, 130))}],
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)  # The loads and the weights are drawn apart.
        return parse_building(contents)


def random_histories(seed, count):
    """Systems of one to four walls, each with a real record and a damping ratio."""
    rng = np.random.default_rng(seed)

    def cases():
        while True:
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", ValidityWarning)
                    system = random_building(rng, int(rng.integers(1, 5)), (0.02, 0.15)).wall_system()
            except InputError:  # Bars that do not fit, or a wall that crushes before it yields.
                continue
            record = library_record(str(rng.choice(library_names()))).scaled(float(rng.choice([0.5, 1, 1, 2])))
            yield system, record, float(rng.choice([0.02, 0.03, 0.05]))

    return list(itertools.islice(cases(), count))
