"""The names by which a `bars` block may call walls and beams, and the refusal of names that clash."""

from collections import defaultdict

from wallkit.errors import InputError
from wallkit.structures.building.layout import SAME_POINT, Beam, Column, Layout, WallPiece
from wallkit.structures.building.version2.copies import Copy

Member = WallPiece | Beam | Column
Selections = dict[str, dict[tuple[str, int], float]]
"""For each name, the members' names and storeys that it calls, with its rank: 0 is the most specific."""

# A group is wider than any name of one entry, and narrower than a part.
_GROUP_RANK, _PIER_RANK = 3.5, 3.75


class Names:
    """Remembers what each member is a side, a copy or a lintel of, since a name is never parsed."""

    def __init__(self, is_checked: bool = False) -> None:
        self._is_checked = is_checked
        self._wider: dict[str, dict[str, list[str]]] = defaultdict(dict)
        self._first: dict[tuple[str, str, int], Member] = {}
        self._meanings: dict[tuple[str, str], tuple[str, str, str]] = {}

    def add(self, kind: str, member: Member, written: str, side: str, copy: Copy) -> None:
        """`written` is its entry's name, and `side` what a wall of several sides adds to that."""
        wider = [written + side, copy.name(written), written, copy.part]
        self._wider[kind].setdefault(member.name, wider)
        if not self._is_checked:
            return
        first = self._first.setdefault((kind, member.name, member.storey), member)
        if first is not member and not _is_in_line(first, member):
            raise InputError("an earlier entry is named {name} too. Give each its own name.", name=member.name)
        label, part = copy.label, copy.part
        meanings = {written: (part, "", written), written + side: (part, "", written + side)}
        meanings |= {copy.name(written): (part, label, written), member.name: (part, label, written + side)}
        for name, meaning in [*meanings.items(), *([(part, (part, "", ""))] if part not in ("", written) else [])]:
            if self._meanings.setdefault((kind, name), meaning) != meaning:
                raise InputError("an earlier entry is named {name} too. Give each its own name.", name=name)

    def add_lintel(self, name: str, wall: str) -> None:
        wider, tail = self._wider["walls"][wall], name.removeprefix(wall)
        self._wider["beams"].setdefault(name, [wider[0] + tail, wall, *wider])

    def selections(self, kind: str, layout: Layout) -> Selections:
        members = layout.walls if kind == "walls" else layout.beams
        found: Selections = defaultdict(dict)
        labels: Selections = defaultdict(dict)
        for member in members:
            key, wider = (member.name, member.storey), self._wider[kind].get(member.name, [])
            found[member.name][key] = 0
            for rank, name in enumerate(wider, 1):
                found[name].setdefault(key, rank)
            if isinstance(member, WallPiece):
                labels[member.group].setdefault(key, _GROUP_RANK)
                labels[member.pier].setdefault(key, _PIER_RANK)
        return {name: called for name, called in (labels | found).items() if name}


def _is_in_line(first: Member, other: Member) -> bool:
    """Pieces of one straight wall or beam may share its name."""
    if isinstance(first, Column) or isinstance(other, Column):
        return False
    start, along = complex(*first.start), (complex(*first.end) - complex(*first.start)) / first.length
    return all(abs(((complex(*point) - start) / along).imag) < SAME_POINT for point in (other.start, other.end))
