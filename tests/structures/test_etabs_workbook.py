"""Piers and periods from made-up workbooks in ETABS's layouts."""

import openpyxl
import pytest

from wallkit.errors import InputError
from wallkit.structures.building.etabs import read_workbook, workbook_periods
from wallkit.structures.building.etabs.grades import grade_in
from wallkit.units import MPa

HEADINGS = ["Story", "Pier", "AxisAngle", "# Area Objects", "# Line Objects", "Width Bottom", "Thickness Bottom"]
HEADINGS += [
    "Width Top",
    "Thickness Top",
    "Material",
    *(f"CG {end} {axis}" for end in ("Bottom", "Top") for axis in "XYZ"),
]
FORCES = [["TABLE:  Pier Forces"], ["Story", "Pier", "Output Case", "Location", "P"], ["1", "P1", "D", "Top", -5]]
MODES = [
    ["TABLE:  Modal Participating Mass Ratios"],
    ["Case", "Mode", "Period", "UX", "UY", "UZ", "SumUX", "SumUY", "RZ"],
    [None, None, "sec"],
    ["Modal", 1, 1.3, 0.1, 0.0, 0, 0.1, 0.0, 0.5],
    ["Modal", 2, 1.1, 0.55, 0.01, 0, 0.65, 0.01, 0.1],
    ["Modal", 3, 0.7, 0.0, 0.6, 0, 0.65, 0.61, 0],
]


def piers(material="G35"):
    return [
        ["TABLE:  Pier Section Properties"],
        HEADINGS,
        [None, None, "deg", None, None, *["mm"] * 4, None, *["m"] * 6],
        [1, "P1", 90, 1, 0, 4000, 250, 3000, 200, material, 2, 5, 2.8, 2, 5, 5.8],
        [1, 7, 0, 3, 0, 6000, 200, 6000, 200, material, 10, 0, 2.8, 10, 0, 5.8],
        [-1, "P1", 90, 1, 0, 4000, 250, 4000, 250, material, 2, 5, 0, 2, 5, 2.8],
    ]


@pytest.fixture
def saved(tmp_path):
    def saved(*sheets):
        book = openpyxl.Workbook()
        for rows in sheets:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        book.save(path := tmp_path / "tables.xlsx")
        return path

    return saved


def test_each_pier_is_a_wall_of_its_lesser_sizes(saved):
    building = read_workbook(saved(FORCES, MODES, piers()))
    layout = building.layout
    assert (building.name, building.storey_names, building.storey_heights) == ("tables", ["-1", "1"], (2.8, 3))
    assert (layout.sections_only, layout.basements, layout.critical_storey) == (True, 1, 1)
    assert [(wall.name, wall.pier, wall.storey, wall.start, wall.end, wall.thickness) for wall in layout.walls] == [
        ("P1", "P1", 0, (2, 3), (2, 7), 0.25),
        ("7", "7", 1, (7, 0), (13, 0), 0.2),
        ("P1", "P1", 1, (2, 3.5), (2, 6.5), 0.2),
    ]


def test_a_pier_of_several_objects_is_a_doubt_unless_vouched_for(saved):
    path = saved(piers())
    assert [each.piers for each in read_workbook(path).layout.simplifications if each.is_doubt] == [("7",)]
    assert not any(each.is_doubt for each in read_workbook(path, straight_piers=True).layout.simplifications)


@pytest.mark.parametrize(
    ("sheets", "fc", "expected", "source"),
    [
        ([], None, 35, "the grade in its name"),
        (
            [[["Material", "Fc", "LtWtConc"], [None, "kgf/cm²"], ["g35", 300, "No"]]],
            None,
            29.42,
            "workbook's materials",
        ),
        ([[["Name", "E", "Fc"], [None, "MPa", "MPa"], ["G35", 25000, 32]]], None, 32, "workbook's materials"),
        ([[["Name", "Fc"], [None, "MPa"], ["G35", 32]]], 20 * MPa, 20, "as given"),
    ],
)
def test_the_strength_and_its_source_are_said(saved, sheets, fc, expected, source):
    layout = read_workbook(saved(*sheets, piers()), fc).layout
    assert [wall.material.fc / MPa for wall in layout.walls] == pytest.approx([expected] * 3, abs=0.001)
    assert sum(source in each.what for each in layout.simplifications) == 1


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *[("G35", 35), ("Hormigón G-25", 25), ("H30", 25), ("H-25 (90)", 20), ("C30/37", 30), ("4000Psi", 27.58)],
        *[("fc=280", 27.46), ("f'c 21", 21), ("CONC 210 kg/cm2", 20.59), ("28MPa", 28), ("H30 fc=250", 24.52)],
        *[(name, None) for name in ("CONC", "C30", "H33", "G25 G35", "MAT1", "A630-420H", "fc=2", "G350", "")],
    ],
)
def test_a_grade_is_read_only_where_it_is_clear(name, expected):
    assert grade_in(name) == (expected and pytest.approx(expected * MPa, abs=0.01 * MPa))


def test_the_periods_are_those_of_the_modes_with_most_mass(saved):
    directions = [["Case", "Mode", "Period", "UX", "UY", "UZ", "RZ"], ["Modal", 1, 9, 1, 1, 0, 0]]
    assert workbook_periods(saved(directions, MODES, piers())) == {"x": 1.1, "y": 0.7}
    assert workbook_periods(saved(directions, piers())) is None


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ([FORCES], "no Pier Section Properties"),
        ([piers("CONC")], "does not give f'c for material 'CONC'.*give fc"),
        ([piers()[:2] + piers()[3:]], "has no unit"),
        ([[*piers(), [1, 7, 0, 1, 0, 900, 200, 900, 200, "G35", 0, 0, 2.8, 0, 0, 5.8]]], "in this storey twice"),
        ([[*piers(), [1, 8, 0, 1, 0, 4, 0.2, 4, 0.2, "G35", 0, 0, 2.8, 0, 0, 5.8]]], "row 7: The pier's width"),
        ([[*piers(), ["T2", 8, 0, 1, 0, 900, 200, 900, 200, "G35", 0, 0, 2.8, 0, 0, 5.8]]], "one tower at a time"),
    ],
)
def test_a_bad_workbook_is_refused(saved, sheets, cause):
    with pytest.raises(InputError, match=cause):
        read_workbook(saved(*sheets))


def test_a_strength_in_megapascals_is_refused(saved):
    with pytest.raises(InputError, match=r"did you mean 30 \* MPa"):
        read_workbook(saved(piers()), fc=30)
