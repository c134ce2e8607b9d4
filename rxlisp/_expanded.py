"""Stored pickles name this module."""

from .api.expanded import restore as restore
