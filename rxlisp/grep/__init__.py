"""Searching and rewriting files, a block of lines at a time, for `grep` and `sub`. Private."""
