"""Seismic behaviour of reinforced-concrete walls. The public API is each subpackage's `__all__`."""

__version__ = "0.1.0"
