"""Files that could be misread without a sign, and others of their kinds. Those in `files/` are made up."""

import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wallkit.errors import InputError
from wallkit.records import gather_records, library_names, library_record, read_components, read_record
from wallkit.units import g

FILES = Path(__file__).parent / "files"
SERIES = "\n0.1\n-0.25\n0.05\n"


def table(*columns, form=".6e", gap=" "):
    return "\n".join(gap.join(format(value, form) for value in row) for row in zip(*columns, strict=True))


def wrapped(values, width, form="15.6e"):
    return "\n".join("".join(format(v, form) for v in values[i : i + width]) for i in range(0, len(values), width))


@pytest.mark.parametrize(
    ("file", "options", "dt", "npts", "peaks"),
    [
        ("asa-vertical-first.191", {}, 0.005, 600, {"V": 0.0510, "N00E": 0.1224, "N90E": 0.0918}),
        ("geonet-blank-component.V1A", {}, 0.005, 600, {"": 0.0510}),
        ("knet.NS", {}, 0.005, 600, {"N-S": 0.102}),
        ("deepsoil-motion.txt", {"units": "g"}, 0.005, 600, {"": 0.2}),
        ("deepsoil-output.xlsx", {}, 0.005, 600, {"Accel": 0.2}),
        ("five-per-line.dat", {"units": "g", "dt": 0.005}, 0.005, 600, {"": 0.2}),
        ("peak-in-header.txt", {"units": "m/s2"}, 0.02, 300, {"Aceleración": 0.5}),
        ("scaled-unit.txt", {"units": "10 cm/s2"}, 0.02, 300, {"": 0.5}),
    ],
)
def test_files_that_are_read(file, options, dt, npts, peaks):
    found = read_components(FILES / file, **options)
    assert {each.component: each.pga / g for each in found} == approx(peaks, rel=1e-3)
    assert {(each.dt, len(each.acceleration)) for each in found} == {(dt, npts)}


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("asa-vertical-first.191", {}, "V, N00E, N90E. Name the component"),
        ("displacement-as-acceleration.txt", {"units": "cm/s2"}, "valores en cm.*not of acceleration"),
        ("peak-in-header.txt", {}, "Give its units"),
        ("scaled-unit.txt", {}, "multiply or divide"),
        ("scaled-unit.txt", {"units": "cm/s2"}, "multiply or divide"),
        ("thousands-dots.txt", {}, "1.082 could mean"),
    ],
)
def test_files_that_are_refused(file, options, message):
    with pytest.raises(InputError, match=message):
        read_record(FILES / file, **options)


@pytest.mark.parametrize(("announced", "quiet"), [(600, 280), (599, 0)], ids=["flat first column", "one extra row"])
def test_sgc_variations(tmp_path, announced, quiet):
    columns = [peak * np.sin(np.arange(600) * np.pi / half) for peak, half in [(200, 10), (80, 4), (150, 20)]]
    for column in columns:
        column[:quiet] = column[600 - quiet :] = 0
    head = f"INTERVALO DE MUESTREO (SEGUNDOS): 0.005\nNUMERO DE DATOS: {announced}\nUNIDADES: cm/s^2\n EW  VER  NS\n"
    (tmp_path / "a.anc").write_text(head + table(*columns, form="20.8f"))
    found = read_components(tmp_path / "a.anc")
    assert [(each.component, each.dt) for each in found] == [("EW", 0.005), ("VER", 0.005), ("NS", 0.005)]
    assert [each.pga / g for each in found] == approx([0.204, 0.0816, 0.153], rel=1e-3)


def test_deepsoil_output_as_text_names_what_it_passes_over(read):
    rows = ["0,0.1,1,,0.01,0.3", "0.01,-0.25,2,,0.02,0.4", "0.02,0.05,1,,0.03,0.5", ",,,,0.04,0.6"]
    record = read("\n".join(["Time (s),Acceleration (g),Stress Ratio,,Period (s),PSA (g)", *rows]))
    assert record.acceleration / g == approx([0.1, -0.25, 0.05])
    assert "Stress Ratio, Period (s), PSA (g)" in record.description


@pytest.mark.parametrize(
    "header",
    [
        "PGA (g): 0,5",
        "PGA (g);0,5",
        "PGA = 490 cm/s2",
        "Peak acceleration 490.3 gal",
        "Peak values in g",
        "Aceleración máxima en cm/s2",
        "ESCALA MAXIMA (G): 2",
        "g = 9.81 m/s2",
        "Scaled to 3 m/s2",
        "Sensor range (g)\nStation X",
        "Units: counts\nAcceleration (g)\nStation X",
        "Shear wave velocity (m/s): 400",
        "Depth (m): 30",
        "Spectrum-matched record",
    ],
)
def test_a_quoted_value_states_no_unit(read, header):
    with pytest.raises(InputError, match="Give its units"):
        read(header + SERIES, dt=0.01)
    assert read(header + SERIES, dt=0.01, units="ft/s2").pga == approx(0.25 * 0.3048)


