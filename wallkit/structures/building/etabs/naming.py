"""Names for the walls that a model's geometry shows, and for its beams."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from wallkit.structures.building.etabs.panels import PlanLine
from wallkit.structures.building.layout import SAME_POINT, Beam, WallPiece


class Names:
    """Gives no name twice, and none that is some pier's label."""

    def __init__(self, labels: Iterable[str]) -> None:
        self._taken = set(labels)
        self._counters: dict[str, Iterator[int]] = defaultdict(lambda: count(1))

    def numbered(self, stem: str) -> str:
        name = next(name for number in self._counters[stem] if (name := f"{stem}{number}") not in self._taken)
        self._taken.add(name)
        return name

    def own(self, name: str) -> str:
        if name in self._taken:
            return self.numbered(name + ".")
        self._taken.add(name)
        return name


def named_walls(lines: Mapping[PlanLine, Sequence[WallPiece]], names: Names) -> list[WallPiece]:
    """Unlabelled walls are numbered from the lowest storey up, then by x and by y."""
    stacks = [stack for line, pieces in lines.items() for stack in _stacks(line, pieces)]
    stacks.sort(key=lambda stack: (stack[0].storey, *sorted((stack[0].start, stack[0].end))))
    sides = Counter((piece.pier, piece.storey) for stack in stacks for piece in stack)
    groups = {pier for (pier, _), pieces in sides.items() if pier and pieces > 1}
    walls = []
    for stack in stacks:
        pier = stack[0].pier
        name, group = (names.numbered(pier + "."), pier) if pier in groups else (pier or names.numbered("M"), "")
        walls += [replace(piece, name=name, group=group) for piece in stack]
    return sorted(walls, key=lambda piece: piece.storey)


def _stacks(line: PlanLine, pieces: Sequence[WallPiece]) -> list[list[WallPiece]]:
    """A piece goes on from the one under it that it overlaps most. Where a wall forks, its larger branch does."""
    storeys = defaultdict(list)
    for piece in pieces:
        storeys[piece.storey].append((line.along(piece.start), line.along(piece.end), piece))
    stacks: list[list[WallPiece]] = []
    below: list[tuple[float, float, list[WallPiece]]] = []
    for storey in sorted(storeys):
        here, overlaps, first = sorted(storeys[storey], key=lambda span: span[0]), [], 0
        for upper, (start, end, piece) in enumerate(here):
            while first < len(below) and below[first][1] <= start:
                first += 1
            for lower in range(first, len(below)):
                left, right, stack = below[lower]
                if left >= end:
                    break
                shared = min(end, right) - max(start, left)
                if shared > SAME_POINT and (stack[-1].pier, stack[-1].storey) == (piece.pier, storey - 1):
                    overlaps.append((-round(shared, 3), upper, lower))
        found: dict[int, list[WallPiece]] = {}
        for _, upper, lower in sorted(overlaps):
            if upper not in found and (stack := below[lower][2])[-1].storey < storey:
                found[upper] = stack
                stack.append(here[upper][2])
        for upper, (*_, piece) in enumerate(here):
            if upper not in found:
                found[upper] = [piece]
                stacks.append(found[upper])
        below = [(start, end, found[upper]) for upper, (start, end, _) in enumerate(here)]
    return stacks


def named_beams(beams: Iterable[Beam], names: Names) -> list[Beam]:
    """One name for each label and place in the plan. Spandrels with no label are L1, L2 and so on."""
    ordered = sorted(beams, key=lambda beam: (beam.storey, *sorted((beam.start, beam.end)), beam.name))
    places = dict.fromkeys((beam.name, beam.start, beam.end) for beam in ordered)
    uses = Counter(label for label, *_ in places)
    given = {}
    for label, start, end in places:
        is_single = label and uses[label] == 1
        given[label, start, end] = names.own(label) if is_single else names.numbered(label + "." if label else "L")
    return [
        beam if (name := given[beam.name, beam.start, beam.end]) == beam.name else replace(beam, name=name)
        for beam in ordered
    ]
