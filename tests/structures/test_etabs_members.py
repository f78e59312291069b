"""Each kind of member and load, added to a box of three storeys of 3 m. Forces are in kN, and concrete is 25 kN/m³."""

import math
import warnings

import pytest

from wallkit.errors import ValidityWarning
from wallkit.structures.building.etabs import read_model
from wallkit.structures.building.layout import Footing
from wallkit.structures.building.weights import weigh

BOX = """
PROGRAM "ETABS" VERSION "21.0.0"
UNITS "KN" "M" "C"
STORY "3" HEIGHT 3
STORY "2" HEIGHT 3
STORY "1" HEIGHT 3
STORY "Base" ELEV 0
DIAPHRAGM "D1" TYPE RIGID
MATERIAL "C" TYPE "Concrete" WEIGHTPERVOLUME 25 E 25E6 U 0.2 FC 30000
MATERIAL "S" TYPE "Steel" WEIGHTPERVOLUME 77 E 2E8 U 0.3 FY 250000
SHELLPROP "W" PROPTYPE "Wall" MATERIAL "C" MODELINGTYPE "ShellThin" WALLTHICKNESS 0.2
SHELLPROP "W30" PROPTYPE "Wall" MATERIAL "C" MODELINGTYPE "ShellThin" WALLTHICKNESS 0.3
SHELLPROP "L" PROPTYPE "Slab" MATERIAL "C" MODELINGTYPE "ShellThin" SLABTHICKNESS 0.2
FRAMESECTION "R" MATERIAL "C" SHAPE "Concrete Rectangular" D 0.5 B 0.2
POINT "a" 0 0
POINT "b" 4 0
POINT "c" 4 4
POINT "d" 0 4
POINT "a1" 0 0 1
POINT "b1" 4 0 1
POINT "c1" 4 4 1
POINT "d1" 0 4 1
POINT "c+" 4 4 1.5
POINT "d+" 0 4 1.5
AREA "W" PANEL 4 "a" "b" "b" "a" 3 3 0 0
AREA "N" PANEL 4 "d" "c" "c" "d" 1 1 0 0
AREA "F" FLOOR 4 "a" "b" "c" "d" 0 0 0 0
LINE "B" BEAM "d" "c" 0
LINE "C" COLUMN "c" "c" 1
POINTASSIGN "a" "Base" RESTRAINT "UX UY UZ RX RY RZ"
POINTASSIGN "b" "Base" RESTRAINT "UX UY UZ RX RY RZ"
AREAASSIGN "W" "3" SECTION "W"
AREAASSIGN "F" "1" SECTION "L" DIAPH "D1"
AREAASSIGN "F" "2" SECTION "L" DIAPH "D1"
AREAASSIGN "F" "3" SECTION "L" DIAPH "D1"
LOADPATTERN "D" TYPE "Dead" SELFWEIGHT 1
LOADPATTERN "Q" TYPE "Reducible Live" SELFWEIGHT 0
MASSSOURCE "M" INCLUDEELEMENTS "No" INCLUDEADDEDMASS "Yes" INCLUDELOADS "Yes" ISDEFAULT "Yes"
MASSSOURCELOAD "M" "D" 1
MASSSOURCELOAD "M" "Q" 0.25
"""
DEAD, MASS = 4 * 9 * 5 + 3 * 80, 4 * 7.5 * 5 + 3 * 80


@pytest.fixture
def box(tmp_path):
    def box(more="", *changes):
        text = BOX
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (path := tmp_path / "box.$et").write_text(text + more.replace("; ", "\n") + "\nEND", encoding="utf-8")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ValidityWarning)
            layout = read_model(path).layout
        assert len(caught) == any(each.is_doubt for each in layout.simplifications)
        return layout

    return box


def added(layout):
    """The dead load, the live load and the seismic weight, over those of the bare box."""
    weights = weigh(layout)
    totals = weights.dead / 1e3 - DEAD, weights.live / 1e3, weights.floors.sum() / 1e3 - MASS
    return pytest.approx(totals, abs=0.01)


def note(layout, words):
    (found,) = [each for each in layout.simplifications if words in each.what]
    return found


def north(layout):
    return [(wall.storey, wall.start[0], wall.end[0], wall.thickness) for wall in layout.walls if wall.start[1] == 4]


