"""From a file to its channels, as the file has them. `detect` picks the reader, among `fixed` and `columns`."""
