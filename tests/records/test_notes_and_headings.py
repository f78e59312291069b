"""What users write above and beside their columns."""

import numpy as np
import pytest
from pytest import approx

from wallkit.errors import InputError, ValidityWarning
from wallkit.records import gather_records
from wallkit.records.formats.units import stated_units
from wallkit.units import g

WAVE = 0.25 * np.sin(np.arange(60) * np.pi / 10)
LONE = "".join(f"\n{value:.5f}" for value in WAVE)
TIMED = "".join(f"\n{n / 100:.2f};{value:.5f}" for n, value in enumerate(WAVE))
THREE = "\n0;0.3;0.2;0.1\n0.01;-0.1;0.1;-0.05\n0.02;0.1;-0.1;0.02"


@pytest.mark.parametrize(
    "text",
    [
        ";NS;EW;Vertical\nt (s);Acel (g);Acel (g);Acel (g)" + THREE,
        "Tiempo;Acel;Acel;Acel\n;NS;EW;UD\ns;g;g;g" + THREE,
        ";NS;EW;UD\ns;g;g;g" + THREE,
        "t;Norte;Este;Arriba" + THREE,
        "t;aNS;aEW;aUD" + THREE,
        "t;U1;U2;U3" + THREE,
        "Columnas: tiempo, NS, EW, vertical" + THREE,
        "NS;;EW;;Vertical;\nt;a;t;a;t;a\n0;0.3;0;0.2;0;0.1\n0.01;-0.1;0.01;0.1;0.01;0.05",
    ],
)
def test_a_folder_leaves_out_the_vertical(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    assert [each.pga / g for each in gather_records(files=tmp_path, units="g").values()] == approx([0.3, 0.2])


@pytest.mark.parametrize("names", ["uno;dos;tres", "NS;EW;otra", "a;a;a"])
def test_a_folder_refuses_three_components_of_unknown_direction(tmp_path, names):
    (tmp_path / "a.csv").write_text(f"t;{names}{THREE}")
    with pytest.raises(InputError, match="which is vertical"):
        gather_records(files=tmp_path, units="g")


def test_a_folder_names_a_file_that_gives_no_record(tmp_path):
    (tmp_path / "a.csv").write_text("Región: V\nt;a (g)" + TIMED)
    (tmp_path / "b.csv").write_text("dt (s);Componente\n0.01;Vertical\nt;a (g)" + TIMED)
    with pytest.warns(ValidityWarning, match="no record is taken from b.csv"):
        assert list(gather_records(files=tmp_path)) == ["a"]


@pytest.mark.parametrize("note", ["Sin componente vertical", "Datum vertical: WGS84", "Intervalo de tiempo: 20 - 26 s"])
def test_a_note_about_something_else_changes_nothing(read, note):
    assert read(f"{note}\nt;a (g){TIMED}").acceleration / g == approx(WAVE, abs=1e-5)


def test_a_doubtful_vertical_is_read_with_a_warning(read):
    with pytest.warns(ValidityWarning, match="read as a horizontal, though it says 'Llolleo V'"):
        read("Llolleo V\nt;a (g)" + TIMED)


@pytest.mark.parametrize("head", ["t;a_g", "t;u_g", "Unidades originales: gal\nt;a", "Espectro en g\nt;a"])
def test_a_unit_of_something_else_leaves_the_option_open(read, head):
    with pytest.raises(InputError, match="Give its units"):
        read(head + TIMED)
    assert read(head + TIMED, units="m/s2").pga == approx(0.25)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Unidades: m/s2\nt;a_g", "m/s2"),
        ("Converted from cm/s2 to g", "g"),
        ("Registro pasado de gal a g", "g"),
        ("Unidades: % de g", "%g"),
        ("UNIDADES DE LOS DATOS     : g", "g"),
    ],
)
def test_the_unit_of_the_data(header, unit):
    assert stated_units(header).unit == unit


@pytest.mark.parametrize("head", ["60\n0.005", "0.005\n60", "dt [mseg] = 5", "Δt = 0.005", "200 muestras por segundo"])
def test_ways_to_state_the_step(read, head):
    record = read(head + LONE, units="g")
    assert (record.dt, len(record.acceleration)) == (0.005, 60)


def test_a_leading_step_is_no_sample(read):
    with pytest.warns(ValidityWarning, match="taken for its time step"):
        assert len(read("0.02" + "\n0.0001\n-0.0001" * 15 + LONE, units="g", dt=0.02).acceleration) == 90


def test_notes_beside_the_columns(read):
    rows = [f"{row};;;" for row in TIMED.split()]
    rows[2] = rows[2][:-1] + "PGA;0.25"
    assert read("\n".join(["t;a (g);;dt;0.01", *rows])).acceleration / g == approx(WAVE, abs=1e-5)


def test_fields_that_touch(read):
    values = np.round(2000 * np.sin(np.arange(300) / 20))
    text = "\n".join("".join(f"{value:5.0f}" for value in row) for row in values.reshape(-1, 10))
    assert read(text, units="mm/s2", dt=0.01).acceleration * 1000 == approx(values)
