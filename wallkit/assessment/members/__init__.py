"""A building that is drawn on centre-lines: every pier and coupling beam, at every storey."""
