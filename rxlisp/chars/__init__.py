"""Sets of code points, case folding, and the Unicode tables."""
