"""A wall with doors and windows, as pieces of full height and the strips over and under each opening."""

from collections.abc import Mapping
from dataclasses import replace

from wallkit.errors import InputError
from wallkit.structures.building.layout import SAME_POINT, Beam, Point, Profile, Storey, WallPiece
from wallkit.structures.building.version2.copies import DECIMALS, rounded
from wallkit.structures.building.version2.member_schema import OpeningEntry


def cut(wall: WallPiece, storey: Storey, openings: Mapping[str, OpeningEntry]) -> tuple[list[WallPiece], list[Beam]]:
    """`openings` are by the names that their beams take. A sill is a beam of the floor under the wall."""
    pieces, strips, reached = [], [], 0.0
    for name, opening in sorted(openings.items(), key=lambda item: item[1].at_m):
        _require_fit(wall, storey, opening, reached)
        start, end = _along(wall, opening.at_m), _along(wall, opening.at_m + opening.width_m)
        if opening.at_m - reached > SAME_POINT:
            pieces.append(replace(wall, start=_along(wall, reached), end=start))
        reached = opening.at_m + opening.width_m
        lintel = round(storey.height - opening.sill_m - opening.height_m, DECIMALS)
        for floor, depth in ((wall.storey, lintel), (wall.storey - 1, opening.sill_m)):
            if floor >= 0 and depth > SAME_POINT:
                strips.append(Beam(name, floor, start, end, Profile(wall.thickness, depth), wall.material))
    if not openings or wall.length - reached > SAME_POINT:
        pieces.append(replace(wall, start=_along(wall, reached)))
    return pieces, strips


def _along(wall: WallPiece, distance: float) -> Point:
    if distance <= SAME_POINT or distance >= wall.length - SAME_POINT:
        return wall.start if distance <= SAME_POINT else wall.end
    start, end = complex(*wall.start), complex(*wall.end)
    return rounded(start + (end - start) * distance / wall.length)


def _require_fit(wall: WallPiece, storey: Storey, opening: OpeningEntry, reached: float) -> None:
    where = {"wall": wall.name, "storey": storey.name, "at": opening.at_m}
    if (end := opening.at_m + opening.width_m) > wall.length + SAME_POINT:
        raise InputError(
            "the opening at {at:g} m ends at {end:g} m, but {wall} is {length:.2f} m long in storey {storey}. "
            "Measure at_m from the first point of that side.",
            end=end,
            length=wall.length,
            **where,
        )
    if (top := opening.sill_m + opening.height_m) > storey.height + SAME_POINT:
        raise InputError(
            "the opening at {at:g} m of {wall} reaches {top:g} m, but storey {storey} is {height:g} m high. "
            "Lower it, or leave that storey out of its `storeys`.",
            top=top,
            height=storey.height,
            **where,
        )
    if reached and opening.at_m < reached + SAME_POINT:
        raise InputError(
            "the opening at {at:g} m of {wall} meets another in storey {storey}. Move one, or make them one.", **where
        )
