"""Made-up motions, written in each provider's layout and read back."""

import contextlib
import warnings
from itertools import zip_longest

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wallkit.errors import InputError, ValidityWarning
from wallkit.records import gather_records, read_components, read_record
from wallkit.units import g


def fields(values, form, per_line):
    cells = [format(value, form) for value in values]
    return ["".join(cells[start : start + per_line]) for start in range(0, len(cells), per_line)]


def volume_header(name):
    return ["UNCORRECTED ACCELEROGRAM DATA", "EVENT", "SOME STATION", f"CHAN  1: {name}      (STA CHN:  1)"]


def peer(name, values):
    head = ["PEER", f"Event, 1/1/2000, Station, {name}", "ACCELERATION TIME SERIES IN UNITS OF G"]
    return [*head, f"NPTS= {len(values)}, DT= .0100 SEC", *fields(values / g, "15.7E", 5)]


def volume_1(name, values):
    # From 100 s, the times fill their fields.
    pairs = np.column_stack([99.95 + 0.01 * np.arange(len(values)), values / g * 10]).ravel()
    head = [f"NO. OF POINTS = {len(values)}", "UNITS OF UNCOR ACCEL ARE SEC AND G/10.     MAX  = 0.1 G", "RMS ACCEL"]
    numbers = fields([0] * 100, "5", 16) + fields([0] * 50, "10.3f", 8)
    return [*volume_header(name), *head, *numbers, *fields(pairs, "7.3f", 10), "/&  END OF DATA"]


def volume_2(name, values):
    lines = ["Corrected accelerogram", *volume_header(name), *fields([28657] * 100, "5", 16)]
    for kind, unit in [("accel", "cm/sec2"), ("veloc", "cm/sec"), ("displ", "cm")]:
        lines += [f" {len(values)} points of {kind} data equally spaced at  .010 sec, in {unit}. (8f10.5)"]
        lines += fields(values * (100 if kind == "accel" else 1), "10.5f", 8)
    return [*lines, "/&  End of data"]


def geonet(name, values, corrected=True):
    count = len(values)
    head = [f"{'C' if corrected else 'Unc'}orrected accelerogram", "Site", "A station", *["text"] * 6]
    head += [f"Number of points  {count}    Duration  1.00 sec", "Data at 0.010 sec intervals", "Unfiltered"]
    head += [f"Component {name}  Axis", "Acceleration:  peak 1.0 mm/s/s", "Velocity:", "Displacement:"]
    integers = [0] * 33 + [count, count * corrected, count * corrected] + [0] * 4
    series = fields(values * 1000, "8.1f", 10) + fields(values, "8.2f", 10) * 2 * corrected
    return [*head, *fields(integers, "8", 10), *fields([0] * 60, "8.2f", 10), *series]


def geonet_raw(name, values):
    return geonet(name, values, False)


def csn(name, values):
    head = ["# Tasa de muestreo: 100.0 muestras/seg", f"# Numero total de muestras: {len(values)}"]
    return [*head, f"# Estacion: X Componente: {name}", "# Unidades: m/seg/seg", *map(str, values)]


def sgc(name, values):
    head = ["INTERVALO DE MUESTREO (SEGUNDOS): 0.01", f"NUMERO DE DATOS: {len(values)}", "UNIDADES: cm/s^2"]
    rows = [f"{100 * value:20.8f}{(-1) ** index:20.8f}" for index, value in enumerate(values)]
    return [*head, "ESCALA MAXIMA (G): 2", f"    {name}        VER", *rows]


def asa(name, values, vertical=None):
    vertical = np.cos(np.arange(len(values))) if vertical is None else vertical
    head = ["*" * 80, "INSTITUTO DE PRUEBA", "ARCHIVO ESTANDAR DE ACELERACION:", "NOMBRE DE LA ESTACION : X"]
    head += [f"ORIENTACION C1-C6 (rumbo;orientacion)  : /{name}/V", "ORIENTACION C7-C12 (rumbo;orientacion) :"]
    head += ["VEL. DE MUESTREO, C1-C6 (muestras/s)   : /100/100", "INTERVALO DE MUESTREO, C1-C6 (s) : /0.01/0.01"]
    head += [f"NUM. TOTAL DE MUESTRAS, C1-C6 : /{len(values)}/{len(vertical)}", "ACEL. MAX.(g), C1-C6 : /0.1/0.1"]
    ruler = "---------+" * 8
    head += ["UNIDADES DE LOS DATOS : Gal (cm/s/s)", ruler, "   CANAL-1   CANAL-2", f"{name:>10}         V", ruler]
    columns = fields(values * 100, "10.4f", 1), fields(vertical, "10.4f", 1)
    return [*head, *map("".join, zip_longest(*columns, fillvalue=" " * 10))]


