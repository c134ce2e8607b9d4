"""The name by which `js/surrogates.py` imports `first_set`."""

from .neighbours import first_set

edge = first_set