def test_a_wall_of_several_storeys_is_split_and_keeps_one_name(box):
    layout = box()
    assert [(wall.name, wall.storey) for wall in layout.walls] == [("M1", 0), ("M1", 1), ("M1", 2)]
    assert added(layout) == (0, 0, 0)
    assert not any("Cases" in each.what for each in layout.simplifications)


def test_a_window_leaves_two_walls_a_sill_and_a_lintel(box):
    layout = box(
        'POINT "1" 1 4 2; POINT "2" 2.5 4 2; POINT "3" 2.5 4 0.5; POINT "4" 1 4 0.5; '
        'AREA "O" PANEL 4 "1" "2" "3" "4" 0 0 0 0; AREAASSIGN "O" "2" OPENING "Yes"; AREAASSIGN "O" "3" OPENING "Yes"; '
        + "; ".join(f'AREAASSIGN "N" "{storey}" SECTION "W"' for storey in "123")
    )
    assert sorted(north(layout))[:3] == [(0, 0, 4, 0.2), (1, 0, 1, 0.2), (1, 2.5, 4, 0.2)]
    assert [(beam.name, beam.profile.depth) for beam in layout.beams] == [("L1", 1), ("L1", 1.5), ("L1", 0.5)]
    assert weigh(layout).dead / 1e3 == pytest.approx(DEAD + 5 * (36 - 2 * 1.5 * 1.5))
    names = {(wall.storey, wall.start): wall.name for wall in layout.walls}
    assert names[0, (0, 4)] == names[1, (2.5, 4)] == names[2, (2.5, 4)] != names[1, (0, 4)] == names[2, (0, 4)]


@pytest.mark.parametrize(
    ("first", "second", "section", "weight"),
    [
        ('4 "d" "c" "c1" "d1" 1 1 0 0', '4 "d1" "c1" "c" "d" 0 0 0 0', "W", 60),
        ('4 "d" "c" "c1" "d1" 1 1 0 0', '4 "d1" "c1" "c" "d" 0 0 0 0', "W30", 70),
        ('3 "d" "c" "c" 1 1 0', '3 "d" "c" "d" 1 0 0', "W", 60),
        ('4 "d" "c" "c1" "d" 1 1 0 0', '3 "d" "c1" "c" 0 0 0', "W", 60),
        ('4 "d" "c" "d" "c" 1 1 0 0', '4 "d" "c" "c" "d" 1 1 0 0', "W", 120),
    ],
    ids=["stacked", "unlike", "triangles", "trapezium", "crossed and doubled"],
)
def test_panels_that_fill_a_storey_are_one_wall_of_their_weight(box, first, second, section, weight):
    layout = box(
        f'AREA "1" PANEL {first}; AREA "2" PANEL {second}; '
        f'AREAASSIGN "1" "2" SECTION "W" PIER "P"; AREAASSIGN "2" "2" SECTION "{section}"'
    )
    assert (north(layout), layout.beams) == ([(1, 0, 4, 0.2)], ())
    assert added(layout) == (weight, 0, weight)
    assert "P" in {wall.pier for wall in layout.walls}


def test_names_never_clash(box):
    layout = box('AREAASSIGN "N" "1" SECTION "W" PIER "M1"; AREAASSIGN "N" "2" SECTION "W" PIER "B"; '
                 'LINEASSIGN "B" "3" SECTION "R"')  # fmt: skip
    assert ({wall.name for wall in layout.walls}, layout.beams[0].name) == ({"M1", "M2", "B"}, "B.1")


def test_modifiers_of_a_section_and_of_its_object_multiply(box):
    layout = box(
        'SHELLPROP "W30" F22MOD 0.7 F12MOD 0.5 M22MOD 0.25 WMOD 0.5; AREAASSIGN "N" "2" SECTION "W30" PROPMODF22 0.5; '
        'SHELLPROP "L" M11MOD 0.25 M22MOD 0.25; FRAMESECTION "R" I3MOD 0.5; '
        'LINEASSIGN "B" "3" SECTION "R" PROPMODI33 0.7 PROPMODT 0.1 PROPMODW 0 RELEASE "M2J M3J"CARDINALPT 2'
    )
    (wall,), (beam,) = [wall for wall in layout.walls if wall.thickness == 0.3], layout.beams
    assert (wall.factors, beam.factors) == ((0.35, 0.5, 0.25), (1, 0.35, 1, 0.1))
    assert (layout.slabs[0].factor, beam.pinned, beam.offset) == (0.25, (False, True), 0.25)
    assert added(layout) == (45, 0, 45)


