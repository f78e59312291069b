"""The sections of a model's beams and columns."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from wallkit.errors import InputError, require_range
from wallkit.structures.building.etabs.properties import tidy
from wallkit.structures.building.etabs.records import INCH, Fields, Records
from wallkit.structures.building.layout import Profile, Properties
from wallkit.text import Text
from wallkit.units import STEEL_DENSITY

_BY_WEIGHT = re.compile(r"(?:W|HP|S|M)(\d{1,4})X(\d{1,4}(?:\.\d+)?)")
_POUNDS_PER_FOOT = 1.48816


class FrameSection(NamedTuple):
    """With no `profile`, it could not be worked out. `remark` says what stands in for it, if anything does."""

    profile: Profile | None
    fields: Fields
    remark: Text | None = None


class Profiles:
    def __init__(self, records: Records) -> None:
        self._unit, self._sections = records.length, records.defined("FRAMESECTION")
        self._drawn = records.by_name("SDSECTION")
        self._members: dict[str, list[str]] = {}
        for word in records.words:
            if word == "AUTOSECTION" or word.startswith("NONPRISMATIC"):
                for _, tokens in records.tokens(word):
                    names = [token.upper() for token in tokens if token.upper() in self._sections]
                    self._members.setdefault("".join(names[:1]), []).extend(names[1:])
        self._read: dict[str, FrameSection] = {}

    def section(self, name: str) -> FrameSection | None:
        """None for a line that has no section."""
        if name not in self._sections:
            if name in ("", "NONE"):
                return None
            raise InputError("it uses section {name!r}, but does not define it. Export it again.", name=name)
        if name not in self._read:
            found, fields = self._own(name), self._sections[name]
            listed = self._members.get(name) or [fields.word("STARTSECTION", "STARTSEC")]
            known = [each for member in listed if member in self._sections and (each := self._own(member)).profile]
            if not found.profile and known:
                known.sort(key=lambda each: each.profile.properties.area if each.profile else 0)
                remark = Text("Tapered sections and lists of sections are taken as their middle one in area.")
                found = known[(len(known) - 1) // 2]._replace(remark=remark)
            self._read[name] = found
        return self._read[name]

    def _own(self, name: str) -> FrameSection:
        fields, unit = self._sections[name], self._unit
        shape, remark = fields.word("SHAPE"), None
        depth, width, flange, web = (tidy(fields.number(*keys) * unit) for keys in (["D"], ["B"], ["TF", "T"], ["TW"]))
        for size in (depth, width, flange, web):
            require_range(Text("A size of section {name}", name=name), size, 0, 30, "m")
        profile: Profile | None
        if fields.number("AREA") > 0 and fields.number("I33") > 0:
            profile = _general(fields, unit, width, depth)
        elif name in self._drawn:
            profile = _drawn([record.fields for record in self._drawn[name]], unit)
            remark = Text("Sections from the Section Designer are their plain outlines, of one material.")
        elif not (profile := _by_shape(shape, depth, width, flange, web or flange)):
            profile = _by_name(shape) or _by_name(name)
            remark = Text("Steel shapes that the file only names are I sections of their nominal depth and weight.")
        elif re.search("ENCASE|FILLED", shape):
            remark = Text("Composite sections are their outer part alone.")
        return FrameSection(profile if "MATERIAL" in fields else None, fields, remark)


def _by_shape(shape: str, depth: float, width: float, flange: float, web: float) -> Profile | None:
    if not depth:
        return None
    if re.search("CIRC|PIPE|ROD", shape):
        bore = max(depth - 2 * web, 0) if "PIPE" in shape and web else 0
        area, inertia = math.pi * (depth**2 - bore**2) / 4, math.pi * (depth**4 - bore**4) / 64
        shear = area * (0.5 if bore else 0.9)
        return Profile(depth, depth, Properties(area, inertia, inertia, 2 * inertia, shear, shear)) if area else None
    if not width:
        return None
    if re.search("RECT|PLATE", shape) and not re.search("TUBE|BOX|HOLLOW", shape):
        return Profile(width, depth)
    if not (0 < flange < depth and 0 < web <= width):
        return None
    web *= 2 if "DOUBLE" in shape else 1
    top, bottom = (width, flange, 0.0, (depth - flange) / 2), (width, flange, 0.0, (flange - depth) / 2)
    side, clear = (width - web) / 2, depth - 2 * flange
    if re.search("TUBE|BOX", shape) and clear > 0 and side > web / 2:
        enclosed = (width - web) * (depth - flange)
        torsion = 2 * enclosed**2 / ((width - web) / flange + (depth - flange) / web)
        parts, webs, flanges = [top, bottom, (web, clear, side, 0.0), (web, clear, -side, 0.0)], 2, 2
    elif re.search(r"\bI\b|FLANGE|CHANNEL", shape) and clear > 0:
        is_channel = "CHANNEL" in shape and "DOUBLE" not in shape
        parts, webs, flanges, torsion = [top, bottom, (web, clear, side * is_channel, 0.0)], 1, 2, 0
    elif re.search(r"\b(TEE|ANGLE|T|L)\b", shape):
        is_centred = re.search(r"\b(TEE|DOUBLE|T)\b", shape)
        parts, webs, flanges, torsion = [top, (web, depth - flange, 0.0 if is_centred else side, -flange / 2)], 1, 1, 0
    else:
        return None
    wide, deep, across, up = np.array(parts).T
    areas = wide * deep
    major, minor = (
        float(areas @ (size**2 / 12 + (at - areas @ at / areas.sum()) ** 2))
        for size, at in ((deep, up), (wide, across))
    )
    torsion = torsion or sum(Profile(*part[:2]).properties.torsion_constant for part in parts)
    shear_areas = webs * web * depth, 5 / 6 * flanges * flange * width
    return Profile(width, depth, Properties(float(areas.sum()), major, minor, torsion, *shear_areas))


def _general(fields: Fields, unit: float, width: float, depth: float) -> Profile:
    area, major = fields.number("AREA") * unit**2, fields.number("I33") * unit**4
    minor, torsion = (max(fields.number(*keys), 0) * unit**4 or major * 1e-6 for keys in (["I22"], ["TORSION", "J"]))
    # To ETABS, no shear area means no shear strain.
    shear_areas = (max(fields.number(key), 0) * unit**2 or 1e3 * area for key in ("AS2", "AS3"))
    require_range(Text("The area of the section on line {line}", line=fields.line), area, 0, 900, "m²")
    depth = depth or math.sqrt(12 * major / area)
    return Profile(width or area / depth, depth, Properties(area, major, minor, torsion, *shear_areas))


def _by_name(name: str) -> Profile | None:
    """W14X30 is 14 inches deep and weighs 30 lb/ft; W360X44 is in mm and kg/m."""
    if not (found := _BY_WEIGHT.fullmatch(name)) or not float(found[1]) * float(found[2]):
        return None
    size, mass = float(found[1]), float(found[2])
    depth, mass = (size / 1000, mass) if size >= 100 else (size * INCH, mass * _POUNDS_PER_FOOT)
    area, width = mass / STEEL_DENSITY, depth / 2
    flange = 0.3 * area / width
    return _by_shape("I", depth, width, flange, 0.4 * area / (depth - 2 * flange)) if 2 * flange < depth else None


def _drawn(lines: Sequence[Fields], unit: float) -> Profile | None:
    """The Section Designer's x is the local axis 2, along the depth."""
    shapes, corners = [], dict[str, list[tuple[float, float]]]()
    for fields in lines[:2000]:
        kind, (x, y, depth, width) = fields.word("SHAPETYPE"), (fields.number(key) for key in ("XC", "YC", "D", "B"))
        if "X" in fields and "Y" in fields and any("CORNER" in key or key == "POINT" for key in fields):
            corners.setdefault(fields.text("SHAPE"), []).append((fields.number("X"), fields.number("Y")))
        elif re.search("REBAR|REINF|POLY", kind) or not kind:
            continue
        elif "RECT" in kind and not fields.number("ROTATION", "ANG"):
            shapes.append(shapely.box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2))
        elif "CIRC" in kind:
            shapes.append(shapely.Point(x, y).buffer(fields.number("DIAMETER", "D") / 2, 64))
        else:
            return None
    shapes += [shapely.Polygon(ring) for ring in corners.values() if len(ring) > 2]
    whole = shapely.union_all([shape for shape in shapes if shape.is_valid and shape.area])
    if not isinstance(whole, shapely.Polygon) or not 1e-8 < (area := whole.area * unit**2) < 900:
        return None
    whole, inertias = shapely.geometry.polygon.orient(whole), np.zeros(2)
    for ring in (whole.exterior, *whole.interiors):
        points = (np.array(ring.coords) - whole.centroid.coords[0]) * unit
        first, second = points[:-1], points[1:]
        cross = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
        inertias += cross @ (first**2 + first * second + second**2) / 12
    (major, minor), (left, low, right, high) = inertias.tolist(), whole.bounds
    # Saint-Venant's estimate for a solid section.
    given = Properties(area, major, minor, area**4 / (40 * (major + minor)), 5 / 6 * area, 5 / 6 * area)
    return Profile((high - low) * unit, (right - left) * unit, given)
