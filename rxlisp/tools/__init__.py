"""What the commands do for a pattern's author: format, test, lint, explain, trace, draw. Private."""
