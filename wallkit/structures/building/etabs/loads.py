"""A model's load patterns and mass source, and the downward loads that they put on an object."""

import math
import re
from collections.abc import Iterable, Iterator

from wallkit.errors import InputError
from wallkit.structures.building.etabs.notes import ALWAYS, IF_LIGHT, NEVER, Notes
from wallkit.structures.building.etabs.objects import Placed
from wallkit.structures.building.etabs.records import Fields, Records, is_number, merged, number
from wallkit.structures.building.layout import Load
from wallkit.text import Text
from wallkit.units import g

LIVE_SHARE = 0.25
"""Of the live load, the least that NCh433 (clause 5.5.1) counts as mass."""

_DOWNWARDS = {"GRAV": 1, "GRAVITY": 1, "GRAVPROJ": 1, "Z": -1, "ZPROJ": -1}
_LATERAL = re.compile("QUAKE|SEISMIC|WIND|NOTIONAL")
_ADDED_MASS = re.compile(r"(?!.*(MOD|R[XYZ]|MMI|MOM|SOURCE))(?!U?ZMASS|MASSU?Z).*MASS")
_NOT_DOWNWARDS = Text("Loads that are not downward forces, such as soil pressure, moments and heat, are left out.")
_UNKNOWN_LOAD = Text("Downward loads of a kind that is not read are left out.")


def scaled(load: Load, factor: float) -> Load:
    return Load(load.dead * factor, load.live * factor, load.seismic * factor)


def total(loads: Iterable[Load]) -> Load:
    return Load(*map(math.fsum, zip(*loads, strict=True)))


