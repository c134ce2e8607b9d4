"""`Match`, for the layers above."""

from .classes import Match as Match
