"""ETABS text models: whole files, their spelling, and their refusals. Members are in test_etabs_members.py."""

import math
import pickle
import random
import re
import warnings
from collections import Counter
from dataclasses import astuple, replace

import numpy as np
import pytest

from tests.cases import ROOT
from wallkit.codes.nch433_ds61 import Site
from wallkit.errors import InputError, ValidityWarning
from wallkit.structures.building.etabs import objects, read_model, records
from wallkit.structures.building.etabs.storeys import count_basements
from wallkit.structures.building.weights import weigh
from wallkit.units import MPa, tonf

EXAMPLE = ROOT / "examples" / "block.e2k"
BLOCK = EXAMPLE.read_text(encoding="utf-8")
SECRET = r"C:\Users\Fulano\Obra Reservada\torre.e2k"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (path := tmp_path / "block.e2k").write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return read_model(path)

    return read


@pytest.fixture(scope="module")
def block():
    return read_model(EXAMPLE)


def leaves(value):
    return [leaf for each in value for leaf in leaves(each)] if isinstance(value, tuple) else [value]


def contents(layout):
    members = (layout.storeys, layout.walls, layout.beams, layout.columns, layout.slabs, layout.loads, layout.footings)
    return leaves(tuple(astuple(each) for kind in (*members, layout.simplifications) for each in kind))


def test_the_example_weighs_what_its_drawing_gives(block):
    wall_length, thick, thin = 4 + 3 + 6 + 3 + 4 + 4 + 4 + 4, 0.3, 0.2
    walls = wall_length * (thick * 5.8 + thin * 7.8) + 3 * thick * 2.8 + 1.2 * 0.5 * (2 * thick + 3 * thin)
    frames, floors = 0.24 * 13.6 + 5 * 0.1 * 10, 4 * 154 + 160
    weights = weigh(block.layout)
    assert weights.dead / tonf == pytest.approx(2.5 * (walls + frames + 0.15 * floors) + 0.15 * floors + 6, rel=1e-5)
    assert weights.live / tonf == pytest.approx(0.2 * 4 * 154 + 0.1 * 160)
    roof = 2.5 * (wall_length * thin * 1.3 + 1.2 * 0.5 * thin + 0.24 * 1.3 + 1 + 24) + (0.15 + 0.025) * 160
    assert block.floor_weights[-1] / tonf == pytest.approx(roof, rel=1e-5)


def test_the_example_has_its_storeys_site_and_names(block):
    layout = block.layout
    assert (block.name, block.site, block.storey_names) == ("block", Site(2, "C"), ["-1", "1", "2", "3", "4"])
    assert (layout.basements, layout.critical_storey, layout.r, layout.r0) == (1, 1, 7, 11)
    assert (layout.steel.fy, layout.walls[0].material.fc) == pytest.approx((420 * MPa, 25 * MPa))
    top = {wall.name: (wall.pier, wall.group, wall.length) for wall in layout.walls if wall.storey == 4}
    assert top == {
        "1.1": ("1", "1", 3),
        "1.2": ("1", "1", 4),
        "2.1": ("2", "2", 3),
        "2.2": ("2", "2", 6),
        "3": ("3", "", 4),
        "4": ("4", "", 4),
        "5": ("5", "", 4),
        "M1": ("", "", 4),
    }
    assert [wall.length for wall in layout.walls if wall.name == "M1"] == [7, 4, 4, 4, 4]
    assert {beam.name: (beam.profile.depth, beam.offset) for beam in layout.beams} == {
        "B1": (0.5, -0.25),
        "B2": (0.5, -0.25),
        "S1": (0.5, 0),
    }
    assert not any(each.is_doubt for each in layout.simplifications)


def test_the_tower_weighs_what_etabs_says(shared_etabs):
    tower = read_model(shared_etabs / "tower-26.$et")
    layout, weights = tower.layout, weigh(tower.layout)
    assert (weights.dead / tonf, weights.live / tonf) == pytest.approx((11041.9, 2885.65), rel=2e-4)
    assert [len(each) for each in (layout.storeys, layout.beams, layout.columns, layout.slabs)] == [26, 984, 15, 511]
    assert (tower.name, tower.site, layout.basements) == ("tower-26", Site(3, "A"), 1)
    assert max(Counter((wall.name, wall.storey) for wall in layout.walls).values()) == 1
    assert not {wall.name for wall in layout.walls} & {beam.name for beam in layout.beams}


