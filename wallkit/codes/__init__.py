"""Building-code clauses: one module per code and edition, one pure function per clause.

Arguments and results are in SI base units: lengths in m, areas in m², forces in N, stresses in Pa and periods in s.
"""

from wallkit.codes import (
    aci318_2019,
    atc40_1996,
    ds60_2011,
    fema440_2005,
    nch433_1996,
    nch433_ds61,
    nch3171_2010,
    nsr10,
)

__all__ = [
    "aci318_2019",
    "atc40_1996",
    "ds60_2011",
    "fema440_2005",
    "nch433_1996",
    "nch433_ds61",
    "nch3171_2010",
    "nsr10",
]
