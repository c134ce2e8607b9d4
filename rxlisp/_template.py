"""Stored pickles name this module."""

from .api.template import _TemplateError as _TemplateError
