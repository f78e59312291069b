"""Building-code clauses: one module per code and edition, one pure function per clause."""

from wallkit.codes import aci318_2019, ds60_2011, nch433_ds61, nch3171_2010

__all__ = ["aci318_2019", "ds60_2011", "nch433_ds61", "nch3171_2010"]
