"""Builds the C interpreter. Where that fails, the package installs without it and runs on the Python one."""

import sys
from glob import glob

from setuptools import Extension, setup

NATIVE = "rxlisp/engine/native"

# The loops that gain from vectors are written with them. Elsewhere they only stall on fields just stored.
GCC_FLAGS = ["-O2", "-fno-tree-vectorize", "-g0", "-Wall", "-Wextra", "-fvisibility=hidden"]

setup(
    ext_modules=[
        Extension(
            "rxlisp.engine._native",
            sources=sorted(glob(f"{NATIVE}/**/*.c", recursive=True)),
            depends=sorted(glob(f"{NATIVE}/**/*.h", recursive=True)),
            include_dirs=[NATIVE],
            extra_compile_args=[] if sys.platform == "win32" else GCC_FLAGS,
            optional=True,
        )
    ]
)
