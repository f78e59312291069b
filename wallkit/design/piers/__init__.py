"""A pier of any shape at one storey: its section, its checks, and the choice of its bars."""
