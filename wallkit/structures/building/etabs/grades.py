"""The strength of a concrete from the grade in its name."""

import math
import re

from wallkit.structures.building.etabs.records import INCH, POUND
from wallkit.structures.building.layout import Material
from wallkit.units import MPa, kgf, kgf_cm2, kN, mm, tonf

PSI = POUND / INCH**2
STRESSES = {"MPa": MPa, "N/mm2": MPa, "kPa": 1e3, "kN/m2": kN, "Pa": 1.0, "N/m2": 1.0, "GPa": 1e9}
STRESSES |= {"kN/mm2": kN / mm**2, "kN/cm2": 1e4 * kN, "N/cm2": 1e4}
STRESSES |= {"kgf/cm2": kgf_cm2, "kgf/m2": kgf, "kgf/mm2": kgf / mm**2}
STRESSES |= {"tonf/m2": tonf, "tonf/cm2": 1e4 * tonf, "tonf/mm2": tonf / mm**2}
STRESSES |= {"psi": PSI, "lb/in2": PSI, "ksi": 1e3 * PSI, "kip/in2": 1e3 * PSI}
STRESSES |= {"lb/ft2": PSI / 144, "kip/ft2": 1e3 * PSI / 144}

# The cube grades of NCh170:1985 and their cylinder strengths, in MPa.
_CUBES = {15: 12, 20: 16, 25: 20, 30: 25, 35: 30, 40: 35, 45: 40, 50: 45, 55: 50, 60: 55}
_NUMBER = r"(?<![\d.,])(\d{1,5}(?:[.,]\d{1,3})?)(?![\d.,]?\d)"


def grade_in(name: str) -> float | None:
    """In Pa. None unless the name has just one reading: C30 alone is a cylinder in some codes and a cube in others."""
    name = name.upper()[:200]

    def numbers(pattern: str) -> list[float]:
        return [float(found.replace(",", ".")) for found in re.findall(pattern.replace("#", _NUMBER), name)]

    found = [
        value * unit
        for word, unit in (("PSI", PSI), ("KSI", 1e3 * PSI), ("MPA", MPa), ("KGF?/?CM", kgf_cm2))
        for value in numbers(r"#[ _]?" + word)
    ]
    if not found:
        # With no unit, the ranges of MPa, kgf/cm² and psi do not overlap.
        for value in numbers(r"(?<![A-Z])F['´’`]?C[ _=-]{0,3}#"):
            found.append(value * (MPa if value < 100 else kgf_cm2 if value <= 1000 else PSI))
    found += [value * MPa for value in numbers(r"(?<![A-Z])G[ _-]?#") + numbers(r"(?<![A-Z])C[ _-]?#/\d\d")]
    found += [_CUBES.get(int(value), 0) * MPa for value in numbers(r"(?<![A-Z])H[ _-]?#")]
    is_clear = found and min(found) >= 10 * MPa and max(found) <= min(1.03 * min(found), 100 * MPa)
    return min(found) if is_clear else None


def concrete_of(name: str, fc: float) -> Material:
    """With ACI 318's modulus, and the usual weight of reinforced concrete."""
    return Material(name, 4700 * math.sqrt(fc / MPa) * MPa, 0.2, 2.5 * tonf, fc)
