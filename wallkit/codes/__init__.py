"""Building-code clauses: one module per code and edition, one pure function per clause."""

from wallkit.codes import ds60_2011

__all__ = ["ds60_2011"]
