"""Facts about a tree, each worked out in one place."""
