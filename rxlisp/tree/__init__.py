"""What a pattern is: typed nodes, their modes and places, and the errors. Private."""
