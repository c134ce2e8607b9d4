"""Stored pickles name this module."""

from .api.environment import Environment as Environment
from .api.environment import compile as compile
from .api.environment import dumps as dumps
from .api.environment import load as load
from .api.environment import loads as loads
