"""A model's materials, and the sections of its walls and slabs."""

import math
from dataclasses import replace
from typing import NamedTuple

from wallkit.errors import InputError, require_range
from wallkit.structures.building.etabs.loads import Loading
from wallkit.structures.building.etabs.notes import IF_LIGHT, NEVER
from wallkit.structures.building.etabs.records import Fields, Records, merged
from wallkit.structures.building.layout import Load, Material, WallFactors
from wallkit.text import Text
from wallkit.units import MPa, g, kN

WEIGHTLESS = Material("-", 1.0, 0.2, 0.0, None)
"""Of an area that only carries loads."""
_LEAST_FACTOR = 1e-6
_OTHER_NAMES = {"W": ("WEIGHT",), "M": ("MASS",), "J": ("T",), "I2": ("I22",), "I3": ("I33",)}


class Matter(NamedTuple):
    """`surplus` is the load of a m³ that its material's unit weight misses, as when the mass source doubles it."""

    material: Material
    surplus: Load

    def weight(self, volume: float) -> Load:
        own = self.material.unit_weight
        return Load(own * volume, self.surplus.live * volume, (own + self.surplus.seismic) * volume)


class Shell(NamedTuple):
    """`level_factor` is on a lintel's bending. `remark` says how it was made a solid plate, if it was not one.

    `doubt` is the share of the dead load from which that is a doubt.
    """

    thickness: float
    matter: Matter
    wall_factors: WallFactors
    level_factor: float
    slab_factor: float
    remark: Text | None
    doubt: float


def tidy(value: float) -> float:
    """To six figures, which is all that survives a change of units."""
    return float(f"{value:.6g}")


def modifier(key: str, section: Fields, assigned: Fields) -> float:
    """A section's modifier times its object's."""
    keys = (key, *_OTHER_NAMES.get(key, ()))
    value = section.number(*(each + "MOD" for each in keys), default=1)
    value *= assigned.number(*("PROPMOD" + each for each in keys), default=1)
    require_range(Text("The modifier {key} on line {line}", key=key, line=assigned.line), value, 0, 1e9)
    return value


