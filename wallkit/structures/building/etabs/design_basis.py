"""What a model says of the site, of the reduction factors and of the bars' steel."""

import re
from collections import Counter

from wallkit.codes.nch433_ds61 import CONCRETE_R, CONCRETE_R0, Site
from wallkit.structures.building.etabs.notes import Notes
from wallkit.structures.building.etabs.reading import Reading
from wallkit.structures.building.etabs.records import Fields, Records
from wallkit.structures.building.layout import Material
from wallkit.text import Text
from wallkit.units import MPa

USUAL_FY = 420 * MPa
_ZONES = {"1": 1, "2": 2, "3": 3}
_SOILS = dict(zip("12345ABCDE", "ABCDE" * 2, strict=True))
_CATEGORIES = dict(zip(["1", "2", "3", "4", "I", "II", "III", "IV"], ["I", "II", "III", "IV"] * 2, strict=True))


def site_and_factors(records: Records, notes: Notes) -> tuple[Site | None, float, float]:
    """The site, R and R0, from the NCh433 spectra that the load cases use; or from all, if they use none."""
    spectra = {name: each for name, each in records.defined("FUNCTION").items() if each.word("FUNCTYPE") != "HISTORY"}
    used = {each.fields.word("FUNC") for word in ("LOADCASE", "RSCASE") for each in records.each(word)} & set(spectra)
    chosen = {name: spectra[name] for name in sorted(used or spectra)}
    sites = {_site(fields) for fields in chosen.values()}
    site = sites.pop() if len(sites) == 1 else None
    if site:
        notes.state(
            Text(
                "The site is zone {zone}, soil {soil} and category {category}, from the model's spectrum {name}. "
                "Its scale factors and load cases are not read.",
                zone=site.zone,
                soil=site.soil,
                category=site.category,
                name=min(chosen),
            )
        )
    else:
        notes.state(Text("The model's spectra do not name one site of NCh433 with DS61, so the site must be given."))
    factors = []
    for keys, usual in ((("R",), CONCRETE_R), (("R0", "RO"), CONCRETE_R0)):
        stated = {each.number(*keys) for each in chosen.values() if "433" in each.word("SPECTYPE")} - {0.0}
        factors.append(value if len(stated) == 1 and 1 <= (value := stated.pop()) <= usual else usual)
    r, r0 = factors
    if (r, r0) == (CONCRETE_R, CONCRETE_R0):
        notes.state(Text("R is {r:g} and R0 is {r0:g}, as for concrete walls.", r=r, r0=r0))
    else:
        notes.state(Text("R is {r:g} and R0 is {r0:g}, from the model's spectrum.", r=r, r0=r0))
    return site, r, r0


def _site(fields: Fields) -> Site | None:
    """The soils of NCh433 before DS61 were other ones."""
    if not re.search("433.*61", fields.word("SPECTYPE")):
        return None
    zone, soil, category = (
        table.get(re.sub(r"ZON[EA]|SOIL|TYPE|CATEGORY|\s", "", fields.word(*keys)))
        for table, keys in ((_ZONES, ["ZONE"]), (_SOILS, ["SOILTYPE", "SOIL"]), (_CATEGORIES, ["CATEGORY"]))
    )
    return Site(int(str(zone)), str(soil), str(category)) if zone and soil and category else None


def yield_stress(reading: Reading, concretes: set[Material]) -> float:
    """Of the bars that most of the concrete beams and columns have. In version 9, a concrete names its own."""
    records = reading.records
    materials, sections = records.defined("MATERIAL"), records.defined("CONCRETESECTION")
    used = Counter(line.fields.word("SECTION") for line in reading.objects.lines)
    bars = Counter[str]()
    for name, times in used.items():
        bars[sections.get(name, Fields()).word("LONGBARMATERIAL")] += times
    for name in [*sorted(bars, key=lambda name: (-bars[name], name)), *sorted(each.name.upper() for each in concretes)]:
        fy = round(materials.get(name, Fields()).number("FY") * records.stress, -4)
        if 200 * MPa <= fy <= 700 * MPa:
            what = Text("The bars yield at {fy:.0f} MPa, from the model's material {name}.", fy=fy / MPa, name=name)
            reading.notes.state(what)
            return fy
    reading.notes.state(
        Text("The model names no steel for its bars, so they yield at {fy:.0f} MPa.", fy=USUAL_FY / MPa)
    )
    return USUAL_FY
