"""Classes that, like those of `re`, users can neither change nor call."""

from __future__ import annotations

from typing import NoReturn


class Sealed(type):
    def __call__(cls, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError(f"cannot create '{cls.__module__}.{cls.__name__}' instances")

    def __setattr__(cls, name: str, value: object) -> None:
        if not name.startswith("__"):  # Python itself sets a few of those
            raise TypeError(f"cannot set {name!r} attribute of immutable type {cls.__name__!r}")
        super().__setattr__(name, value)
