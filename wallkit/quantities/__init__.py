"""Each quantity's name, symbol and unit, declared once, and the text that tables, axes and sliders draw from it."""

from wallkit.quantities.declared import Quantity, quantity, term
from wallkit.quantities.measures import amount
from wallkit.text import Text

__all__ = ["Quantity", "Text", "amount", "quantity", "term"]
