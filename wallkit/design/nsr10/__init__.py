"""A rectangular wall under Colombia's NSR-10: its forces, its bars storey by storey, and their weight."""
