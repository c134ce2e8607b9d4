"""The command as a process, among pipes, signals, terminals, locales and full disks."""

import json
import os
import signal
import subprocess
import sys
import time
from subprocess import PIPE

import pytest

from tests.support.cli import COMMAND, run_process

pty = pytest.importorskip("pty")
resource = pytest.importorskip("resource")


def start(*words, **streams):
    return subprocess.Popen(
        [*COMMAND, *map(str, words)],
        # A shell's background job would pass on an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **{"stdin": PIPE, "stdout": PIPE, "stderr": PIPE} | streams,
    )


def send(process, data):
    process.stdin.write(data)
    process.stdin.flush()


@pytest.mark.parametrize(("words", "reply"), [(["grep", '"cat"'], b"cat\n"), (["sub", '"c"', "b"], b"bat\n")])
def test_a_line_is_answered_as_soon_as_it_arrives_and_ctrl_c_ends_quietly(words, reply):
    with start(*words) as process:
        send(process, b"cat\nca")
        assert process.stdout.readline() == reply
        send(process, b"t\n")
        assert process.stdout.readline() == reply
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"")


@pytest.mark.parametrize("option", ["-q", "-l", "-m1"])
def test_grep_stops_reading_once_it_has_its_answer(option):
    with start("grep", option, '"cat"') as process:
        send(process, b"cat\n")
        assert process.wait() == 0


@pytest.mark.parametrize("words", [["grep", '"a"'], ["sub", '"a"', "b"], ["match", '"a"', "a"]])
def test_a_closed_pipe_ends_quietly(words):
    reading, writing = os.pipe()
    os.close(reading)
    with start(*words, stdout=writing) as process:
        os.close(writing)
        assert (process.communicate(b"a\n")[1], process.returncode) == (b"", 141)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_failing_output_is_reported_once():
    with open("/dev/full", "wb") as full, start("grep", '"a"', "-", "-", stdout=full) as process:
        assert (process.communicate(b"a\n")[1], process.returncode) == (
            b"rxlisp: No space left on device\n",
            2,
        )


def test_the_file_that_output_goes_to_is_not_searched(tmp_path):
    path = tmp_path / "out"
    path.write_text("cat\n")
    with path.open("ab") as out, start("grep", "-r", '"cat"', tmp_path, stdout=out) as process:
        assert b"input file is also the output" in process.communicate()[1]
    assert path.read_text() == "cat\n"


@pytest.mark.parametrize("utf8_mode", ["", "0"])
def test_accents_work_in_the_c_locale(utf8_mode, tmp_path):
    locale = {"env": {"LC_ALL": "C", "PYTHONUTF8": utf8_mode}, "cwd": tmp_path}
    (tmp_path / "thé vert.txt").write_bytes("CAFÉ\n".encode())
    assert run_process("grep", "-ri", '"é"', **locale).out == "thé vert.txt:CAFÉ\n"
    record = json.loads(run_process("grep", "-r", "--json", '"É"', **locale).raw)
    assert (record["path"], record["start"], record["text"]) == ("thé vert.txt", 3, "É")
    assert run_process("sub", '"É"', "è", "thé vert.txt", **locale).out == "CAFè\n"
    assert run_process("match", '"É"', "CAFÉ", **locale).out.startswith("CAFÉ\n   ^ ")


def test_a_full_disk_leaves_the_old_file_whole(tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))

    path = tmp_path / "file"
    path.write_bytes(b"a\n" * 1000)
    result = run_process("sub", "--in-place", '"a"', "b" * 1000, path, preexec_fn=limit_files)
    assert result == (2, b"", f"rxlisp: {path}: File too large; it is unchanged\n")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"a\n" * 1000, [path])


def test_a_kill_leaves_the_old_file_whole(tmp_path):
    path, content = tmp_path / "file", b"a\n" * 5_000_000
    path.write_bytes(content)
    with start("sub", "--in-place", '"a"', "b", path) as process:
        while process.poll() is None and not any(draft.stat().st_size for draft in tmp_path.glob(".*")):
            time.sleep(0.002)
        process.kill()
    assert process.returncode == -signal.SIGKILL
    assert path.read_bytes() == content


@pytest.mark.parametrize("on_terminal", [True, False])
def test_progress_shows_only_on_a_terminal_and_is_wiped(on_terminal, tmp_path):
    (tmp_path / "file").write_bytes(b"cat\n" * 25_000)
    with_no_delay = (
        "from rxlisp.grep import inputs as i; from rxlisp.cli import main\n"
        "i._PROGRESS_DELAY = i._PROGRESS_INTERVAL = 0; main()"
    )
    reading, writing = pty.openpty() if on_terminal else os.pipe()
    command = [sys.executable, "-c", with_no_delay, "grep", "-rhc", '"cat"', tmp_path]
    assert subprocess.check_output(command, stderr=writing) == b"25000\n"
    os.write(writing, b"$")
    shown = b""
    while not shown.endswith(b"$"):
        shown += os.read(reading, 1000)
    os.close(reading)
    os.close(writing)
    line = b"rxlisp: read 0.1 MB, in file 1"
    assert shown.endswith(b"\r" + line + b"\r" + b" " * len(line) + b"\r$") if on_terminal else shown == b"$"


def test_grep_starts_without_slow_imports():
    script = "import sys; from rxlisp.cli import main; main(); print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", script, "grep", '(seq "a" (+ digit))', os.devnull]
    )
    baseline = subprocess.check_output([sys.executable, "-c", "import sys; print(*sys.modules)"])
    added = set(loaded.decode().split()) - set(baseline.decode().split())
    assert "rxlisp.cli.grep" in added
    assert not added & {"dataclasses", "difflib", "inspect", "json", "pathlib", "shutil", "tempfile"}


@pytest.mark.parametrize(
    ("words", "answer", "status", "content"),
    [
        (["-E", "(a)(1)", "$2$1"], b"\n", 2, b"a1"),
        (["-E", "(a)(1)", "$2$1"], b"y\n", 0, b"$2$1"),
        (["-E", "(a)(1)", "$2$1"], None, 0, b"$2$1"),
        (['"a."', "b"], b"n\n", 2, b"a1"),
        (["-E", "(a)(1)", r"\2\1"], b"n\n", 0, b"1a"),
    ],
    ids=["declined", "accepted", "in a script", "doubtful pattern", "no doubt"],
)
def test_after_a_warning_a_terminal_is_asked_before_files_change(words, answer, status, content, tmp_path):
    path = tmp_path / "file"
    path.write_bytes(b"a1")
    keyboard, terminal = pty.openpty()
    os.write(keyboard, answer or b"")
    streams = {"stdin": terminal, "stderr": terminal} if answer else {}
    with start("sub", "--in-place", *words, path, **streams) as process:
        assert (process.wait(), path.read_bytes()) == (status, content)
    os.close(keyboard)
    os.close(terminal)
