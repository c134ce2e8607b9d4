"""Stored pickles name this module."""

from .api.classes import Match as Match
