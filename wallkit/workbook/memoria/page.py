"""The report as one HTML file, with its pictures inside."""

import base64
import io
import math
import re
from collections.abc import Sequence
from functools import partial
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from wallkit import __version__
from wallkit.assessment import Assessment
from wallkit.assessment.members.reviews import NOT_CHECKED
from wallkit.design.checks import FAILS, INCOMPLETE, PASSES
from wallkit.plots import style
from wallkit.plots.building.marks import marks_of, ratio_text
from wallkit.quantities.display import ROUND_OFF
from wallkit.quantities.measures import MISSING, Amount, format_value
from wallkit.text import Text, capitalised
from wallkit.workbook.html_report import MARK
from wallkit.workbook.locale import Locale
from wallkit.workbook.memoria import drawings, inputs, schedules, seismic, verdicts, worked
from wallkit.workbook.memoria.tables import Column, Finding, cut_note, some

DPI = 170
TONES: dict[str, str] = {PASSES: "passes", FAILS: "fails", INCOMPLETE: "doubted", NOT_CHECKED: "doubted"}


def render_page(
    assessment: Assessment,
    findings: Sequence[Finding],
    locale: Locale,
    workbook: str,
    sources: Sequence[str],
    figures: bool,
) -> str:
    building, subjects = assessment.building, verdicts.subjects_of(assessment, findings)
    marks = marks_of(assessment) if building.layout or building.plan else []
    strips = (marks, len(building.storey_names)) if building.layout else ((), 0)
    by_kind = worked.worst_of_each_kind(findings)

    def checked_of(kind: str) -> list[verdicts.Subject]:
        return [each for each in subjects if each.kind == kind and each.findings]

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "say": locale.say,
        "sentence": lambda text: locale.say(capitalised(text) if isinstance(text, Text) else text),
        "formula": lambda text: _with_subscripts(locale.say(text) if isinstance(text, Text) else text),
        "cell": partial(_cell, locale),
        "picture": partial(_picture, locale),
        "ratio": ratio_text,
        "code": ord,
        "tone": lambda verdict: TONES.get(verdict, ""),
        "section_line": partial(worked.section_line, building=building),
    }
    templates.globals["_"] = lambda message, /, **values: locale.say(Text(message, **values))  # not shown
    return templates.get_template("memoria.html.jinja").render(
        cut_note=cut_note,
        mark=Markup(MARK),
        version=__version__,
        language=locale.language,
        workbook=workbook,
        sources=sources,
        assessment=assessment,
        in_later_sections=Text("Sections 2, 4 and 8 have the rest."),
        in_python=Text("Assessment.nonlinear_table() has them all."),
        building=building,
        verdict=assessment.verdict,
        scope=verdicts.PIERS_ONLY if verdicts.covers_piers_only(assessment) else "",
        failed=sum(each.check.fails for each in findings),
        checked=sum(not each.check.trigger for each in findings),
        counts=verdicts.count_table(subjects),
        worst=verdicts.worst_table(findings),
        failures=verdicts.failure_table(findings, building.storey_names),
        omissions=verdicts.omission_table(assessment),
        simplifications=verdicts.simplification_table(assessment),
        basis=list(inputs.basis(assessment)),
        critical=inputs.critical_storeys(assessment),
        input_tables=inputs.input_tables(building),
        seismic_tables=seismic.seismic_tables(assessment, findings),
        seismic_drawings=drawings.seismic_drawings(assessment) if figures else [],
        ratio_drawings=list(drawings.ratio_drawings(building, marks)) if figures else [],
        piers=verdicts.verdict_table(Text("Piers"), checked_of("pier"), *strips),
        beams=verdicts.verdict_table(Text("Coupling beams"), checked_of("beam"), *strips),
        unchecked=some((each.name for each in subjects if not each.findings), 150),
        joined_walls=verdicts.joined_walls(assessment),
        strains=verdicts.strain_table(assessment),
        nonlinear=verdicts.nonlinear_table(assessment),
        by_kind=by_kind,
        by_member=worked.worst_of_each_member(subjects, by_kind),
        details=worked.detail_table(findings),
        wall_bars=schedules.wall_schedule(assessment),
        beam_bars=schedules.beam_schedule(assessment),
        bar_drawings=list(drawings.bar_drawings(assessment)) if figures else [],
    )


def _with_subscripts(text: str) -> Markup:
    """Only for wallkit's own formulas: a user's name may have an underscore."""
    text = re.sub(r"(?<=\d) (?=tonf|kN|MPa|[cm]?m\b|%|1/km)", "\u00a0", text)  # A number keeps its unit.
    return Markup(re.sub(r"(?<=\w)_([A-Za-z0-9]+)", r"<sub>\1</sub>", str(escape(text))))


def _cell(locale: Locale, value: Any, column: Column | None = None) -> str:
    column = column or Column("")
    if isinstance(value, Amount):
        return format(locale.say(value)).strip() if math.isfinite(value.value) else format_value(value.value)
    if not isinstance(value, Real):
        return MISSING if value is None else locale.say(value)
    if column.look == "ratio":
        return ratio_text(float(value))
    if isinstance(value, Integral) and not column.unit.key:
        return str(value)
    number = float(value) / column.unit.with_force(locale.units).scale
    number = 0.0 if abs(number) < ROUND_OFF else number
    return (
        format_value(number)
        if column.decimals is None or not math.isfinite(number)
        else f"{number:z.{column.decimals}f}"
    )


def _picture(locale: Locale, drawing: drawings.Drawing) -> str:
    # With no palette, which would tint the paper and shift the colours of the scale.
    style.render(locale.figure(drawing.figure), DPI).save(png := io.BytesIO(), "png", compress_level=4)
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
