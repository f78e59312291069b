"""What the parts of a saved file share: short numbers, keys left at their defaults, and values by range."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from wallkit.errors import InputError
from wallkit.materials import ElastoplasticSteel, ManderSteel, Steel
from wallkit.structures.building.entry import Entry
from wallkit.structures.building.section_schema import SteelEntry
from wallkit.structures.building.version2.schema import in_si
from wallkit.structures.building.version2.storeys import StoreyNames
from wallkit.units import MPa

Keys = dict[str, Any]


def in_unit(value: float, unit: float = 1.0) -> float:
    """As short as it can be. Converting back gives `value`, or differs from it only in its last bits."""
    short = float(f"{value / unit:.12g}")
    return short if math.isclose(short * unit, value, rel_tol=1e-15) else value / unit


def shortest(value: float, unit: float) -> float:
    """For what the reader converts with `in_si`: the fewest digits that it takes back to `value`."""
    candidates = (float(f"{value / unit:.{digits}g}") for digits in (12, 13, 14))
    return next((each for each in candidates if in_si(each, unit) == in_si(value, 1)), value / unit)


def terse(model: type[Entry], /, **keys: Any) -> Keys:
    """Without the keys that are empty or at their defaults."""
    fields = model.model_fields
    return {key: value for key, value in keys.items() if value not in (None, "", [], {}, fields[key].default)}


def by_range(values: Mapping[int, Any], present: Collection[int], ranges: StoreyNames) -> Any:
    """One value, if it is the same wherever the member is `present`; None stands for no value."""
    first = values.get(min(present))
    if all(values.get(storey) == first for storey in present):
        return first
    # Storeys without the member join the range under them, which keeps the ranges few.
    runs: list[tuple[Any, list[int]]] = [(first, [])]
    for storey in ranges.all:
        if storey in present and values.get(storey) != runs[-1][0]:
            runs.append((values.get(storey), []))
        runs[-1][1].append(storey)
    return {each: value for value, run in runs if value is not None for each in ranges.written(run, is_open=True)}


def steel_keys(steel: Steel) -> Keys:
    if type(steel) not in (ElastoplasticSteel, ManderSteel):
        raise own_law(type(steel))
    keys = {"fy_mpa": in_unit(steel.fy, MPa)}
    if isinstance(steel, ManderSteel):
        keys |= {"fu_mpa": in_unit(steel.fu, MPa), "hardening_strain": steel.hardening_strain}
    return terse(SteelEntry, **keys, es_mpa=in_unit(steel.modulus, MPa), ultimate_strain=steel.ultimate_strain)


def own_law(law: type) -> InputError:
    return InputError(
        "a file cannot hold your own material law, {law}. Use a law of wallkit.materials, or keep this building in "
        "Python.",
        law=law.__name__,
    )
