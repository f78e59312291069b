"""Building-code clauses: one module per code and edition, one pure function per clause."""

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
