"""Stored pickles name `rxlisp._expanded.restore`, so it stays here."""

from .api.expanded import restore as restore
