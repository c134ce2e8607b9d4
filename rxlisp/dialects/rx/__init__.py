"""Emacs's `rx` forms, as text."""

FLAGS = "i"
