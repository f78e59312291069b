"""Reading ETABS's text models and exported workbooks. See docs/etabs.md."""

from wallkit.structures.building.etabs.model import read_model
from wallkit.structures.building.etabs.workbook import read_workbook, workbook_periods

__all__ = ["read_model", "read_workbook", "workbook_periods"]
