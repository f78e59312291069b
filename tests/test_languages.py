"""Every sentence that a reader can meet has its Spanish, and every quantity is declared once."""

import re
from collections import Counter

import pytest

from tests import catalogue
from wallkit.quantities.declared import declarations
from wallkit.quantities.measures import UNITS


def test_no_english_goes_round_the_catalogue():
    assert list(catalogue.faults()) == []


def test_the_catalogue_has_every_message_and_no_other():
    messages, spanish = catalogue.messages(), catalogue.spanish()
    assert [message for message in messages if not spanish.get(message)] == [], "Run make catalogue, and translate."
    assert [message for message in spanish if message not in messages] == [], "Run make catalogue."


def test_a_translation_has_the_gaps_of_its_message():
    def gaps(message):
        return set(re.findall(r"\{[^{}]*\}", message))

    assert [english for english, spanish in catalogue.spanish().items() if gaps(english) != gaps(spanish)] == []


@pytest.mark.parametrize(
    "line",
    [
        'raise InputError(f"Wall {name} is thin.")',
        'raise InputError("Wall {name} is thin.", wall=name)',
        'warn_validity("Too " + word)',
        'axes.set_title("Walls that nobody declared")',
        'caption = f"Base shear of {name}"',
    ],
)
def test_the_search_finds_a_planted_fault(line, monkeypatch):
    monkeypatch.setattr(catalogue, "sources", lambda: [(catalogue.ROOT / "planted.py", line)])
    assert list(catalogue.faults())


def test_nothing_is_declared_twice():
    columns = [
        (row["key"], UNITS[unit].with_force("kN").key if unit in UNITS else "")
        for row in declarations("quantities")
        for unit in row["units"].split()
    ]
    for keys in (columns, [row["key"] for row in declarations("terms")]):
        assert [key for key, count in Counter(keys).items() if count > 1] == []
