"""Made-up motions, written in each provider's layout and read back."""

import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wallkit.errors import InputError
from wallkit.records import read_components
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


WRITERS = [peer, volume_1, volume_2, geonet, geonet_raw, csn, sgc]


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