class Properties:
    def __init__(self, records: Records, loading: Loading) -> None:
        self._records, self._loading = records, loading
        self._materials, self._shells = records.by_name("MATERIAL"), records.by_name("SHELLPROP")
        for word in ("WALLPROP", "SLABPROP", "DECKPROP"):
            self._shells |= records.by_name(word)
        self._read_materials: dict[str, tuple[Material, float]] = {}
        self._read_shells: dict[tuple[tuple[str, str], ...], Shell] = {}

    def matter(self, name: str, section: Fields, assigned: Fields) -> Matter:
        if name not in self._read_materials:
            self._read_materials[name] = self._material(name)
        (material, mass), own = self._read_materials[name], self._loading.own
        weight = material.unit_weight * modifier("W", section, assigned)
        seismic = weight * own.seismic + self._loading.own_mass * mass * modifier("M", section, assigned)
        dead = weight * own.dead
        # A material's mass and weight often differ by a rounded g.
        surplus = Load(0.0, weight * own.live, seismic - dead if abs(seismic - dead) > 0.005 * dead else 0.0)
        return Matter(material if dead == material.unit_weight else replace(material, unit_weight=dead), surplus)

    def is_steel(self, section: Fields) -> bool:
        lines = self._materials.get(section.word("MATERIAL"), ())
        return any(record.fields.word("DESIGNTYPE", "TYPE") in ("STEEL", "COLDFORMED") for record in lines)

    def shell(self, assigned: Fields) -> Shell | None:
        """None for an area that has no section."""
        if (name := assigned.word("SECTION")) in ("", "NONE") and name not in self._shells:
            return None
        key = tuple([item for item in assigned.items() if item[0].startswith(("SECTION", "PROPMOD", "ANG"))])
        if key not in self._read_shells:
            self._read_shells[key] = self._shell(name, assigned)
        return self._read_shells[key]

    def _material(self, key: str) -> tuple[Material, float]:
        """With the weight of its mass in a m³."""
        if key not in self._materials:
            raise InputError("it uses material {name!r}, but does not define it. Export it again.", name=key)
        records, name = self._records, self._materials[key][0].names[0]
        lines = [record.fields for record in self._materials[key]]
        fields, kinds = merged(lines), {each.word(word) for each in lines for word in ("TYPE", "DESIGNTYPE")}
        modulus = tidy(fields.number("E", "E1") * records.stress)
        weight = tidy(fields.number("WEIGHTPERVOLUME", "W") * records.stress / records.length)
        mass = fields.number("MASSPERVOLUME", "M", default=math.nan) * records.stress / records.length**2 * g
        poisson = fields.number("U", "U12", default=0.2)
        require_range(Text("The modulus of {name}", name=name), modulus, 1e-12, 1e9, "MPa")
        require_range(Text("The unit weight of {name}", name=name), weight / kN, 0, 1000, "kN/m³")
        require_range(Text("Poisson's ratio of {name}", name=name), poisson, 0, 0.5)
        fc = tidy(fields.number("FC") * records.stress) if "CONCRETE" in kinds else 0
        # Masonry and dummy members are often given as a concrete that is weak, or has under a third of ACI's modulus.
        is_concrete = 10 * MPa <= fc <= 150 * MPa and modulus > 4700 / 3 * math.sqrt(fc * MPa)
        material = Material(name, modulus, poisson, weight, fc if is_concrete else None)
        return material, weight if math.isnan(mass) else max(mass, 0.0)

    def _shell(self, name: str, assigned: Fields) -> Shell:
        if name not in self._shells:
            raise InputError("it uses section {name!r}, but does not define it. Export it again.", name=name)
        lines = [record.fields for record in self._shells[name]]
        fields, unit = merged(lines), self._records.length
        kind, material, remark = fields.word("MODELINGTYPE", "TYPE"), fields.word("MATERIAL", "CONCMATERIAL"), None
        thickness = fields.number("WALLTHICKNESS", "SLABTHICKNESS", "TM", "THICKNESS", "TB")
        bending = (fields.number("TB", default=thickness) / thickness) ** 3 if thickness > 0 else 1.0
        layers, doubt = [each for each in lines if each.having("LAYER") and each.having("THICK")], NEVER
        if fields.word("PROPTYPE") == "DECK" or "DECKTYPE" in fields:
            material = material or fields.word("DECKMATERIAL") or min(self._materials, default="")
            thickness, bending = self._deck(fields, material), 0.0
            remark = Text("Decks are plates of the same weight that do not bend, and span both ways.")
        elif layers:
            layer = max(layers, key=lambda each: each.number(*each.having("THICK")))
            thickness = layer.number(*layer.having("THICK"))
            material = next(
                (each for key in layer.having("MAT") if (each := layer.word(key)) in self._materials), material
            )
            remark = Text("Layered shells are solid plates of their thickest layer.")
        elif fields.word("SLABTYPE") in ("RIBBED", "WAFFLE") and thickness > 0:
            if solid := _ribbed(fields, thickness):
                thickness, bending = solid
                remark = Text("Ribbed and waffle slabs are solid plates of the same weight and mean stiffness.")
            else:
                remark, doubt = Text("Slabs whose ribs cannot be read are their topping alone."), IF_LIGHT
        elif fields.word("SLABTYPE") in ("DROP", "STIFF"):
            remark = Text("Drop panels add to the slab that they overlap, where ETABS replaces it.")
        elif fields.flag("ONEWAY", "ONEWAYLOADDIST"):
            remark = Text("One-way slabs take their loads both ways.")
        require_range(Text("The thickness of {name}", name=name), thickness * unit, 1e-9, 10, "m")
        bending *= "MEMBRANE" not in kind
        along, upwards = ("22", "11") if round(assigned.number("ANG") / 90) % 2 else ("11", "22")
        vertical, shear, across, level = (
            modifier(key, fields, assigned) for key in ("F" + upwards, "F12", "M" + upwards, "M" + along)
        )
        vertical, shear = (max(factor * (kind != "PLATE"), _LEAST_FACTOR) for factor in (vertical, shear))
        factors, slab_factor = (
            WallFactors(vertical, shear, tidy(bending * across)),
            tidy(bending * (across + level) / 2),
        )
        matter, lintel = self.matter(material, fields, assigned), modifier("F" + along, fields, assigned)
        return Shell(tidy(thickness * unit), matter, factors, max(lintel, _LEAST_FACTOR), slab_factor, remark, doubt)

    def _deck(self, fields: Fields, material: str) -> float:
        """The thickness of its fill that weighs as much as the fill and the sheet."""
        top = fields.number("DECKRIBWIDTHTOP", "RIBWIDTH")
        width = (top + fields.number("DECKRIBWIDTHBOTTOM", default=top)) / 2
        spacing, kind = fields.number("DECKRIBSPACING", "RIBSPACING"), fields.word("DECKTYPE")
        fill = fields.number("DECKSLABDEPTH", "SLABDEPTH") * (kind != "UNFILLED")
        if "SOLID" in kind:
            return fill
        if spacing > 0 and kind != "UNFILLED":
            fill += fields.number("DECKRIBDEPTH", "RIBDEPTH") * width / spacing
        sheet, unit_weight = fields.number("DECKUNITWEIGHT", "WEIGHT"), self._material(material)[0].unit_weight
        sheet *= self._records.stress / self._records.length / unit_weight if unit_weight else 0
        return max(fill + sheet, 1e-6 / self._records.length)


def _ribbed(fields: Fields, topping: float) -> tuple[float, float] | None:
    """The solid thickness of the same weight, and the factor that gives it the geometric mean of the two inertias."""
    rib = max(fields.number("OVERALLDEPTH", "SLABOVERALLDEPTH", "SLABDEPTH") - topping, 0)
    top = fields.number("SLABRIBWIDTHTOP", "RIBWIDTHTOP", "STEMWIDTHTOP")
    width = (top + fields.number("SLABRIBWIDTHBOTTOM", "RIBWIDTHBOTTOM", "STEMWIDTHBOTTOM", default=top)) / 2
    first = fields.number("SLABRIBSPACING", "SLABRIBSPACING1", "RIBSPACING", "RIBSPACING1", "RIBSPACINGDIR1")
    second = fields.number("SLABRIBSPACING2", "RIBSPACING2", "RIBSPACINGDIR2", default=first)
    if min(rib, width, first, second) <= 0:
        return None
    shares = min(width / first, 1), min(width / second, 1) * (fields.word("SLABTYPE") == "WAFFLE")
    thickness = topping + rib * (1 - (1 - shares[0]) * (1 - shares[1]))
    inertias = [
        (topping**3 + share * rib**3) / 12 + topping * share * rib / (topping + share * rib) * (topping + rib) ** 2 / 4
        for share in shares
    ]
    return thickness, math.sqrt(math.prod(inertias)) / (thickness**3 / 12)
