"""The thesis's conclusions: one on design, three on the pushover and four on the time histories."""

from wallkit.studies.lumio2022.claims.design import design_claims
from wallkit.studies.lumio2022.claims.histories import history_claims
from wallkit.studies.lumio2022.claims.pushover import pushover_claims

__all__ = ["design_claims", "history_claims", "pushover_claims"]
