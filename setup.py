"""Builds the C interpreter. Where that fails, the package installs without it and runs on the Python one."""

import sys
from glob import glob

from setuptools import Extension, setup

FLAGS = [] if sys.platform == "win32" else ["-O2", "-g0", "-Wall", "-Wextra", "-fvisibility=hidden"]

setup(
    ext_modules=[
        Extension(
            "rxlisp.engine._native",
            sources=sorted(glob("rxlisp/engine/native/*.c")),
            depends=sorted(glob("rxlisp/engine/native/*.h")),
            extra_compile_args=FLAGS,
            optional=True,
        )
    ]
)
