"""One module per publication: its cases from `data/`, and its tables as DataFrames."""

from wallkit.studies import caceres2012, lumio2022, ulloa2013
from wallkit.studies.publication import Publication

PUBLICATIONS = (lumio2022.PUBLICATION, caceres2012.PUBLICATION, ulloa2013.PUBLICATION)

__all__ = ["PUBLICATIONS", "Publication", "caceres2012", "lumio2022", "ulloa2013"]
