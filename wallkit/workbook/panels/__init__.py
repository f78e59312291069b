"""Each notebook's sliders."""
