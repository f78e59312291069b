"""The elastic structure under the rigid floors: its mesh, its elements and their condensation."""
