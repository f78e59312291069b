"""Accelerograms: a library of real records, users' files, intensity measures, response spectra and scaling."""

from wallkit.records.gather import gather_records
from wallkit.records.library import library_names, library_pair, library_record, library_stations
from wallkit.records.readers import read_components, read_record
from wallkit.records.record import Record
from wallkit.records.scaling import SpectrumScaling, scale_to_spectrum
from wallkit.records.spectra import ResponseSpectrum, response_spectrum

__all__ = [
    "Record",
    "ResponseSpectrum",
    "SpectrumScaling",
    "gather_records",
    "library_names",
    "library_pair",
    "library_record",
    "library_stations",
    "read_components",
    "read_record",
    "response_spectrum",
    "scale_to_spectrum",
]
