"""What a building is, and reading one from its file and its wall table."""
