"""The waypoint interpreter in Python, which defines what a program matches."""
