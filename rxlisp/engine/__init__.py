"""Tree to program, and the two interpreters that run it. Private."""
