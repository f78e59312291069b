"""Accelerograms: the bundled real records, users' files, intensity measures and response spectra."""

from wallkit.records.gather import gather_records
from wallkit.records.library import library_names, library_record
from wallkit.records.readers import read_components, read_record
from wallkit.records.record import Record
from wallkit.records.spectra import ResponseSpectrum, response_spectrum

__all__ = [
    "Record",
    "ResponseSpectrum",
    "gather_records",
    "library_names",
    "library_record",
    "read_components",
    "read_record",
    "response_spectrum",
]
