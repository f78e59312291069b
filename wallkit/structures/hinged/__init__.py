"""Plane walls on hinges: the hysteresis rules, the condensed system and its kernels."""
