"""A search, step by step: `recording` runs it, and `table` and `page` show it."""
