"""`wallkit check`: from a building's file to its report."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from wallkit.assessment import Assessment, assess, design_building
from wallkit.codes.nch433_ds61 import Site
from wallkit.design.checks import FAILS, PASSES
from wallkit.errors import InputError, ValidityWarning, refusal_at, require_count, require_range, warn_validity
from wallkit.files.text import unused_name
from wallkit.plots.building.marks import ratio_text
from wallkit.structures import Building, load_building, save_building
from wallkit.structures.building.file import WORKBOOK_SUFFIXES
from wallkit.structures.building.saving.save import _replaceable_text
from wallkit.text import Text, joined
from wallkit.units import MPa, cm
from wallkit.workbook.locale import Locale
from wallkit.workbook.memoria.files import report_paths, require_writable, write_memoria
from wallkit.workbook.memoria.tables import findings_of
from wallkit.workbook.memoria.verdicts import PIERS_ONLY, covers_piers_only
from wallkit.workbook.outputs import writing
from wallkit.workbook.progress import Steps

STATUSES: dict[str, int] = {PASSES: 0, FAILS: 3}
INCOMPLETE_STATUS = 4
ELSEWHERE = Text("Choose another place for it.")


@dataclass(frozen=True)
class Request:
    """The command's arguments, by their own names and in their own units."""

    file: str
    design: bool = False
    save: str | None = None
    out: str | None = None
    bars: str | None = None
    forces: str | None = None
    units: str | None = None
    sheet: str | None = None
    combination: Sequence[str] = ()
    site: tuple[int, str, str] | None = None
    roof_cm: tuple[float, float] | None = None
    critical: str | None = None
    fc: float | None = None
    straight_piers: bool = False
    storeys_per_group: int | None = None

    @property
    def table(self) -> str | None:
        """Of pier forces."""
        return self.forces or (self.file if Path(self.file).suffix.lower() in WORKBOOK_SUFFIXES else None)

    @property
    def report(self) -> Path:
        return Path(self.out or "output").expanduser() / f"{Path(self.file).stem}-memoria.html"

    @property
    def designed(self) -> Path:
        return (
            Path(self.save).expanduser()
            if self.save
            else self.report.with_name(f"{Path(self.file).stem}-designed.yaml")
        )


def check_file(request: Request, locale: Locale, echo: Callable[..., None]) -> int:
    """Gives the exit status. `echo` takes a `Text`, and `err` for a warning."""
    _vet(request)
    kept = None
    with Steps(locale, echo) as progress, _kept_warnings() as said:
        progress(Text("reading the building"), 0, 1)
        building = _load(request)
        options = _options(request, building)
        if request.design:
            size: dict[str, Any] = {"storeys_per_group": request.storeys_per_group} if request.storeys_per_group else {}
            designed = design_building(building, **size, **options, progress=progress)
            progress(Text("saving {path}", path=request.designed), 0, 1)
            kept = _save(designed, request)
            building = _read_back(request.designed, designed)
        result = assess(building, **options, progress=progress)
        if request.table and len(result.roof_displacements) < 2:
            warn_validity(
                "A design roof displacement is lacking. Give --roof-cm X Y, or --site for a building with periods."
            )
        result = replace(result, warnings=list(dict.fromkeys([*said(), *result.warnings])))
        progress(Text("writing the report"), 0, 1)
        read = [request.file, request.bars, request.forces, request.designed if request.design else None]
        sources = list(dict.fromkeys(Path(each).name for each in read if each))
        page, sheets = write_memoria(result, request.report, locale=locale, sources=sources)
    for warning in dict.fromkeys([*result.warnings, *said()]):
        echo(Text("wallkit: warning: {message}", message=warning), err=True)
    for line in _summary(result):
        echo(line)
    if request.design:
        echo(Text("Designed building: {path}", path=request.designed))
    if kept:
        echo(Text("The design that was there: {path}", path=kept))
    echo(Text("Report: {path}", path=page))
    echo(Text("Every check: {path}", path=sheets))
    return STATUSES.get(result.verdict, INCOMPLETE_STATUS)


