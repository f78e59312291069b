"""Text as people save it: encodings, numbers, tables and YAML. Nothing here is public."""