@pytest.mark.parametrize(
    ("assigned", "offset"),
    [("", 0), ("CARDINALPT 8 OFFSETZI 0.1 OFFSETZJ 0.1", -0.15), ('CARDINALPT 8 TRANSFORMSTIFFNESSFOROFFSETS "No"', 0)],
)
def test_a_beam_is_offset_where_its_stiffness_is_transformed(box, assigned, offset):
    assert box(f'LINEASSIGN "B" "1" SECTION "R" {assigned}').beams[0].offset == offset


@pytest.mark.parametrize(
    ("section", "area", "major", "minor"),
    [
        ('"Concrete Circle" D 0.6', math.pi * 0.09, math.pi * 0.3**4 / 4, math.pi * 0.3**4 / 4),
        ('"Steel Pipe" D 0.2 T 0.01', math.pi * 0.0019, math.pi * 3.439e-5 / 4, math.pi * 3.439e-5 / 4),
        ('"Steel Tube" D 0.3 B 0.2 TF 0.01 TW 0.01', 0.0096, (0.0054 - 0.18 * 0.28**3) / 12, 6.392e-5),
        ('"I/Wide Flange" D 0.3 B 0.2 TF 0.02 TW 0.01', 0.0106, (0.0054 - 0.19 * 0.26**3) / 12, 2.66883e-5),
        ('"Concrete Tee" D 0.6 B 0.6 TF 0.2 TW 0.2', 0.2, 0.0057867, 0.0038667),
        ('"Concrete L" D 0.6 B 0.6 TF 0.2 TW 0.2', 0.2, 0.0057867, 0.0057867),
        ('"Steel Angle" D 0.6 B 0.6 TF 0.2 TW 0.2', 0.2, 0.0057867, 0.0057867),
        ('"General" D 0.5 B 0.5 AREA 0.1 I33 0.002 I22 0.001 TORSION 0.001', 0.1, 0.002, 0.001),
        ('"SD Section"; SDSECTION "X" SHAPE 1 SHAPETYPE "RECTANGLE" D 0.2 B 0.6 XC 1 YC 2', 0.12, 0.0036, 0.0004),
        ('"Auto Select List"; AUTOSECTION "X" "R"', 0.1, 0.2 * 0.125 / 12, 0.5 * 0.008 / 12),
    ],
)
def test_a_column_s_section_is_worked_out(box, section, area, major, minor):
    (column,) = box(f'FRAMESECTION "X" MATERIAL "C" SHAPE {section}; LINEASSIGN "C" "1" SECTION "X" ANG 30').columns
    assert (*column.profile.properties[:3], column.angle) == pytest.approx((area, major, minor, 30), rel=1e-4)


def test_a_named_steel_shape_has_a_substitute_and_an_unknown_one_is_a_doubt(box):
    layout = box(
        'FRAMESECTION "X" MATERIAL "S" SHAPE "W14X30"; FRAMESECTION "Y" MATERIAL "S" SHAPE "IN30"; '
        'LINEASSIGN "B" "1" SECTION "X"; LINEASSIGN "B" "2" SECTION "Y"'
    )
    (beam,) = layout.beams
    # AISC's tables give 8.85 in² and 291 in⁴.
    assert beam.profile.properties.area == pytest.approx(8.85 * 0.0254**2, rel=0.01)
    assert beam.profile.properties.major_inertia == pytest.approx(291 * 0.0254**4, rel=0.1)
    assert not note(layout, "only names").is_doubt and note(layout, "Section Y").is_doubt


