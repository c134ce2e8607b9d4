"""Questions about a pattern that are answered without a text. Private."""
