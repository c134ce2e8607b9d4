"""The vector loops agree with the plain ones and never read outside the text."""

import ctypes
import mmap
import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from rxlisp.dialects import read
from rxlisp.engine import _native
from tests.support.engines import answers, compile_with

HERE = Path(__file__).parent
SOURCES = HERE.parents[2] / "rxlisp" / "engine" / "native"


def run_check(tmp_path, compiler, *runner):
    program = tmp_path / "check"
    files = [HERE / "check_scans.c", *SOURCES.glob("scan/*.c")]
    flags = ["-O1", "-Wall", "-Wextra", "-Werror", f"-I{SOURCES}", *(["-static"] if runner else [])]
    subprocess.run([compiler, *flags, *files, "-o", program], check=True)
    return subprocess.run([*runner, program], check=True, capture_output=True, text=True).stdout.split()


@pytest.mark.unsanitized
def test_loops_of_this_processor(tmp_path):
    baseline = {"x86_64": "sse2", "aarch64": "neon", "arm64": "neon"}.get(platform.machine(), "plain")
    assert {baseline, _native.use_scans(None)} <= set(run_check(tmp_path, "cc"))


@pytest.mark.long
@pytest.mark.unsanitized
def test_neon_loops_under_emulation(tmp_path):
    tools = ("aarch64-linux-gnu-gcc", "qemu-aarch64")
    if not all(map(shutil.which, tools)) and not os.environ.get("CI"):
        pytest.skip(f"needs {' and '.join(tools)}")
    assert run_check(tmp_path, *tools) == ["neon", "plain"]


@pytest.fixture(params=["avx2", "sse2", "neon", "plain"])
def scans(request):
    if not _native.use_scans(request.param):
        pytest.skip("not on this processor")
    yield
    _native.use_scans(None)


@pytest.fixture
def guarded_page():
    memory = mmap.mmap(-1, 3 * mmap.PAGESIZE)
    address = ctypes.addressof(ctypes.c_char.from_buffer(memory))
    for page in (0, 2):
        assert (
            ctypes.CDLL(None).mprotect(ctypes.c_void_p(address + page * mmap.PAGESIZE), mmap.PAGESIZE, 0) == 0
        )
    return memoryview(memory)[mmap.PAGESIZE : 2 * mmap.PAGESIZE]


@pytest.mark.parametrize("setting", ["native", "native, planned", "native, DFA"])
def test_searches_stay_between_guard_pages(scans, guarded_page, setting):
    for regex in (rb"needle", rb"(?i)hay|needle|pin", rb"[a-z]+", rb".*dle", rb"\w+le\b", rb"[^!]*?!"):
        pattern = compile_with(setting, read(regex, "python"))
        for size in range(80):
            text = (b"straw" * 20 + b"needle")[-size:] if size else b""
            for view in (guarded_page[:size], guarded_page[mmap.PAGESIZE - size :]):
                view[:] = text
                assert answers(pattern, view) == answers(re.compile(regex), text)
