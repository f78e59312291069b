"""Warnings for a building file's loads that are possible, but more likely a slip of unit, separator or sign."""

from collections.abc import Iterable, Iterator
from statistics import median

from wallkit.errors import warn_validity
from wallkit.quantities.measures import format_value
from wallkit.structures.building.description import Building
from wallkit.structures.building.plan import tributary_areas
from wallkit.structures.building.schema import BuildingEntry
from wallkit.text import Text, joined
from wallkit.units import g, tonf

# Wall buildings weigh about 1 tonf per m2 of floor, and 25 to 150 tonf per m2 of wall. These leave wide margins.
WEIGHT_PER_FLOOR_AREA = (0.15 * tonf, 4 * tonf)
MOST_WEIGHT_PER_WALL_AREA = 600 * tonf
MOST_WEIGHT_OVER_STRENGTH = 1.5
FLOOR_LOAD_KGF_M2 = (20, 1500)
# DS60 allows 0.35 under factored loads.
MOST_AXIAL_LOAD_RATIO = 0.5
# kN for tonf multiplies by 9.8, so about half of that is the line between a heavy load and a slip.
SLIP = 5
MOST_LISTED = 5
LIGHTWEIGHT_KG_M3 = 2160

_TOO_LARGE = Text("Is it in kN or kgf, and not in tonf?")
_TOO_SMALL = Text("Was a thousands dot read as a decimal point, or is it per square metre?")
_WRONG_SIGN = Text("Compression is positive here, unlike in ETABS: is the sign wrong?")
_SWAPPED = Text("Are the two swapped, or is one in kN?")

Doubt = tuple[Text, Text]
"""What was found, and its likely cause."""


def warn_of(name: str, doubts: Iterable[Doubt]) -> None:
    """One warning for each likely cause."""
    by_cause: dict[Text, list[Text]] = {}
    for finding, cause in doubts:
        by_cause.setdefault(cause, []).append(finding)
    for cause, findings in by_cause.items():
        if len(findings) > MOST_LISTED:
            findings[MOST_LISTED:] = [Text("and {count} more", count=len(findings) - MOST_LISTED)]
        warn_validity("{name}: {findings}. {cause}", name=name, findings=joined("; ", findings), cause=cause)


def warn_of_implausible_loads(entry: BuildingEntry, building: Building) -> None:
    warn_of(building.name, [*_floor_loads(entry), *_floor_weights(entry, building), *_wall_loads(entry, building)])
    if (density := entry.concrete.density_kg_m3) < LIGHTWEIGHT_KG_M3:
        warn_validity(
            "{name}: concrete of {density:g} kg/m3 is lightweight. The code checks take it as of normal "
            "weight, and so overstate its shear strength.",
            name=building.name,
            density=density,
        )


def _in_tonf(force: float) -> str:
    """It is set against a key's value, so it keeps the key's unit and does not follow the reader's."""
    return format_value(float(f"{force / tonf:.3g}"))


def _storey_value(number: int, key: str, value: float) -> Text:
    return Text("{key} is {value:g}", key=f"storeys[{number}].{key}", value=value)


def _floor_loads(entry: BuildingEntry) -> Iterator[Doubt]:
    least, most = FLOOR_LOAD_KGF_M2
    for number, storey in enumerate(entry.storeys, 1):
        for key in ("dead_load_kgf_m2", "live_load_kgf_m2"):
            load = getattr(storey, key) or 0
            found = _storey_value(number, key, load)
            if load >= most:
                yield Text("{found}, very heavy for a floor", found=found), Text("Is it in N/m2, and not kgf/m2?")
            elif 0 < load < least:
                yield Text("{found}, very light for a floor", found=found), Text("Is it in kN/m2, and not kgf/m2?")


