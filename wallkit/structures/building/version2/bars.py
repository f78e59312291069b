"""A `bars` block, as the bars of each wall and beam at each storey."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wallkit.errors import InputError, refusal_at, suggestion
from wallkit.structures.building.entry import UNWRITTEN
from wallkit.structures.building.layout import BeamBars, Layout, WallBars
from wallkit.structures.building.version2.bar_schema import BarsEntry
from wallkit.structures.building.version2.names import Names, Selections
from wallkit.structures.building.version2.storeys import StoreyNames

KEYS = {
    "walls": ("mesh", "horizontal", "boundary", "junction"),
    "beams": ("longitudinal", "stirrups", "legs", "diagonal"),
}
_NEEDED = {"walls": ("mesh",), "beams": ("longitudinal", "stirrups")}
_BARS = {"walls": WallBars, "beams": BeamBars}


def with_bars(layout: Layout, block: Mapping[str, BarsEntry], names: Names) -> Layout:
    """At each storey, a member takes the whole of the most specific entry that gives it bars there."""
    ranges = StoreyNames([storey.name for storey in layout.storeys])
    selections = {kind: names.selections(kind, layout) for kind in KEYS} if block else {}
    offers: dict[str, dict[tuple[str, int], dict[float, tuple[str, Any]]]] = {kind: {} for kind in KEYS}
    for heading, entry in block.items():
        with refusal_at(f"bars.{heading}"):
            if not (kinds := [kind for kind, keys in KEYS.items() if any(getattr(entry, key) for key in keys)]):
                raise InputError("it gives no bars. Add a wall's mesh, or a beam's longitudinal bars and stirrups.")
            for kind in kinds:
                for member, rank, bars in _offers(heading, entry, kind, selections[kind], ranges):
                    other, earlier = offers[kind].setdefault(member, {}).setdefault(rank, (heading, bars))
                    if earlier != bars:
                        raise InputError(
                            "{name} has other bars in storey {storey}, under {other}. Keep one entry for it.",
                            name=member[0],
                            storey=ranges.names[member[1]],
                            other=other,
                        )
    walls, beams = ({member: ranked[min(ranked)][1] for member, ranked in offers[kind].items()} for kind in KEYS)
    return replace(layout, wall_bars=walls, beam_bars=beams)


def _offers(
    heading: str, entry: BarsEntry, kind: str, selections: Selections, ranges: StoreyNames
) -> list[tuple[tuple[str, int], float, Any]]:
    called = [(name, _called(name, kind, selections)) for name in _split(heading, selections)]
    present = {storey for _, members in called for _, storey in members}
    bars = _by_storey(entry, kind, present.intersection(ranges.within(entry.storeys)), ranges)
    for name, members in called:
        if not any(storey in bars for _, storey in members):
            raise InputError("{name} is in none of the storeys that these bars are for. Check the ranges.", name=name)
    return [(key, rank, bars[key[1]]) for _, members in called for key, rank in members.items() if key[1] in bars]


def _split(heading: str, selections: Selections) -> list[str]:
    return [heading] if heading in selections else [name.strip() for name in heading.split(",")]


def _called(name: str, kind: str, selections: Selections) -> dict[tuple[str, int], float]:
    if name not in selections:
        mend = suggestion(name, selections)
        if kind == "walls":
            raise InputError("there is no wall {name!r}. {mend}", name=name, mend=mend)
        raise InputError("there is no beam {name!r}. {mend}", name=name, mend=mend)
    return selections[name]


def _by_storey(entry: BarsEntry, kind: str, storeys: set[int], ranges: StoreyNames) -> dict[int, Any]:
    values = {}
    for key in KEYS[kind]:
        with refusal_at(key):
            built = {where: _built(given) for where, given in (getattr(entry, key) or {}).items()}
        values[key] = ranges.spread(key, built)
    # A value with no range of its own goes wherever those with ranges go.
    ranged = [key for key in KEYS[kind] if values[key] and UNWRITTEN not in getattr(entry, key)]
    is_everywhere = all(values[key] and key not in ranged for key in _NEEDED[kind]) or not ranged
    found = {}
    for storey in sorted(storeys):
        if is_everywhere or any(storey in values[key] for key in ranged):
            if missing := [key for key in _NEEDED[kind] if storey not in values[key]]:
                raise InputError(
                    "{key} is missing in storey {storey}, where there are other bars. Add it.",
                    key=missing[0],
                    storey=ranges.names[storey],
                )
            found[storey] = _BARS[kind](**{key: each[storey] for key, each in values.items() if storey in each})
    return found


def _built(given: Any) -> Any:
    if hoops := getattr(given, "hoops", None):
        hoops.build()
    return given if isinstance(given, int) else given.build()
