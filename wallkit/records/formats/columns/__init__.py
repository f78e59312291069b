"""Columns under a header of free text. `splitting` finds the numbers, and `series` what each column holds."""
