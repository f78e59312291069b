"""Stress-strain laws for monotonic loading. Compression is positive."""

from wallkit.materials.concrete import Concrete, KentPark, Mander, SaatciogluRazvi
from wallkit.materials.confinement import Confinement
from wallkit.materials.law import Material
from wallkit.materials.steel import ElastoplasticSteel, ManderSteel, Steel

__all__ = [
    "Concrete",
    "Confinement",
    "ElastoplasticSteel",
    "KentPark",
    "Mander",
    "ManderSteel",
    "Material",
    "SaatciogluRazvi",
    "Steel",
]
