"""Tree to core tree to program."""
