"""What the top-level package exports: compiling, patterns, sets, matches, translation and proofs."""
