"""Spectral, pushover, time-history and incremental analysis: one function each."""
