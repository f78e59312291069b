"""One module per publication: its cases from `data/`, and its tables as DataFrames."""

from wallkit.studies import lumio2022
from wallkit.studies.publication import Publication

PUBLICATIONS = (lumio2022.PUBLICATION,)

__all__ = ["PUBLICATIONS", "Publication", "lumio2022"]
