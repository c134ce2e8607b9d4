"""The regex parser that every dialect's reader specialises. Start at `parser.Parser`."""