@pytest.mark.parametrize(
    ("more", "weight", "words", "is_doubt"),
    [
        ('LINE "X" BRACE "d" "c" 1; LINEASSIGN "X" "2" SECTION "R"', 12.5, "Braces", True),
        ('LINE "X" BEAM "d+" "c+" 0; LINEASSIGN "X" "2" SECTION "R"', 10, "Beams between floors", False),
        ('LINE "X" BEAM "d1" "c1" 0; LINEASSIGN "X" "2" SECTION "R"', 10, "a little over or under", False),
        ('AREA "X" RAMP 4 "a" "b" "c" "d" 1 1 0 0; AREAASSIGN "X" "2" SECTION "L"', 100, "Ramps", True),
        ('POINT "e" 4.4 4; LINE "X" COLUMN "c" "e" 1; LINEASSIGN "X" "2" SECTION "R"', 7.566, "Leaning col", True),
        ('AREA "X" PANEL 3 "d" "c" "c" 1 1 0; AREAASSIGN "X" "2" SECTION "W"', 30, "not rectangles", True),
        (
            'POINT "e" 0 4 -1; POINT "f" 4 4 -1; AREA "X" PANEL 4 "d" "c" "f" "e" 0 0 0 0; '
            'AREAASSIGN "X" "3" SECTION "W"',
            20,
            "over the roof",
            False,
        ),
    ],
)
def test_what_is_simplified_keeps_its_weight_and_is_listed_with_its_share(box, more, weight, words, is_doubt):
    layout = box(more)
    assert added(layout) == (weight, 0, weight)
    found = note(layout, words)
    assert (found.share, found.is_doubt) == (pytest.approx(weight / (DEAD + weight), rel=0.01), is_doubt)
    assert "Cases: 1, such as at storey" in found.what


@pytest.mark.parametrize(
    ("more", "words", "is_doubt"),
    [
        ('AREAASSIGN "F" "Base" SECTION "L" SPRINGPROP "Soil"', "foundation slab", False),
        ('POINTSPRING "K" UX 1 UY 1 UZ 9; POINTASSIGN "a" "Base" SPRINGPROP "K"', "taken as fixed", False),
        ('POINTSPRING "K" UX 1; POINTASSIGN "a" "1" SPRINGPROP "K"', "sideways", True),
        ('POINTASSIGN "a" "1" RESTRAINT "UX"', "one direction only", True),
        ('LINEASSIGN "C" "1" LINKPROP "Isolator"', "Links", True),
        ('DIAPHRAGM "D1" TYPE SEMIRIGID', "semi-rigid", False),
        ('POINTASSIGN "a" "1" DIAPH "D2"', "several diaphragms", False),
        ('AREALOAD "W" "3" TYPE "NONUNIF" DIR "3" LC "D" A 0 B 0 C -1 D 9', "soil pressure", False),
        ('AREALOAD "F" "3" TYPE "NONUNIF" DIR "GRAV" LC "D" A 0 B 0 C -1 D 9', "kind that is not read", True),
        ('LOADPATTERN "N" TYPE "Snow"; AREALOAD "F" "3" TYPE "UNIFF" DIR "GRAV" LC "N" FVAL 1', "Pattern N", True),
        ('AREACURVEDATA "W" EDGE 1 CURVETYPE "Circular Curve"', "Curved walls", True),
        ('SHELLPROP "L" SLABTYPE "Ribbed"', "ribs cannot be read", True),
        ('FRAMESECTION "Y" MATERIAL "S" SHAPE "IN30"; LINEASSIGN "B" "3" SECTION "Y"', "Section Y", False),
        ('POINTMASS "a" "1" UX 4', "POINTMASS", True),
        ('MATERIAL "C" E 3E6', "not of structural concrete", False),
        ('STORY "T" HEIGHT 6; STORY "T0" ELEV 0', "several towers", True),
    ],
)
def test_what_is_left_out_is_listed(box, more, words, is_doubt):
    layout = box(more)
    assert (note(layout, words).is_doubt, added(layout)) == (is_doubt, (0, 0, 0))


def test_floors_that_nothing_joins_are_a_doubt(box):
    layout = box(
        'POINT "e" 9 0; POINT "f" 13 0; POINT "g" 9 4; AREA "X" FLOOR 3 "e" "f" "g" 0 0 0; '
        'AREAASSIGN "X" "2" SECTION "L" DIAPH "D2"'
    )
    assert note(layout, "no slab or single diaphragm").is_doubt


