"""S-expressions as text and as host data, and the strings inside them. Private."""
