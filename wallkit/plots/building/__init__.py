"""Drawings of a whole building: plans, elevations, modes and the bars of its piers."""