@pytest.mark.parametrize(
    ("section", "thickness", "factor"),
    [
        ('MODELINGTYPE "Membrane"', 0.2, 0),
        ('DECKTYPE "Filled" DECKSLABDEPTH 0.08 DECKRIBDEPTH 0.06 DECKRIBWIDTHTOP 0.2 DECKRIBWIDTHBOTTOM 0.1 '
         "DECKRIBSPACING 0.3 DECKUNITWEIGHT 0.1", 0.114, 0),
        # A T of 0.5 by 0.05 over 0.1 by 0.2 has 2.4549e-4 m⁴.
        ('SLABTYPE "Waffle" SLABTHICKNESS 0.05 OVERALLDEPTH 0.25 SLABRIBWIDTHTOP 0.1 SLABRIBSPACING1 0.5',
         0.122, 2.4549e-4 / 0.5 / (0.122**3 / 12)),
        ('LAYERNAME "Bars" MATERIAL "S" THICKNESS 0.001; SHELLPROP "L" LAYERNAME "Core" MATERIAL "C" THICKNESS 0.15',
         0.15, 1),
    ],
)  # fmt: skip
def test_other_slabs_are_solid_plates(box, section, thickness, factor):
    slab = box(f'SHELLPROP "L" {section}').slabs[0]
    assert (slab.thickness, slab.factor, slab.material.name) == (
        pytest.approx(thickness),
        pytest.approx(factor, 1e-3),
        "C",
    )


def test_an_opening_may_cut_a_slab_in_two(box):
    layout = box(
        'POINT "1" 1 -1; POINT "2" 2 -1; POINT "3" 2 5; POINT "4" 1 5; AREA "O" AREA 4 "1" "2" "3" "4" 0 0 0 0; '
        'AREAASSIGN "O" "2" OPENING "Yes"; AREALOAD "F" "2" TYPE "UNIFF" DIR "GRAV" LC "Q" FVAL 2'
    )
    assert [slab.polygon.area for slab in layout.slabs if slab.storey == 1] == [4, 8]
    assert added(layout) == (-20, 24, -14)


@pytest.mark.parametrize(
    ("more", "totals"),
    [
        ('AREALOAD "F" "2" TYPE "UNIFF" DIR "Z" LC "Q" FVAL -2', (0, 32, 8)),
        ('AREALOAD "N" "2" TYPE "UNIFF" DIR "GRAV" LC "D" FVAL 1', (12, 0, 12)),
        ('AREA "X" AREA 3 "a" "b" "c" 0 0 0; AREAASSIGN "X" "2" SECTION "None"; '
         'AREALOAD "X" "2" TYPE "UNIFF" DIR "GRAV" LC "D" FVAL 1', (8, 0, 8)),
        ('SHELLUNIFORMLOADSET "Flat" LOADPAT "D" VALUE 1; SHELLUNIFORMLOADSET "Flat" LOADPAT "Q" VALUE 2; '
         'AREALOAD "F" "2" TYPE "UNIFLOADSET" "Flat"', (16, 32, 24)),
        ('LINELOAD "B" "2" TYPE "UNIFF" DIR "GRAV" LC "D" FVAL 3', (12, 0, 12)),
        ('LINELOAD "B" "2" TYPE "POINTF" DIR "2" LC "Q" FVAL -8 RDIST 0.25', (0, 8, 2)),
        ('POINTLOAD "c" "2" TYPE "FORCE" LC "D" FZ -7', (7, 0, 7)),
        ('POINTASSIGN "c" "2" MASSUX 2 MASSUY 2 MASSRZ 50', (0, 0, 19.613)),
        ('AREAASSIGN "F" "2" AREAMASS 0.1', (0, 0, 15.69)),
    ],
)  # fmt: skip
def test_loads_and_masses_add_up(box, more, totals):
    assert added(box(more)) == totals


def test_a_trapezoidal_load_keeps_its_centroid(box):
    loads = box('LINELOAD "B" "2" TYPE "TRAPF" DIR "GRAV" LC "D" FSTART 2 FEND 8 RDSTART 0.25 RDEND 1').loads
    force, moment = (sum(each.load.dead * ((each.start[0] + each.end[0]) / 2) ** n for each in loads) for n in (0, 1))
    assert (force, moment / force) == pytest.approx((15e3, 1 + 3 * (2 + 16) / (3 * 10)), rel=1e-4)


