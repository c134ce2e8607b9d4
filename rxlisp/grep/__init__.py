"""Searching files a block of lines at a time, for `grep` and `sub`."""
