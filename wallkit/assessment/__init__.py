"""A building and its demands in, verdicts out."""

from wallkit.assessment.building_checks import check_building
from wallkit.assessment.building_demands import wall_demands
from wallkit.assessment.members.design import design_building
from wallkit.assessment.modal_push import ModalPush, modal_push, stepped_stiffness
from wallkit.assessment.pier_forces import read_pier_forces
from wallkit.assessment.result import Assessment
from wallkit.assessment.steps import assess

__all__ = [
    "Assessment",
    "ModalPush",
    "assess",
    "check_building",
    "design_building",
    "modal_push",
    "read_pier_forces",
    "stepped_stiffness",
    "wall_demands",
]
