"""Accelerograms: the bundled real records, users' files, intensity measures and response spectra."""

from wallkit.records.library import library_names, library_record
from wallkit.records.readers import read_record
from wallkit.records.record import Record
from wallkit.records.spectra import ResponseSpectrum, response_spectrum

__all__ = [
    "Record",
    "ResponseSpectrum",
    "library_names",
    "library_record",
    "read_record",
    "response_spectrum",
]
