"""Put a label into Spanish, by the phrases in `spanish.csv`. What is not there, such as a user's name, stays."""

import csv
import re
from functools import cache
from pathlib import Path

_UNIT_WORDS = r"(?:tonf|kn|kgf?|mpa|[cm]?m[24]?|s2?|g|pct|deg|per|mille|times)"
_UNIT_SUFFIX = re.compile(rf"(.+?)((?: {_UNIT_WORDS})+)")
_BRACKETS = re.compile(r"(.+) \(((?:[^()]|\(\w+\))+)\)")
_BARS_AT = re.compile(r"(ø[\d.]+) at ")
_OUTSIDE_BRACKETS = r"(?!(?:[^()]|\(\w\))*\))"
_BREAKS = ("\n", "; ", ": ", ", ")


def in_spanish(text: str, missing: set[str]) -> str:
    """`missing` collects the English that was left."""
    if text != "FAILS" and not re.search("[A-Za-z][a-z]", text):
        return text
    spaced, (phrases, templates) = text.replace("_", " ").strip(), _catalogue()
    if found := phrases.get(spaced.casefold()):
        return _cased_like(spaced, found)
    if "_" in text and (match := _UNIT_SUFFIX.fullmatch(spaced)):
        return in_spanish(match[1], missing) + match[2].replace(" per mille", " por mil").replace(
            " per ", " por "
        ).replace(" times ", " ")
    for pattern, spanish in templates:
        if match := pattern.fullmatch(spaced):
            filled = spanish.format(*(in_spanish(part, missing) for part in match.groups()))
            return _cased_like(spaced, filled)
    if match := _BRACKETS.fullmatch(text):
        return f"{in_spanish(match[1], missing)} ({in_spanish(match[2], missing)})"
    for mark in _BREAKS:
        if len(parts := re.split(mark + _OUTSIDE_BRACKETS, text)) > 1:
            return mark.join(in_spanish(part, missing) for part in parts)
    if re.search(r"(?<![A-Za-z])(?!tonf|mpa)[A-Za-z][a-z]{3}", text):
        missing.add(spaced)
    return _BARS_AT.sub(r"\1 a ", text)


def _cased_like(english: str, spanish: str) -> str:
    if english.isupper():
        return spanish.upper()
    return spanish[0].upper() + spanish[1:] if english[0].isupper() else spanish


@cache
def _catalogue() -> tuple[dict[str, str], list[tuple[re.Pattern[str], str]]]:
    """Whole phrases; and those with gaps, longest first. A gap never spans a break between phrases."""
    with Path(__file__).with_name("spanish.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file, delimiter="|"))[1:]
    gap = r"((?:(?![;:,] |\n| \().)+?)"
    gapped = sorted((row for row in rows if "{}" in row[0]), key=lambda row: -len(row[0].replace("{}", "")))
    templates = [
        (re.compile(gap.join(map(re.escape, english.split("{}"))), re.I), spanish) for english, spanish in gapped
    ]
    return {english.casefold(): spanish for english, spanish in rows}, templates
