"""The building in three dimensions, on rigid floors."""