def _floor_weights(entry: BuildingEntry, building: Building) -> Iterator[Doubt]:
    wall_area = sum(wall.section.area for wall in building.walls)
    strength = wall_area * building.walls[0].section.concrete.fc
    usual = median(building.floor_weights)
    for number, storey in enumerate(entry.storeys, 1):
        if storey.weight_tonf is None:
            continue
        weight, found = storey.weight_tonf * tonf, _storey_value(number, "weight_tonf", storey.weight_tonf)
        own = wall_area * storey.height_m * entry.concrete.density_kg_m3 * g
        # The top floor may be a machine room, on a small part of the plan.
        leeway = 0.1 if number == len(entry.storeys) > 1 and storey.count == 1 else 1
        least, most = WEIGHT_PER_FLOOR_AREA
        if building.plan and not least * leeway <= (pressure := weight / building.plan.area) <= most:
            finding = Text(
                "{found}, or {load} tonf per m2 of the plan, where about 1 tonf is usual",
                found=found,
                load=_in_tonf(pressure),
            )
            yield finding, _TOO_LARGE if pressure > most else _TOO_SMALL
        elif weight < leeway * own / 2:
            yield (
                Text("{found}, but the walls under that floor alone weigh {own} tonf", found=found, own=_in_tonf(own)),
                _TOO_SMALL,
            )
        elif not building.plan and weight > MOST_WEIGHT_PER_WALL_AREA * wall_area:
            yield Text("{found}, on only {area:.3g} m2 of wall", found=found, area=wall_area), _TOO_LARGE
        elif weight > 1.5 * SLIP * usual:
            yield Text("{found}, {ratio:.0f} times the usual floor's", found=found, ratio=weight / usual), _TOO_LARGE
        elif (
            not building.plan and weight >= usual and sum(building.floor_weights) > MOST_WEIGHT_OVER_STRENGTH * strength
        ):
            yield (
                Text("{found}, and the floors together weigh more than would crush the walls", found=found),
                _TOO_LARGE,
            )


def _wall_loads(entry: BuildingEntry, building: Building) -> Iterator[Doubt]:
    total = sum(building.floor_weights)
    shares = _floor_shares(entry, building)
    for given, wall in zip(entry.walls, building.walls, strict=True):
        own = wall.section.area * building.height * entry.concrete.density_kg_m3 * g
        strength = wall.section.area * wall.section.concrete.fc
        for key in ("axial_load_tonf", "dead_load_tonf", "live_load_tonf"):
            if not (value := getattr(given, key)):
                continue
            load, found = value * tonf, Text("wall {wall}'s {key} is {value:g}", wall=wall.name, key=key, value=value)
            if load < 0:
                yield Text("{found}, a tension", found=found), _WRONG_SIGN
            elif load > MOST_AXIAL_LOAD_RATIO * strength:
                yield Text("{found}, or {ratio:.2g} of its f'c Ag", found=found, ratio=load / strength), _TOO_LARGE
            elif load > SLIP * total:
                yield (
                    Text("{found}, but all the floors weigh {total} tonf", found=found, total=_in_tonf(total)),
                    _TOO_LARGE,
                )
            elif shares and load > SLIP * (carried := shares[wall.name] * total + own):
                about = _in_tonf(carried)
                yield (
                    Text(
                        "{found}, but it and the floors around it weigh about {weight} tonf", found=found, weight=about
                    ),
                    _TOO_LARGE,
                )
            elif key == "live_load_tonf":
                if load > 1.5 * (given.dead_load_tonf or 0) * tonf:
                    yield Text("{found}, well over its dead load", found=found), _SWAPPED
            elif load < own / SLIP:
                yield Text("{found}, but the wall alone weighs {own} tonf", found=found, own=_in_tonf(own)), _TOO_SMALL


def _floor_shares(entry: BuildingEntry, building: Building) -> dict[str, float]:
    """Each wall's share of the plan, if there is one and any wall has loads of its own."""
    plan = building.plan
    if plan is None or not any(wall.axial_load_tonf or wall.dead_load_tonf for wall in entry.walls):
        return {}
    boxes = {wall.name: wall.placement.boxes(wall.section) for wall in building.walls if wall.placement}
    nearest = tributary_areas(plan, boxes, {})
    return {wall.name: max(nearest[wall.name], wall.tributary_area_m2 or 0) / plan.area for wall in entry.walls}
