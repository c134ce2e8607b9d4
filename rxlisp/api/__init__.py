"""What the top-level package exports: `compile`, `Pattern`, `Match`, `Environment` and translation."""
