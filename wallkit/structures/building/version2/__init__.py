"""Building files of format version 2: members on their centre-lines, by ranges of storeys."""
