import eqsig
import numpy as np
from pytest import approx

from wallkit.records import library_record, response_spectrum


def test_spectrum_and_measures():
    record = library_record("LOMAP/G03000")
    periods = np.geomspace(0.1, 5, 30)
    displacements = eqsig.sdof.pseudo_response_spectra(record.acceleration, record.dt, periods, 0.05)[0]
    assert response_spectrum(record, periods).displacement == approx(displacements, rel=0.01)
    signal = eqsig.AccSignal(record.acceleration, record.dt)
    assert record.arias_intensity == approx(eqsig.im.calc_arias_intensity(signal)[-1], rel=1e-3)
    assert record.significant_duration == approx(eqsig.im.calc_sig_dur(signal), abs=2 * record.dt)
