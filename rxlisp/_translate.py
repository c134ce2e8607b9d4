"""Stored pickles name this module."""

from .api.translate import from_regex as from_regex
from .api.translate import to_regex as to_regex
