"""One module per publication: its cases from `data/`, and its tables as DataFrames."""

from wallkit.studies import benjumea2016, caceres2012, escobar2008, laboratory, lumio2022, ulloa2013
from wallkit.studies.claim import Claim
from wallkit.studies.publication import Publication

PUBLICATIONS = (
    lumio2022.PUBLICATION,
    caceres2012.PUBLICATION,
    ulloa2013.PUBLICATION,
    escobar2008.PUBLICATION,
    benjumea2016.PUBLICATION,
)

__all__ = [
    "PUBLICATIONS",
    "Claim",
    "Publication",
    "benjumea2016",
    "caceres2012",
    "escobar2008",
    "laboratory",
    "lumio2022",
    "ulloa2013",
]