def _vet(request: Request) -> None:
    """Whatever can be refused before the long work."""
    for option, given in (("--save", request.save), ("--storeys-per-group", request.storeys_per_group)):
        if given is not None and not request.design:
            raise InputError("{option} goes with --design. Add that, or leave it out.", option=option)
    for option, value in (
        ("--units", request.units),
        ("--sheet", request.sheet),
        ("--combination", request.combination),
    ):
        if value and not request.table:
            raise InputError("{option} describes a table of pier forces. Give that with --forces.", option=option)
    if request.storeys_per_group is not None:
        require_count("--storeys-per-group", request.storeys_per_group, 1, 300)
    if request.fc is not None:
        require_range("--fc", request.fc * MPa, 10, 150, "MPa")
    report_paths(request.report)
    if request.design:
        target = request.designed
        if target.suffix.lower() not in (".yaml", ".yml"):
            raise InputError("{path}: a building is saved as YAML. End its name in .yaml.", path=target)
        require_writable(target, ELSEWHERE)
        with refusal_at(target):
            _replaceable_text(target, "")


def _load(request: Request) -> Building:
    with refusal_at("--site"):
        site = request.site and Site(request.site[0], request.site[1].upper(), request.site[2].upper())
    fc = request.fc and request.fc * MPa
    building = load_building(request.file, bars=request.bars, fc=fc, straight_piers=request.straight_piers)
    if site and building.site and site != building.site:
        warn_validity(
            "--site replaces the building's own: zone {zone}, soil {soil}, category {category}.", **vars(building.site)
        )
    if site:
        building = replace(building, site=site)
    is_analysed = not building.layout.sections_only if building.layout else building.plan is not None
    if is_analysed and not building.site and not (request.table and request.roof_cm):
        raise InputError(
            "{path} has no site. Give it with --site ZONE SOIL CATEGORY, such as --site 2 B II.", path=request.file
        )
    if building.layout and building.layout.sections_only and not request.table:
        raise InputError(
            "{path} has only the sections of its piers. Give their forces with --forces.", path=request.file
        )
    if request.critical is not None and (layout := building.layout):
        # In the building itself, so that the groups of storeys start there and the saved file keeps it.
        with refusal_at("--critical"):
            building = replace(building, layout=replace(layout, critical_storey=layout.storey_named(request.critical)))
    return building


def _options(request: Request, building: Building) -> dict[str, Any]:
    return {
        "roof_displacements": {axis: value * cm for axis, value in zip("xy", request.roof_cm or (), strict=False)},
        "critical_section": None if building.layout else request.critical,
        "pier_forces": request.table,
        "pier_units": request.units,
        "pier_sheet": request.sheet,
        "combinations": request.combination,
    }


def _save(building: Building, request: Request) -> Path | None:
    """A design that is in the output folder may have been edited since, so a copy is kept. This gives its path."""
    target, kept = request.designed, None
    with writing(target, ELSEWHERE):
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists():
            with suppress(InputError), warnings.catch_warnings(action="ignore", category=ValidityWarning):
                if load_building(target) == building:
                    return None
            if not request.save:
                kept = target.rename(unused_name(target, "earlier"))
    try:
        save_building(building, target)
    finally:
        if kept and not target.exists():
            kept.rename(target)
    return kept


def _read_back(path: Path, saved: Building) -> Building:
    """A file holds a model's simplifications in English. Those that were saved can still be translated."""
    building = load_building(path)
    if building.layout and saved.layout and building.layout.simplifications == saved.layout.simplifications:
        return replace(building, layout=replace(building.layout, simplifications=saved.layout.simplifications))
    return building


def _summary(result: Assessment) -> Iterator[Text]:
    counted = [each for each in findings_of(result) if not each.check.trigger]
    counts = {"failed": len(result.failures), "count": len(counted), "omitted": len(result.omitted)}
    yield Text(
        "{name}: {verdict}. Checks that fail: {failed} of {count}. Steps left out or in doubt: {omitted}.",
        name=result.building.name,
        verdict=result.verdict,
        **counts,
    )
    if covers_piers_only(result):
        yield PIERS_ONLY
    for worst in counted[:1]:
        place = joined(", ", filter(None, [worst.place, worst.check.where]))
        gaps = {"check": worst.check.name, "clause": worst.check.clause, "ratio": ratio_text(worst.check.usage)}
        yield Text("Worst: {check} ({clause}), {ratio} of the capacity, at {place}", place=place, **gaps)
    for subject, _, reason in result.omitted[:1]:
        yield Text("First left out: {subject}: {reason}", subject=subject, reason=reason)


@contextmanager
def _kept_warnings() -> Iterator[Callable[[], list[str]]]:
    """Gives those so far. They wait for the end, so as not to break a bar, and go into the report."""
    with warnings.catch_warnings(record=True, action="always", category=ValidityWarning) as caught:
        yield lambda: list(dict.fromkeys(str(each.message) for each in caught or ()))
