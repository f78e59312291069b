"""A table of pier forces, as ETABS exports it: where each row acts, and whether it counts. See docs/pier-forces.md."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from wallkit.assessment.storeys import place_key
from wallkit.errors import InputError, refusal_at, require_choice, warn_validity
from wallkit.files.tables import MissingUnit, plain_name, read_table
from wallkit.files.text import PathLike
from wallkit.quantities import measures
from wallkit.text import Text, joined
from wallkit.units import kgf, kN, tonf

POUND = 0.45359237 * kgf
FORCES = {
    **dict.fromkeys(["tonf", "ton", "tf"], tonf),
    **measures.FORCES,
    **{"MN": 1e3 * kN, "N": 1.0, "kgf": kgf, "kg": kgf},
    **{"kip": 1e3 * POUND, "kips": 1e3 * POUND, "lb": POUND, "lbf": POUND},
}
LENGTHS = {name: measures.UNITS[name].scale for name in ("m", "cm", "mm")} | {"ft": 0.3048, "in": 0.0254}
MOMENTS = {f"{force}-{arm}": a * b for force, a in FORCES.items() for arm, b in LENGTHS.items()}
UNITS = {"P": FORCES, "V2": FORCES, "V3": FORCES, "M2": MOMENTS, "M3": MOMENTS}
ALIASES = {  # not shown
    "pier": "wall, muro, machón, pier label, pier name",
    "story": "storey, piso, nivel, planta, level",
    "case": (
        "output case, load case/combo, load case, case/combo, load, load combo, load combination, "
        "combination, combo, combinación, combinación de carga, caso, caso de carga, carga"
    ),
    "case_type": "tipo de caso",
    "step_type": "tipo de paso",
    "location": "loc, ubicación, posición",
}
UNUSED = ("T", "Step Number", "Step Num", "Step Label")  # not shown
NEVER_EMPTY = {
    "story": Text("story"),
    "case_type": Text("case type"),
    "location": Text("location"),
    "V3": "V3",
    "M2": "M2",
}
LOCATIONS = {
    **dict.fromkeys(["bottom", "bot", "inferior", "inf", "abajo", "base"], "bottom"),
    **dict.fromkeys(["top", "superior", "sup", "arriba"], "top"),
}

_STEP = re.compile(r"(.+?)[ _(-]*(m[aá]x|m[ií]n)[.)]?", re.I)
_CASE_TYPE = re.compile(r"(lin|non|resp|modal|static|estatic|espectr|hyperstat|buckling|steady|psd|moving|stag).*")
_COMBINATION_NAME = re.compile(r"(c|u|su|lc|lrfd|asd)[ _-]?\d|co?mb|env|.*[+±]|.*\d[.,]\d", re.I)
_GRAVITY_NAME = re.compile(
    r"(pp|pesopropio|sc[ta]?|sobrecarga|d|lr?|s?dl|ll|(super)?dead|live|c[mv]|(carga)?(muerta|viva)|modal|mode)\d*"
)
_LATERAL_NAME = re.compile(r"(s|e|eq|q|rs|sd|sp|spec|esp|espectro|sismo|sis|w|wind|viento)[xyz]\d*")


class PierRow(NamedTuple):
    """In SI, with ETABS's signs. `step` is max, min or empty. Unless it `is_named`, its `case` is its number."""

    number: int
    pier: str
    storey: str
    location: str
    case: str
    step: str
    kind: str
    is_named: bool
    p: float
    v2: float
    v3: float
    m2: float
    m3: float

    @property
    def label(self) -> str:
        return joined(" ", [self.case, self.step.capitalize()]) if self.step else self.case


@dataclass(frozen=True)
class PierTable:
    """The `rows` that count. `doubted` are those left out that may be combinations, or that none seems to hold."""

    rows: list[PierRow]
    doubted: list[PierRow]
    piers: Counter[str]
    lacks: tuple[str, ...]
    combinations_named: bool

    def to_frame(self) -> pd.DataFrame:
        """The largest V2 and M3 in size, in the file's order."""
        frame = pd.DataFrame(self.rows)
        sizes = {"max_shear_tonf": frame["v2"].abs() / tonf, "max_moment_tonf_m": frame["m3"].abs() / tonf}
        return frame[["pier", "storey"]].assign(**sizes).groupby(["pier", "storey"], sort=False).max()