def test_the_tower_s_piers_are_those_of_its_table_of_forces(shared_etabs):
    layout = read_model(shared_etabs / "tower-26-piers.$et").layout
    rows = (shared_etabs / "tower-26-pier-forces.csv").read_text(encoding="utf-8").splitlines()[1:]
    found = {(layout.storeys[wall.storey].name, wall.pier) for wall in layout.walls if wall.pier}
    assert found == {tuple(row.split(",")[:2]) for row in rows}


def test_version_9_is_read_and_its_light_mass_is_a_doubt(shared_etabs):
    with pytest.warns(ValidityWarning, match="mass is 77% of NCh433's least"):
        cores = read_model(shared_etabs / "cores-v9.e2k")
    assert (cores.height, cores.site) == (50, None)
    assert {wall.name for wall in cores.layout.walls} == {f"P{number:02}" for number in range(1, 13)}
    assert {column.pinned for column in cores.layout.columns if not column.storey} == {(True, False)}
    assert {beam.offset for beam in cores.layout.beams} == {0}
    assert b"Program Files" not in pickle.dumps(cores)


def in_units(force, force_size, length, length_size):
    """The example as ETABS would write it in other units, to seven figures."""
    f, m = tonf / force_size, 1 / length_size
    scales = dict.fromkeys(["HEIGHT", "ELEV", "D", "B", "SLABTHICKNESS", "WALLTHICKNESS"], m)
    scales |= dict.fromkeys(["E", "FC", "FY", "FU"], f / m**2) | {"WEIGHTPERVOLUME": f / m**3}
    lines = []
    for line in BLOCK.replace(",", ".").replace('"TONF"  "M"', f'"{force}" "{length}"').splitlines():
        words = line.split()
        scales["FVAL"] = f / m if "LINELOAD" in line else f / m**2
        for at in range(1, len(words)):
            if scale := m if words[0] == "POINT" and at > 1 else scales.get(words[at - 1]):
                words[at] = f"{float(words[at]) * scale:.7G}"
        lines.append(" ".join(words))
    return "\n".join(lines)


@pytest.mark.parametrize(
    "units",
    [
        ("KN", 1000, "M", 1),
        ("N", 1, "MM", 0.001),
        ("Kgf", 9.80665, "cm", 0.01),
        ("TON", 9806.65, "CM", 0.01),
        ("LB", 4.448222, "IN", 0.0254),
        ("KIP", 4448.222, "FT", 0.3048),
    ],
)
def test_units_and_the_decimal_mark_change_nothing(block, read, units):
    expected = [pytest.approx(leaf, rel=2e-5) if isinstance(leaf, float) else leaf for leaf in contents(block.layout)]
    for text in (in_units(*units), re.sub(r"(?<=\d)\.(?=\d)", ",", in_units(*units))):
        assert contents(read(text).layout) == expected


@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_lines_and_of_corners_changes_nothing(block, read, seed):
    rng, lines = random.Random(seed), BLOCK.partition("$ LOG")[0].splitlines()
    storeys, rest = [line for line in lines if "STORY " in line], [line for line in lines if "STORY " not in line]
    for at, line in enumerate(rest):
        if (words := line.split())[:1] == ["AREA"]:
            corners, first = list(zip(words[4:8], words[8:], strict=True))[:: rng.choice([1, -1])], rng.randrange(4)
            points, drops = zip(*corners[first:], *corners[:first], strict=True)
            rest[at] = " ".join([*words[:4], *points, *drops])
    rng.shuffle(rest)
    assert read("\n".join([*rest, *storeys, "END"])).layout == block.layout


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("Terminaciones", "Tabiquería").encode("cp1252"),
        lambda text: text.replace("Terminaciones", "Tabiquería").encode("utf-8-sig"),
        lambda text: re.sub(r'("[^"\n]*") +', r"\1", text),
        lambda text: re.sub(r'"[^"\n]*"|\w+', lambda word: word[0] if '"' in word[0] else word[0].lower(), text),
        lambda text: text.replace('SECTION "M30"', 'SECTION "m30"').replace('"Base"  RES', '"BASE"  RES'),
        lambda text: re.sub(r"(FVAL|HEIGHT) (\S+)", r'\1 "\2E+00"', text),
        lambda text: re.sub(r'(  AREAASSIGN  "\w+"  "\S+")(.*)(  PIER.*)', r"\1\2\n\1\3", text),
        lambda text: text.replace('"V20/50"', '"V 8"x20""').replace("  ", "\t"),
    ],
)
def test_spelling_changes_nothing(block, read, respell):
    assert read(respell(BLOCK)).layout == block.layout


