"""A wall with doors and windows, as pieces of full height and the strips over and under each opening."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from wallkit.errors import InputError
from wallkit.structures.building.layout import SAME_POINT, Beam, Point, Profile, Storey, WallPiece
from wallkit.structures.building.version2.copies import DECIMALS, rounded


class Opening(NamedTuple):
    """`at` is from the start of the wall to the opening's nearer edge."""

    at: float
    width: float
    sill: float
    height: float


def cut(wall: WallPiece, storey: Storey, openings: Mapping[str, Opening]) -> tuple[list[WallPiece], list[Beam]]:
    """`openings` are by the names that their beams take. A sill is a beam of the floor under the wall."""
    pieces, strips, reached = [], [], 0.0
    for name, opening in sorted(openings.items(), key=lambda item: item[1].at):
        _require_fit(wall, storey, opening, reached)
        start, end = _along(wall, opening.at), _along(wall, opening.at + opening.width)
        if opening.at - reached > SAME_POINT:
            pieces.append(replace(wall, start=_along(wall, reached), end=start))
        reached = opening.at + opening.width
        lintel = round(storey.height - opening.sill - opening.height, DECIMALS)
        for floor, depth in ((wall.storey, lintel), (wall.storey - 1, opening.sill)):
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


def _require_fit(wall: WallPiece, storey: Storey, opening: Opening, reached: float) -> None:
    where = {"wall": wall.name, "storey": storey.name, "at": opening.at}
    if (end := opening.at + opening.width) > wall.length + SAME_POINT:
        raise InputError(
            "the opening at {at:g} m ends at {end:g} m, but {wall} is {length:.2f} m long in storey {storey}. "
            "Measure at_m from the first point of that side.",
            end=end,
            length=wall.length,
            **where,
        )
    if (top := opening.sill + opening.height) > storey.height + SAME_POINT:
        raise InputError(
            "the opening at {at:g} m of {wall} reaches {top:g} m, but storey {storey} is {height:g} m high. "
            "Lower it, or leave that storey out of its `storeys`.",
            top=top,
            height=storey.height,
            **where,
        )
    if reached and opening.at < reached + SAME_POINT:
        raise InputError(
            "the opening at {at:g} m of {wall} meets another in storey {storey}. Move one, or make them one.", **where
        )