def test_the_mass_and_the_own_weight_follow_the_model(box):
    doubled = box("", ('INCLUDEELEMENTS "No"', 'INCLUDEELEMENTS "Yes"'))
    assert added(doubled) == (0, 0, MASS) and note(doubled, "2 times").is_doubt
    assert added(box("", ('"Dead" SELFWEIGHT 1', '"Dead" SELFWEIGHT 1.1'))) == (0.1 * DEAD, 0, 0.1 * MASS)
    live = 'AREALOAD "F" "2" TYPE "UNIFF" DIR "GRAV" LC "Q" FVAL 10'
    assert note(box(live, ('"Q" 0.25', '"Q" 0')), "91% of NCh433's least").is_doubt
    old = box(f'{live}; MASSOPTIONS SOURCE "LOADS"; MASSLOAD "D" 1; MASSLOAD "Q" 0.5', ("MASSSOURCE", "$"))
    assert added(old) == (0, 160, 80)
    assert added(box(live, ("MASSSOURCE", "$"))) == (0, 160, 40)


def test_supports_over_the_base_are_footings_and_may_hold_the_floor(box):
    fixed = 'RESTRAINT "UX UY UZ RX RY RZ"'
    layout = box(
        'POINT "e" 9 0; POINT "f" 9 4; AREA "X" PANEL 4 "e" "f" "f" "e" 1 1 0 0; AREAASSIGN "X" "2" SECTION "W"; '
        f'POINTASSIGN "e" "1" {fixed}; POINTASSIGN "f" "1" {fixed}; '
        'LINEASSIGN "C" "1" SECTION "R"; POINTASSIGN "c" "Base" RESTRAINT "UX UY UZ"'
    )
    assert Footing(1, (9, 0), (9, 4)) in layout.footings and layout.columns[0].pinned == (True, False)
    assert not any(storey.is_held for storey in layout.storeys)
    held = box('POINTASSIGN "c" "1" RESTRAINT "UX UY"')
    assert ([storey.is_held for storey in held.storeys], held.footings) == ([True, False, False], ())


@pytest.mark.parametrize(
    ("changes", "heights"),
    [
        ([('STORY "3"', 'STORY "X" HEIGHT 2\nSTORY "3"')], [3, 3, 3]),
        ([('STORY "Base" ELEV 0', 'STORY "Base" HEIGHT 2\nSTORY "X" ELEV -2')], [3, 3, 3]),
        ([('STORY "2" HEIGHT 3', 'STORY "2" HEIGHT 2\nSTORY "X" HEIGHT 1'), ("3 3 0 0", "4 4 0 0")], [3, 3, 3]),
        ([('STORY "2" HEIGHT 3', 'STORY "2" HEIGHT 2.95\nSTORY "X" HEIGHT 0.05'), ("3 3 0 0", "4 4 0 0")], [3, 3, 3]),
    ],
    ids=["over the roof", "under the base", "with no floor", "thin"],
)
def test_dummy_storeys_are_merged(box, changes, heights):
    layout = box("", *changes)
    assert [(storey.name, storey.height) for storey in layout.storeys] == list(zip("123", heights, strict=True))
    assert added(layout) == (0, 0, 0) and len(layout.walls) == 3 and note(layout, "are merged")


def test_an_upstand_in_a_thin_storey_keeps_its_weight(box):
    layout = box('AREAASSIGN "N" "X" SECTION "W"', ('STORY "3"', 'STORY "X" HEIGHT 0.3\nSTORY "3"'))
    assert (layout.levels, added(layout)) == ((0, 3, 6, 9), (6, 0, 6))


def test_a_wall_follows_the_lowered_slab_that_it_carries(box):
    layout = box(
        'AREA "X" PANEL 4 "d" "c" "c1" "d1" 1 1 0 0; AREAASSIGN "X" "3" SECTION "W"; '
        'LINE "Y" BEAM "d1" "c1" 0; LINEASSIGN "Y" "3" SECTION "R"'
    )
    assert (north(layout), added(layout)) == ([(2, 0, 4, 0.2)], (50, 0, 50))