def test_the_first_line_the_log_and_paths_are_never_kept(block, read):
    text = f"$ File {SECRET} saved 1/2/2020\n" + BLOCK.replace("D 0,6", f'FILE "{SECRET}" D 0,6')
    text = text.replace(
        "  STARTCOMMENTS", f'  STARTCOMMENTS\n  STORY "{SECRET}" HEIGHT 3\n  Saved by Fulano as {SECRET}'
    )
    assert read(text).layout == block.layout
    assert b"Fulano" not in pickle.dumps(read(text.replace('PIER  "5"', f'PIER "{SECRET}"')))
    for damaged in (
        text[:2000],
        text[:60],
        text.replace('"L15"  DIAPH', f'"{SECRET}" DIAPH'),
        text.replace("FILE ", "B"),
    ):
        try:
            shown = str(pickle.dumps(read(damaged)))
        except InputError as error:
            shown = str(error)
        assert "fulano" not in shown.lower()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not an ETABS text model"),
        ("name: tower\nstoreys: 3\n", "not an ETABS text model"),
        (bytes(range(256)) * 40, r"not an ETABS text model.*Export"),
        (b"\xd0\xcf\x11\xe0" + bytes(500), r"not an ETABS text model.*Export"),
        (BLOCK[: len(BLOCK) // 2], "cut short"),
        (BLOCK.replace('"TONF"', '"DYNE"'), "UNITS"),
        (BLOCK.replace("HEIGHT 3", "HEIGHT 3000"), "height of storey 1 is 3000 m"),
        (BLOCK.replace("HEIGHT 3", "HEIGHT 1.000,5"), "line 13 lacks a number"),
        (BLOCK.replace("FVAL 0,3", "FVAL 1E999"), "lacks a number"),
        (BLOCK.replace("FVAL 0,3", 'FVAL "NaN"'), "lacks a number"),
        (BLOCK.replace('STORY "3"', 'STORY "2"'), "two storeys are named '2'"),
        (BLOCK.replace('POINT "18"', 'POINT "81"'), "uses POINT '18', but does not define it"),
        (BLOCK.replace('SHELLPROP  "M20"', 'SHELLPROP "M2"'), "uses section 'M20'"),
        (BLOCK.replace('"18"  "18"  1', '"18"  "18"  9'), "reaches outside the storeys"),
        (BLOCK.replace("FLOOR  4", "FLOOR  999999999"), "lacks corners"),
        (BLOCK.replace('LC "SC"', 'LC "CS"'), "no known pattern"),
        (re.sub(r'.*AREAASSIGN  "W.*', "", BLOCK), "has no walls"),
        (BLOCK.replace("$ CONTROLS", 'POINT "' + "9" * 60_000), "too long"),
        (BLOCK.replace("$ CONTROLS", "".join(f'STORY "S{n}" HEIGHT 3\n' for n in range(300))), "over 250 storeys"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 45 else "",
)
def test_a_bad_file_gets_one_line(read, text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(text)
    assert "\n" not in str(refusal.value) and "block.e2k" in str(refusal.value)


@pytest.mark.parametrize(("module", "limit"), [(records, "MAX_LINES"), (objects, "MAX_OBJECTS")])
def test_the_limits_are_enforced(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 50)
    with pytest.raises(InputError, match=r"over 50 \w+, which is the limit"):
        read_model(EXAMPLE)


@pytest.mark.parametrize(
    ("change", "site"),
    [
        (("SOILTYPE 3", "SOILTYPE 1"), Site(2, "A")),
        (("ZONE2  SOILTYPE 3  CATEGORY 2", "ZONE3  SOILTYPE 4  CATEGORY 3"), Site(3, "D", "III")),
        (("SOILTYPE 3", "SOILTYPE 6"), None),
        (("+DS61", ""), None),
        (('"U2"  FUNC  "NCh433"', '"U2" FUNC "Other"\nFUNCTION "Other" FUNCTYPE "SPECTRUM" SPECTYPE "USER"\n$'), None),
        (("$ FUNCTIONS", 'FUNCTION "Unused" FUNCTYPE "SPECTRUM" SPECTYPE "USER"'), Site(2, "C")),
    ],
)
def test_the_site_is_read_only_where_it_is_clear(read, change, site):
    assert read(BLOCK.replace(*change)).site == site


def test_the_factors_and_the_steel_are_the_model_s_or_are_said_to_be_assumed(block, read):
    layout = read(BLOCK.replace("CATEGORY 2", "CATEGORY 2 R0 9").replace("FY 42828,08", "FY 28552")).layout
    assert (layout.r, layout.r0, layout.steel.fy) == (7, 9, 280 * MPa)
    layout = read(re.sub(".*CONCRETESECTION.*", "", BLOCK)).layout
    assert replace(layout, simplifications=block.layout.simplifications) == block.layout
    assert any("names no steel" in each.what for each in layout.simplifications)


@pytest.mark.parametrize(
    ("names", "base", "count"),
    [
        ("-2,-1,1,2", 0, 2),
        ("Cielo 2° Subt.,Cielo 1er Subterráneo,Cielo P1", 0, 2),
        ("Fundación,Sótano,Piso 1", 0, 2),
        ("B2,B1,GF,L1", 0, 2),
        ("S2,S1,P1", 0, 2),
        ("Basement,Story1", 0, 1),
        ("Story1,Story2,Story3", -6, 2),
        ("Story1,Story2,Story3", -1.2, 0),
        ("PISO-1,PISO-2,TECHO", 0, 0),
        ("S1,S2,Roof", 0, 0),
        ("1,2,Subtecho", 0, 0),
    ],
)
def test_basements_are_told_by_name_or_elevation(names, base, count):
    names = names.split(",")
    assert count_basements(names, [base + 3 * at for at in range(len(names) + 1)])[0] == count


def damaged(text, rng):
    lines = [line.split() for line in text.splitlines() if line.strip() and line[0] != "$"]
    odd = ["0", "-1", "1", "2", "0,01", "1E-19", "9E19", "-9E19", "1e400", "nan", '""', '"', "ñ", '"None"']
    extras = ['OPENING "Yes"', "PROPMODW 0", "ANG 90", 'RESTRAINT "UX UZ"', 'SPRINGPROP "K"', "MASS 3", "OFFSETZI 1"]
    for _ in range(rng.randint(1, 4)):
        words, other = rng.choice(lines), rng.choice(lines)
        at, kin = rng.randrange(len(words)), rng.choice([line for line in lines if line[0] == words[0]])
        match rng.randrange(7):
            case 0:
                lines.remove(words)
            case 1:
                lines.append(list(words))
            case 2:
                words.append(rng.choice(extras + odd))
            case 3:
                words[at] = rng.choice(other)
            case 4:
                words[at] = kin[min(at, len(kin) - 1)]
            case 5:
                del words[max(at, 1) :]
            case 6:
                numbers = [at for at, word in enumerate(words) if re.match(r"-?\d", word)]
                words[rng.choice(numbers or [at])] = rng.choice(odd)
    return "\n".join(" ".join(words) for words in lines)


def test_damage_gives_a_refusal_or_finite_numbers(read):
    rng, outcomes = random.Random(18), Counter()
    for _ in range(120):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ValidityWarning)
                building = read(damaged(BLOCK, rng))
        except InputError:
            outcomes["refused"] += 1
            continue
        outcomes["read"] += 1
        assert all(math.isfinite(leaf) for leaf in contents(building.layout) if isinstance(leaf, float))
        assert all(np.isfinite(each).all() for each in weigh(building.layout))
    assert min(outcomes["refused"], outcomes["read"]) > 20
