"""The units in which results are shown, and numbers as a journal prints them."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from wallkit.text import Wording
from wallkit.units import GPa, MPa, cm, g, kN, mm, percent, tonf

MISSING = "–"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Unit:
    """`key` ends a column's name, `symbol` is printed, and `plain` is written in a file's cell. `scale` is to SI."""

    key: str
    symbol: str
    scale: float
    plain: str

    def with_force(self, force: str | None) -> "Unit":
        """The like unit in `tonf` or `kN`; itself if it holds no force, or none is asked for."""
        return _BY_FORCE.get(self.key, {}).get(force or "", self)

    @property
    def has_force(self) -> bool:
        return self.key in _BY_FORCE

    @property
    def shown(self) -> "Unit":
        """Curvature is stored in 1/m and always read in 1/km, which spares its leading zeros."""
        return UNITS["per_km"] if self.key == "per_m" else self

    def _render(self, wording: Wording) -> str:
        return self.with_force(wording.units).symbol

    def __str__(self) -> str:
        return self.symbol


# The key, symbol, multiple and plain form of each unit that holds a force.
_OF_FORCE = [
    ("{}", "{}", 1, "{}"),
    ("{}_m", "{}·m", 1, "{} m"),
    ("thousand_{}_m", "1000 {}·m", 1000, "1000 {} m"),
    ("{}_m2", "{}/m²", 1, "{}/m2"),
    ("{}_per_m", "{}/m", 1, "{}/m"),
    ("{}_times_m2", "{}·m²", 1, "{} m2"),
    ("{}_s2_per_m", "{}·s²/m", 1, "{} s2/m"),
]
FORCES = {"tonf": tonf, "kN": kN}
_FAMILIES = [
    {
        force: Unit(key.format(force.lower()), symbol.format(force), multiple * scale, plain.format(force))
        for force, scale in FORCES.items()
    }
    for key, symbol, multiple, plain in _OF_FORCE
]
_BY_FORCE = {unit.key: family for family in _FAMILIES for unit in family.values()}
_OTHERS = [
    Unit("", "", 1, "-"),
    Unit("m", "m", 1, "m"),
    Unit("cm", "cm", cm, "cm"),
    Unit("mm", "mm", mm, "mm"),
    Unit("m2", "m²", 1, "m2"),
    Unit("cm2", "cm²", cm**2, "cm2"),
    Unit("mm2", "mm²", mm**2, "mm2"),
    Unit("m4", "m⁴", 1, "m4"),
    Unit("per_m", "1/m", 1, "1/m"),
    Unit("per_km", "1/km", 1e-3, "1/km"),
    Unit("s", "s", 1, "s"),
    Unit("m_s", "m/s", 1, "m/s"),
    Unit("cm_s", "cm/s", cm, "cm/s"),
    Unit("g", "g", g, "g"),
    Unit("kg", "kg", 1, "kg"),
    Unit("mpa", "MPa", MPa, "MPa"),
    Unit("gpa", "GPa", GPa, "GPa"),
    Unit("deg", "°", 1, "degrees"),
    Unit("rad", "rad", 1, "rad"),
    Unit("pct", "%", percent, "%"),
    Unit("per_mille", "‰", 1e-3, "‰"),
]
UNITS = {unit.key: unit for unit in [*_OTHERS, *(unit for family in _FAMILIES for unit in family.values())]}
BY_PLAIN_FORM = {unit.plain: unit for unit in UNITS.values()}


@dataclass(frozen=True)
class Amount:
    value: float
    unit: Unit

    def _render(self, wording: Wording) -> "Amount":
        return Amount(self.value, self.unit.with_force(wording.units))

    def __format__(self, spec: str) -> str:
        number = self.value / self.unit.scale
        digits = format(number, spec) if spec else format_value(number)
        return f"{format_value(number) if 'e' in digits else digits} {self.unit}"


def amount(value: float, unit: str) -> Amount:
    """A number with its unit, to fill a gap of a `Text`. A force then follows the reader's unit of force.

    Args:
        value: In SI base units.
        unit: As it ends a column's name, such as `tonf`, `kn_m` or `per_m`.

    Example:
        >>> f"{amount(2e6, 'tonf')}"
        '203.9 tonf'
    """
    return Amount(value, UNITS[unit].shown)


def format_value(value: object) -> str:
    """Four significant figures, with a power of ten only for the very small or large. nbval compares this text."""
    if value is None:
        return MISSING
    if isinstance(value, Integral) or not isinstance(value, Real):
        return str(value)
    number = float(value)
    if not math.isfinite(number):
        return MISSING if math.isnan(number) else "∞" if number > 0 else "-∞"
    if number == 0 or 1e-5 <= abs(number) < 1e7:
        return np.format_float_positional(number + 0.0, precision=4, unique=False, fractional=False, trim="-")
    digits, power = f"{number:.3e}".split("e")
    return f"{float(digits):g}×10{str(int(power)).translate(_SUPERSCRIPTS)}"
