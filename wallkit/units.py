"""Units as multipliers to SI base units: write `30 * MPa`, and read back with `moment / (tonf * m)`."""

__all__ = ["STEEL_DENSITY", "GPa", "MPa", "cm", "g", "kN", "kgf", "kgf_cm2", "m", "mm", "percent", "tonf"]

m = 1.0
cm = 1e-2
mm = 1e-3

g = 9.80665

kN = 1e3
kgf = g
tonf = 1e3 * kgf

MPa = 1e6
GPa = 1e9
kgf_cm2 = kgf / cm**2

percent = 1e-2

STEEL_DENSITY = 7850.0
