"""A building as the text of a file of format version 2."""