def read_pier_table(
    path: PathLike, units: str | None = None, sheet: str | None = None, combinations: Collection[str] = ()
) -> PierTable:
    """`units`, such as "tonf-m", are for a file that states none. Only `combinations` count, if any is named."""
    optional = [*list(ALIASES)[1:], "V3", "M2"]
    options: dict[str, Any] = {"text": list(ALIASES), "aliases": ALIASES, "units": UNITS, "unused": UNUSED}
    assumed = _assumed_units(units) if units else None
    try:
        table = read_table(
            path, ["pier", "P", "V2", "M3"], optional, assumed_units=assumed, sheet=sheet or None, **options
        )
    except MissingUnit as error:
        raise InputError(
            "{error} Or give the table's units, as in `--units tonf-m`, or `pier_units` in assess and notebook 08.",
            error=str(error),
        ) from None
    present = {name for cells in table.values() for name in cells}
    rows = []
    for number, cells in table.items():
        try:
            rows.append(_row(number, cells, present))
        except InputError as error:
            raise InputError("{path}, row {number}: {error}", path=path, number=number, error=str(error)) from None
    keys = {storey: place_key(storey) for storey in sorted({row.storey for row in rows}, reverse=True)}
    # Of a storey's spellings, the first in alphabetical order names it, whatever the order of the rows.
    spellings = {key: storey for storey, key in keys.items()}
    rows = [row._replace(storey=spellings[keys[row.storey]]) for row in rows]

    with refusal_at(path):
        counts = _which_count(rows, [combinations] if isinstance(combinations, str) else list(map(str, combinations)))
    kept = [row for row, flag in zip(rows, counts, strict=True) if flag]
    left_out = [row for row, flag in zip(rows, counts, strict=True) if not flag]
    if not kept:
        raise InputError(
            "{path} has no load combination, only load cases: {cases}. "
            "Export the factored combinations; or, if these are such, name them in `combinations`.",
            path=path,
            cases=counted(row.label for row in rows),
        )
    is_guess = not combinations and "case_type" not in present
    if left_out:
        why = Text("they are not among the combinations given" if combinations else "they are not combinations")
        warn_validity(
            "{path}: {count} of {total} rows are left out, since {why}: {cases}.",
            path=path,
            count=len(left_out),
            total=len(rows),
            why=Text("by their names and signs they are unfactored load cases") if is_guess else why,
            cases=counted(row.label for row in left_out),
        )
    lacks = tuple(name for name in ("V3", "M2") if name not in present)
    # A combination that holds a spectrum case comes as Max and Min rows.
    may_lack_earthquake = not combinations and not any(row.step for row in kept)
    doubted = [row for row in left_out if is_guess or (may_lack_earthquake and _is_lateral(row))]
    return PierTable(kept, doubted, Counter(row.pier for row in rows), lacks, bool(combinations))


def _is_lateral(row: PierRow) -> bool:
    return "spec" in row.kind or bool(_LATERAL_NAME.fullmatch(plain_name(row.case)))


def counted(names: Iterable[str]) -> Text:
    parts = (
        Text("{name} ({count} rows)" if count > 1 else "{name} ({count} row)", name=name, count=count)
        for name, count in sorted(Counter(names).items())
    )
    return joined(", ", parts)


def _assumed_units(units: str) -> dict[str, str]:
    """A force and a length. Only tonf and kN imply the metre."""
    for moment in MOMENTS:
        force, arm = moment.split("-")
        implied = arm == "m" and FORCES[force] in measures.FORCES.values()
        if plain_name(units) in (plain_name(moment), implied and plain_name(force)):
            return {name: force if options is FORCES else moment for name, options in UNITS.items()}
    raise InputError(
        "Unknown units {units!r}. Give a force and a length, as in tonf-m: one of {forces}, and one of {lengths}.",
        units=units,
        forces=", ".join(FORCES),
        lengths=", ".join(LENGTHS),
    )


def _row(number: int, cells: Mapping[str, Any], present: Collection[str]) -> PierRow:
    for name, heading in NEVER_EMPTY.items():
        if name in present and name not in cells:
            raise InputError("its {column} is empty, though other rows have one. Fill it in.", column=heading)
    location = plain_name(cells.get("location", "bottom"))
    if location not in LOCATIONS:
        raise InputError("the location {cell!r} cannot be placed. Write Top or Bottom.", cell=cells["location"])
    kind = plain_name(cells.get("case_type", ""))
    if "case_type" in cells and not (kind.startswith(("comb", "env")) or _CASE_TYPE.fullmatch(kind)):
        raise InputError(
            "the case type {cell!r} is unknown. Write Combination if the row counts.", cell=cells["case_type"]
        )
    case = cells["case"] if "case" in cells else Text("row {number}", number=number)
    step = cells.get("step_type", "")
    if not step and (match := _STEP.fullmatch(case)):
        case, step = match.groups()
    step = plain_name(step)[:3]
    forces = {name.lower(): cells.get(name, 0.0) for name in UNITS}
    place = cells["pier"], cells.get("story", ""), LOCATIONS[location] if "location" in present else ""
    return PierRow(number, *place, case, step if step in ("max", "min") else "", kind, "case" in cells, **forces)


def _which_count(rows: list[PierRow], combinations: list[str]) -> list[bool]:
    by_case: dict[str, list[PierRow]] = defaultdict(list)
    for row in rows:
        by_case[row.case].append(row)
    if combinations:
        for name in combinations:
            require_choice(Text("combination"), name, by_case)
        return [row.case in combinations for row in rows]
    if rows[0].kind:
        return [row.kind.startswith(("comb", "env")) for row in rows]
    is_case = {name: _is_load_case(name, own) for name, own in by_case.items()}
    return [not is_case[row.case] for row in rows]


def _is_load_case(name: str, rows: list[PierRow]) -> bool:
    """By a usual name; or as a spectrum case, which has only Max rows, with no force negative. In doubt, it counts."""
    steps = {row.step for row in rows}
    if _COMBINATION_NAME.match(name) or "min" in steps:
        return False
    is_spectrum = steps == {"max"} and all(min(row.p, row.v2, row.v3, row.m2, row.m3) >= 0 for row in rows)
    return is_spectrum or any(usual.fullmatch(plain_name(name)) for usual in (_GRAVITY_NAME, _LATERAL_NAME))