def knet(direction, counts):
    head = ["Origin Time       2000/01/01 00:00:00", "Station Code      TEST01", "Sampling Freq(Hz) 100Hz"]
    head += [f"Duration Time(s)  {len(counts) // 100}", f"Dir.              {direction}"]
    return [*head, "Scale Factor      3920(gal)/6182761", "Max. Acc. (gal)   1.0", "Memo.", *fields(counts, "9", 8)]


def deepsoil(_, values):
    return [f"{len(values)}\t0.01", *(f"{0.01 * n:.2f}\t{value:.6e}" for n, value in enumerate(values, 1))]


@pytest.fixture
def read(tmp_path):
    def write_and_read(lines, name="file", **options):
        (tmp_path / name).write_text("\n".join(lines))
        return read_components(tmp_path / name, **options)

    return write_and_read


WRITERS = [peer, volume_1, volume_2, geonet, geonet_raw, csn, sgc, asa]


@pytest.mark.parametrize("write", WRITERS)
@given(values=st.lists(st.floats(-9, 19), max_size=15), line_end=st.sampled_from(["\n", "\r\n", "  \n"]))
def test_a_motion_comes_back(tmp_path, write, values, line_end):
    values = np.array([12.5, 11.0, -9.0, *values])
    (tmp_path / "file").write_bytes(line_end.join(write("EW", values)).encode())
    record = read_components(tmp_path / "file")[0]
    assert (record.component, record.dt) == ("EW", pytest.approx(0.01))
    assert record.acceleration == pytest.approx(values, abs=1e-3)


@pytest.mark.parametrize("write", WRITERS)
@given(data=st.data())
def test_a_lost_or_damaged_line_is_refused_or_changes_no_sample(tmp_path, write, data):
    values = np.sin(np.arange(1, 50))
    lines = write("EW", values)
    lines[data.draw(st.integers(0, len(lines) - 1))] = data.draw(st.sampled_from(["", "*" * 20, "0.1x", "-"]))
    (tmp_path / "file").write_text("\n".join(lines))
    with contextlib.suppress(InputError):
        assert read_components(tmp_path / "file")[0].acceleration == pytest.approx(values, abs=1e-3)


def test_channels_of_one_name_are_told_apart(tmp_path):
    (tmp_path / "file").write_text("\n".join(volume_2("90 Deg", np.ones(3)) * 2))
    names = [record.component for record in read_components(tmp_path / "file")]
    assert names == ["90 Deg (channel 1)", "90 Deg (channel 2)"]


WAVE = np.sin(np.arange(1, 50))


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("name", ["V", "VER", "UP", "UD", "Z", "HNZ", "DWN", "Vertical"])
def test_a_vertical_is_taken_only_by_name(tmp_path, write, name):
    (tmp_path / "file").write_text("\n".join(write(name, WAVE)))
    with pytest.raises(InputError, match="only the vertical"):
        read_record(tmp_path / "file")
    with pytest.raises(InputError, match="no horizontal"):
        gather_records(files=tmp_path)
    assert read_components(tmp_path / "file")[0].acceleration == pytest.approx(WAVE, abs=1e-3)


def test_asa_channels_of_different_lengths(read):
    short, long = read(asa("N00E", WAVE[:20], vertical=100 * WAVE))
    assert short.acceleration == pytest.approx(WAVE[:20], abs=1e-5)
    assert long.acceleration == pytest.approx(WAVE, abs=1e-5)


def test_asa_columns_that_contradict_the_header(read):
    with pytest.raises(InputError, match="channels are V/N00E but its columns N00E/V"):
        read([line.replace("/N00E/V", "/V/N00E") for line in asa("N00E", WAVE)])