class Loading:
    """`own` is what a newton of the members' weight gives, and `own_mass` says whether their mass counts besides."""

    def __init__(self, records: Records, notes: Notes) -> None:
        self._records, self._notes = records, notes
        patterns = records.defined("LOADPATTERN") or records.defined("LOADCASE")
        self._types = {name: fields.word("TYPE") for name, fields in patterns.items()}
        self._sets = records.by_name("SHELLUNIFORMLOADSET")
        is_dead = {name: float("DEAD" in kind) for name, kind in self._types.items()}
        is_live = {name: float("LIVE" in kind) for name, kind in self._types.items()}
        if source := _mass_source(records):
            self.own_mass, self._added_mass, shares = source
        else:
            notes.state(Text("No mass source can be read, so the mass is the dead load and a quarter of the live."))
            self.own_mass, self._added_mass = False, True
            shares = {name: is_dead[name] + LIVE_SHARE * is_live[name] for name in patterns}
        self._patterns = {name: Load(is_dead[name], is_live[name], shares.get(name, 0.0)) for name in patterns}
        self.own = total(scaled(self._patterns[name], each.number("SELFWEIGHT")) for name, each in patterns.items())
        if not patterns:
            raise InputError("it has no load patterns. Export the whole model, with its loads.")
        if min(self.own) < 0 or max(self.own) > 10:
            raise InputError("its self-weight multipliers or mass factors are negative or over 10. Correct them.")
        if abs(self.own.dead - 1) > 1e-6:
            what = Text(
                "The dead load has {times:g} times the members' own weight, as in the model.", times=self.own.dead
            )
            notes.state(what, is_doubt=not 0.95 <= self.own.dead <= 1.5)
        if (times := self.own.seismic + self.own_mass) > 1.5:
            notes.state(Text("The mass source counts the members' own weight {times:g} times.", times=times), True)

    def on_area(self, area: Placed, size: float, plan_size: float) -> Load:
        """The whole load on an area of `size` m², which covers `plan_size` of the plan."""
        unit, loads = self._records.stress, [self._mass(area.fields, size / self._records.length**2)]
        for fields in area.loads:
            kind, direction = fields.word("TYPE"), fields.word("DIR")
            sign = -1 if direction == "3" and plan_size > 0.99 * size else _DOWNWARDS.get(direction, 0)
            if "SET" in kind:
                name = fields.word("", "LOADSET", "SET", "NAME", "LC")
                if name not in self._sets:
                    self._notes.add(_UNKNOWN_LOAD, area.centre, doubt=ALWAYS)
                for _, each in self._sets.get(name, ()):
                    if "LOADPAT" in each or "LC" in each:
                        loads.append(self._of(each, each.number("VALUE", "FVAL") * unit * size, area))
            elif sign and kind == "UNIFF" and "FVAL" in fields:
                loaded = plan_size if "PROJ" in direction else size
                loads.append(self._of(fields, sign * fields.number("FVAL") * unit * loaded, area))
            else:
                self._leave_out(fields, area, bool(sign))
        return total(loads)

    def on_line(self, line: Placed, length: float, plan_length: float) -> Iterator[tuple[float, float, Load]]:
        """Each whole load, with the shares of the length at which it starts and ends."""
        yield 0, 1, self._mass(line.fields, length / self._records.length)
        for fields in line.loads:
            kind, direction = fields.word("TYPE"), fields.word("DIR")
            is_upright = direction == "2" and plan_length > 0.99 * length and not line.fields.number("ANG")
            force = self._records.force * (-1 if is_upright else _DOWNWARDS.get(direction, 0))
            spread = force * (plan_length if "PROJ" in direction else length) / self._records.length
            if force and kind == "UNIFF" and "FVAL" in fields:
                yield 0, 1, self._of(fields, spread * fields.number("FVAL"), line)
            elif force and kind == "POINTF" and "FVAL" in fields:
                at = min(max(fields.number("RDIST", "RD", default=0.5), 0), 1)
                yield at, at, self._of(fields, force * fields.number("FVAL"), line)
            elif force and kind == "TRAPF" and {"FSTART", "FEND"} & fields.keys():
                ends = [(fields.number("FSTART"), fields.number("RDSTART"))]
                ends.append((fields.number("FEND"), fields.number("RDEND", default=1)))
                (least, light), (most, heavy) = sorted((value, min(max(at, 0), 1)) for value, at in ends)
                spread *= abs(heavy - light)
                yield light, heavy, self._of(fields, spread * least, line)
                # An even load over two thirds of a triangle's length has its centroid.
                yield light + (heavy - light) / 3, heavy, self._of(fields, spread * (most - least) / 2, line)
            else:
                self._leave_out(fields, line, bool(force) and not kind.endswith("M"))

    def on_point(self, point: Placed) -> Load:
        loads = [self._mass(point.fields, 1.0)]
        for fields in point.loads:
            is_force = fields.word("TYPE") in ("FORCE", "")
            if is_force and (upwards := fields.number("FZ")):
                loads.append(self._of(fields, -upwards * self._records.force, point))
            if not is_force or any(fields.number(key) for key in ("FX", "FY", "MX", "MY", "MZ")):
                self._leave_out(fields, point, False)
        return total(loads)

    def _mass(self, fields: Fields, size: float) -> Load:
        masses = [
            fields.number(key) for key in fields.having("MASS") if _ADDED_MASS.match(key) and is_number(fields[key])
        ]
        mass = max(masses, default=0.0) * size * self._records.force / self._records.length
        return Load(seismic=mass * g * self._added_mass)

    def _pattern(self, fields: Fields) -> str:
        if (name := fields.word("LC", "LOADPAT")) not in self._patterns:
            raise InputError("the load on line {line} has no known pattern. Export the model again.", line=fields.line)
        return name

    def _of(self, fields: Fields, force: float, on: Placed) -> Load:
        unit = self._patterns[name := self._pattern(fields)]
        if not unit.dead and not unit.live and force:
            what = Text("Pattern {name} is neither dead nor live, so its loads count only as any mass.", name=name)
            self._notes.add(what, on.centre, force, NEVER if _LATERAL.search(self._types[name]) else IF_LIGHT)
        return scaled(unit, force)

    def _leave_out(self, fields: Fields, on: Placed, is_downwards: bool) -> None:
        if is_downwards and any(self._patterns[self._pattern(fields)]):
            self._notes.add(_UNKNOWN_LOAD, on.centre, doubt=ALWAYS)
        else:
            self._notes.add(_NOT_DOWNWARDS, on.centre)


def _mass_source(records: Records) -> tuple[bool, bool, dict[str, float]] | None:
    """Whether the members' mass counts, whether added masses do, and the share of each load pattern."""
    shares: dict[str, float] = {}
    if sources := records.defined("MASSSOURCE"):
        name = next((name for name, fields in sources.items() if fields.flag("ISDEFAULT")), min(sources))
        for (source, pattern), fields in records.each("MASSSOURCELOAD", names=2):
            if source.upper() == name and sources[name].flag("INCLUDELOADS", default=True):
                shares[pattern.upper()] = shares.get(pattern.upper(), 0) + number(fields.text(""), fields.line)
        return sources[name].flag("INCLUDEELEMENTS"), sources[name].flag("INCLUDEADDEDMASS"), shares
    if not (options := merged(record.fields for record in records.each("MASSOPTIONS", names=0))):
        return None
    kind = options.word("SOURCE") or "MASS"
    # The pattern and its factor end the line, whichever word starts it.
    for word in (word for word in records.words if word.startswith("MASS") and "LOAD" in kind):
        for line, tokens in records.tokens(word):
            values = [token for token in tokens if token.upper() not in ("LOAD", "LC", "SF", "FACTOR", "MULT")]
            if len(values) == 2 and is_number(values[1]):
                shares[values[0].upper()] = number(values[1], line)
    counts_members = kind not in ("LOAD", "LOADS")
    return (counts_members, counts_members, shares) if shares or "LOAD" not in kind else None