@pytest.mark.parametrize(
    ("header", "size"),
    [
        ("PGA (g): 0.5\nUnits: m/s2", 1),
        ("Max 0.5 g, data in cm/s2", 0.01),
        ("PGV 30 cm/s; valores en g", g),
        ("PGA = 0.3 g, acceleration in g", g),
        ("Aceleracion (m/s2) 3 datos", 1),
        ("Maule 2010 cm/s2", 0.01),
        ("dt = 0.01 cm/s2", 0.01),
        ("Canal 1 (gal)", 0.01),
        ("Units: g\nScale factor: 1.0", g),
        ("acc (mg)", g / 1000),
        ("acc [%g]", g / 100),
        ("Unidades;g", g),
    ],
)
def test_a_statement_about_the_data_gives_the_unit(read, header, size):
    assert read(header + SERIES, dt=0.01).pga == approx(0.25 * size)


@pytest.mark.parametrize(
    "header",
    [
        "Unidades: cm/s2 x 0,1",
        "Units: cm/s2 (x10)",
        "Units: 0.1 cm/s2",
        "in units of 0.01 gal",
        "acc (10^-2 cm/s2)",
        "acc (cm/s2 * 1e-3)",
        "acc x100 (cm/s2)",
        "acc (cm/s2/10)",
        "acc (cm/s2) × 10⁻³",
        "Unidades: décimas de gal",
        "Units: gal\nScale factor: 0.01",
        "Units: gal\nMultiply the values by 2",
    ],
)
def test_a_scaled_unit_needs_its_factor_given(read, header):
    for units in (None, "cm/s2"):
        with pytest.raises(InputError, match="multiply or divide"):
            read(header + SERIES, dt=0.01, units=units)
    assert read(header + SERIES, dt=0.01, units="10 cm/s2").pga == approx(0.025)


@pytest.mark.parametrize(
    "header", ["Units: g/100", "IN UNITS OF G*10", "acc (g x 1000)", "acc (0.001 g)", "Units: 1e-3 g"]
)
def test_a_scaled_g_is_not_taken_for_g(read, header):
    for units in (None, "g"):
        with pytest.raises(InputError, match="multiply or divide"):
            read(header + SERIES, dt=0.01, units=units)


@pytest.mark.parametrize(
    "header",
    [
        "valores en cm",
        "data in cm/s",
        "Units: m",
        "cm/s; dt = 0.01",
        "u [mm]",
        "disp_cm",
        "Desplazamientos en centímetros",
        "Velocity record\nPGA (g): 0.5",
        "DATA_TYPE: VELOCITY",
        "Displacement (cm), from a record in g",
        "Velocity time series\nsource: integrated from accelerations in cm/s2",
    ],
)
def test_another_quantity_is_refused_whatever_units_are_given(read, header):
    with pytest.raises(InputError, match="not of acceleration"):
        read(header + SERIES, dt=0.01, units="cm/s2")


def test_unheaded_velocities_are_no_component(read):
    time = np.arange(200) * 0.01
    with pytest.raises(InputError, match="column 3 is the integral of column 2"):
        read(table(time, 0.3 * np.cos(5 * time), 0.3 * 981 / 5 * np.sin(5 * time)), units="g", component="column 3")


@given(
    st.lists(st.integers(-9000, 9000), max_size=20),
    st.sampled_from([".", ",", " ", "\u00a0", "'"]),
    st.sampled_from([None, " ", ";", "\t"]),
    st.sampled_from([".", ","]),
)
def test_thousands_are_read_rightly_or_refused(read, values, thousands, gap, decimal):
    values = [976, 1082, *values]
    times = [f"{n / 100:.2f}{gap}".replace(".", decimal) if gap else "" for n in range(len(values))]
    text = "\n".join(time + f"{value:,}".replace(",", thousands) for time, value in zip(times, values, strict=True))
    try:
        record = read(text, units="mm/s2", dt=0.01)
    except InputError:
        return
    assert record.acceleration * 1000 == approx(values)


@pytest.mark.filterwarnings("ignore:.*Correct its baseline")
@given(st.integers(1, 100), st.integers(2, 10), st.integers(900, 1000))
def test_a_wrapped_record_comes_back(read, index, width, count):
    values = library_record(library_names()[index]).acceleration[:count]
    assert read("acc (m/s2)\n\n" + wrapped(values, width), dt=0.01).acceleration == approx(values, rel=1e-5)


