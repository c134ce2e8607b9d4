"""Stored pickles name this module."""

from .api.classes import Pattern as Pattern