@pytest.mark.parametrize(("direction", "name"), [("E-W", "E-W"), ("U-D", "U-D"), ("3", "UD1"), ("4", "NS2")])
@given(seed=st.integers(0, 99), zero=st.integers(-50_000, 50_000))
def test_knet_counts_are_measured_from_their_mean(read, direction, name, seed, zero):
    half = np.random.default_rng(seed).integers(-900_000, 900_000, 50)
    counts = np.append(half, -half)
    (record,) = read(knet(direction, counts + zero))
    assert (record.component, record.dt) == (name, 0.01)
    assert record.acceleration == pytest.approx(counts * 39.20 / 6182761)


@given(st.lists(st.floats(-9, 9), min_size=2, max_size=40))
def test_a_deepsoil_motion_comes_back(read, values):
    values = [1.5, *values]
    (record,) = read(deepsoil("", values), units="m/s2")
    assert (record.dt, *record.acceleration) == pytest.approx((0.01, *values), abs=1e-5)


@pytest.mark.parametrize("lines", [knet("N-S", np.arange(200)), deepsoil("", WAVE), asa("N00E", WAVE), sgc("EW", WAVE)])
def test_a_file_without_its_last_line_is_refused(read, lines):
    with pytest.raises(InputError, match="announces"):
        read(lines[:-1], units="cm/s2")


def test_geonet_components_without_names(read, tmp_path):
    def blank(bearing):
        lines = geonet_raw("", WAVE)
        lines[12], lines[18] = "", fields([0] * 7 + [bearing, 0, 0], "8", 10)[0]
        return lines

    assert [each.component for each in read(blank(0) + blank(90) + blank(999))] == [
        "channel 1",
        "channel 2",
        "Up",
    ]
    assert list(gather_records(files=tmp_path)) == ["file channel 1", "file channel 2"]
    read(blank(0) * 3)
    with pytest.raises(InputError, match="does not say which is vertical"):
        gather_records(files=tmp_path)


def quake(seed):
    return np.random.default_rng(seed).normal(size=3000) * np.sin(np.linspace(0, np.pi, 3000)) ** 4


def renadic(values):
    lines = volume_1("NS", values) + volume_1("V", -0.5 * values)
    return [line.replace("EVENT", "RENADIC") for line in lines]


@settings(max_examples=8)
@given(seed=st.integers(0, 99), overlap=st.integers(60, 900), asked=st.integers(1, 3))
def test_parts_are_joined_from_any_of_them(tmp_path, seed, overlap, asked):
    whole = quake(seed)
    for number, part in enumerate([whole[:1000], whole[1000 - overlap : 2000], whole[1800:]], 1):
        (tmp_path / f"stationparte{number}.v1").write_text("\n".join(renadic(part)))
    record = read_record(tmp_path / f"stationparte{asked}.v1")
    assert record.acceleration == pytest.approx(whole, abs=1e-3)
    assert list(gather_records(files=tmp_path)) == ["station NS"]


@pytest.mark.parametrize(
    ("name", "message"),
    [("aparte1.v1", "Put part 2 in"), ("aparte2.v1", "Put part 1 in"), ("renamed.v1", "ends in strong shaking")],
)
def test_a_lone_part_gets_a_warning(read, name, message):
    with pytest.warns(ValidityWarning, match=message):
        assert len(read(renadic(quake(0)[:1500]), name)[0].acceleration) == 1500


@pytest.mark.parametrize(
    "parts",
    [(quake(0)[:1600], quake(1)[1400:]), (quake(0)[:1500], quake(0)[1500:]), [np.sin(np.arange(600) * np.pi / 20)] * 2],
    ids=["unrelated", "end to end", "periodic"],
)
def test_parts_without_one_clear_overlap_are_not_joined(read, parts):
    with warnings.catch_warnings(action="ignore"):
        read(renadic(parts[1]), "aparte2.v1")
    with pytest.warns(ValidityWarning, match="read alone"):
        assert len(read(renadic(parts[0]), "aparte1.v1")[0].acceleration) == len(parts[0])