@pytest.mark.parametrize(
    "write",
    [
        lambda times, values: wrapped(np.column_stack([times, values]).ravel(), 6),
        lambda times, values: "\n".join(f"{t:.2f}{wrapped(values[i * 5 :][:5], 5)}" for i, t in enumerate(times[::5])),
        lambda _, values: f"{len(values)} 0.02\n{wrapped(values, 8)}",
        lambda _, values: f"Northridge at Sylmar County Hospital\n{wrapped(values, 5)}",
        lambda _, values: wrapped(values, 8, "9.6f"),
    ],
    ids=["pairs", "a time a line", "count and step", "a title of five words", "no gap before a minus"],
)
def test_other_ways_of_wrapping(read, sylmar, write):
    values = sylmar.acceleration[:497] / g
    record = read(write(sylmar.time[:497], values), units="g", dt=0.02)
    assert record.acceleration / g == approx(values, abs=1e-6)


@pytest.mark.parametrize("factors", [(1, 1), (1, 0.97), (1, 0.9, 0.8), (1, -1, 0.5)])
def test_columns_that_are_alike_are_not_one_series(read, sylmar, factors):
    text = table(*(sylmar.acceleration * factor for factor in factors))
    assert read(text, units="m/s2", dt=0.02, component="column 1").acceleration == approx(sylmar.acceleration)


def test_noise_in_columns_is_refused_until_the_count_says_which(read):
    noise = np.random.default_rng(0).normal(size=300)
    text, options = wrapped(noise, 3), {"units": "m/s2", "dt": 0.01}
    with pytest.raises(InputError, match="'npts = 300' for one series, or 'npts = 100' for components"):
        read(text, **options)
    assert read("npts = 300\n" + text, **options).acceleration == approx(noise, rel=1e-5)
    assert read("npts = 100\n" + text, component="column 2", **options).acceleration == approx(noise[1::3], rel=1e-5)


def test_components_cut_in_their_last_line_are_not_one_series(read):
    columns = [library_record(name).acceleration[:500] for name in library_names()[1:4]]
    with pytest.raises(InputError, match="line 500: 2 values after rows of 3"):
        read(table(*columns).rpartition(" ")[0], units="m/s2", dt=0.01)


VERTICALS = [
    "V",
    "VER",
    "Vert",
    "UP",
    "UD",
    "U-D",
    "UD2",
    "Z",
    "HNZ",
    "HGZ",
    "DWN",
    "Down",
    "Vertical",
    "acc_z",
    "AccV",
]


@pytest.mark.parametrize("name", VERTICALS)
@pytest.mark.parametrize(
    ("text", "file"),
    [
        ("t,{} (g)\n0,0.1\n0.01,0.2", "a.csv"),
        ("{} (g)" + SERIES, "a.txt"),
        ("Channel: {}\nUnits: g" + SERIES, "a.txt"),
        ("Componente {}\nt;a\n0;0,1\n0,01;0,2", "a.txt"),
        (SERIES, "Llolleo_2010-{}.txt"),
        ("t,acc\n0,0.1\n0.01,0.2", "llolleo {} 0.01s.csv"),
    ],
)
def test_a_vertical_is_known_wherever_it_is_named(read, tmp_path, name, text, file):
    with pytest.raises(InputError, match="only the vertical"):
        read(text.format(name), file=file.format(name), units="g", dt=0.01)
    with pytest.raises(InputError, match="no horizontal"):
        gather_records(files=tmp_path, units="g", dt=0.01)


@pytest.mark.parametrize(
    ("header", "file"),
    [
        ("", "motion_v2.txt"),
        ("", "scaled_up.txt"),
        ("", "V_region_NS.txt"),
        ("", "Av Vertedero.txt"),
        ("Sensor 2.5 V", "a.txt"),
        ("Vertical array, component: EW", "a.txt"),
        ("Filtered up to 25 Hz", "a.txt"),
    ],
)
def test_a_horizontal_is_not_taken_for_a_vertical(read, header, file):
    assert read(header + SERIES, file=file, units="g", dt=0.01).pga == approx(0.25 * g)


@pytest.mark.parametrize("headings", ["acc (NS),acc (V)", "acc (g) NS,acc (g) UD", "Canal 1 (N-S),Canal 2 (Vertical)"])
def test_a_direction_after_the_name_counts(read, headings):
    assert read(f"t,{headings}\n0,0.1,0.3\n0.01,-0.2,0.1", units="g").pga == approx(0.2 * g)


def test_a_folder_refuses_three_columns_without_names(tmp_path):
    (tmp_path / "a.txt").write_text("0 .1 .2 .3\n.01 -.2 .1 .1\n.02 .1 .3 .2")
    with pytest.raises(InputError, match="does not say which is vertical"):
        gather_records(files=tmp_path, units="g")


def test_an_endless_knet_duration_is_refused(read):
    text = re.sub(r"(Duration Time\S+ +)\S+", r"\g<1>1e999", (FILES / "knet.NS").read_text())
    with pytest.raises(InputError, match="1e999 is too large"):
        read(text)
