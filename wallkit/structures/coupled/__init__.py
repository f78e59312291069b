"""Two walls and the beams that couple them."""
