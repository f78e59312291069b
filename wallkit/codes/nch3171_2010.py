"""Chile's NCh3171 (2010), on load combinations."""

from typing import NamedTuple

__all__ = ["STRENGTH_COMBINATIONS", "Combination"]


class Combination(NamedTuple):
    """Load factors. The earthquake acts in either sense."""

    dead: float
    live: float
    seismic: float

    @property
    def name(self) -> str:
        terms = zip(("", " + ", " ± "), self, "DLE", strict=True)
        return "".join(f"{sign}{'' if factor == 1 else factor}{load}" for sign, factor, load in terms if factor)


STRENGTH_COMBINATIONS = (
    Combination(1.4, 0, 0),
    Combination(1.2, 1.6, 0),
    Combination(1.2, 1, 1.4),
    Combination(0.9, 0, 1.4),
)
"""Clause 9.1.1, for dead, live and seismic loads alone."""
