"""The time step that a header of free text states."""

import re

from wallkit.files.numbers import NUMBER, to_float
from wallkit.records.record import LONGEST_STEP, SHORTEST_STEP

IS = r"""\s*(?:[(\[](?P<unit>[^)\]]{0,12})[)\]]|_s|_ms)?\s*[=:;,\t][\s;"]*"""
_VALUE = rf"(?P<value>(?>{NUMBER}))"
# As in `20 - 26 s`, which is a stretch of the record.
_UP_TO = rf" *(?:s\w* *)?(?:[-–]|a|to|hasta) *(?>{NUMBER}) *(?:s(?:e[cg]\w*)?\b|$)"
_STEP = re.compile(
    r"(?:\bdt|[Δ∆] ?t|\bdelta[ _]?t|time[ _]step|sampling[ _]interval|intervalo de (?:muestreo|tiempo)|paso de tiempo)"
    rf"{IS}{_VALUE}(?!{_UP_TO})",
    re.IGNORECASE | re.MULTILINE,
)
_MILLISECONDS = re.compile(r"(?<![a-z])(?:ms(?:e[cg]s?)?\b|mill?ise)", re.IGNORECASE)
_RATES = (
    rf"(?:(?:tasa|frecuencia) de muestreo|sampl(?:e|ing)[ _](?:rate|frequency)){IS}{_VALUE}(?! *khz)",
    rf"(?:muestreo|sampling|\bfs){IS}{_VALUE} *(?:hz|[ms]ps)\b",
    rf"(?<![\d.,]){_VALUE} *(?:sps|(?:muestras|samples) *(?:por|per|/) *s(?:e[cg]\w*)?)\b",
    rf"(?:muestras|samples) (?:por|per) se\w+{IS}{_VALUE}",
)  # not shown


def stated_step(header: str) -> float | None:
    """In seconds. A value that no step could have is of something else, so `dt=` may stand in for it."""
    steps = []
    for found in _STEP.finditer(header):
        after = header[found.end() :].lstrip(' \t;,"([')
        in_ms = _MILLISECONDS.search(found[0]) or _MILLISECONDS.match(after)
        steps.append(to_float(found["value"]) * (1e-3 if in_ms else 1))
    rates = [to_float(found["value"]) for pattern in _RATES for found in re.finditer(pattern, header, re.I)]
    steps += [1 / rate for rate in rates if rate]
    return next((step for step in steps if SHORTEST_STEP <= step <= LONGEST_STEP), None)
