"""`rxlisp grep` prints what GNU grep prints, and exits as it does."""

import os
import random
import shutil
import subprocess

import pytest

from rxlisp.grep import blocks
from tests.support.cli import run

pytestmark = pytest.mark.skipif(
    not shutil.which("grep") or b"(GNU grep)" not in subprocess.check_output(["grep", "--version"]),
    reason="needs GNU grep",
)

FILES = {
    "one.txt": "cat\ndog\n\nthe cat sat\nconcatenate\nCat 12\nbird\nfish\nfrog\ncat, cat\nnewt\nlast cat",
    "two words.txt": "no pets\ncafé cat\nCAFÉ\ncat_flap\n",
    "empty.txt": "",
    "binary.dat": "head\0\nthe cat\n",
    "deep/er/three.txt": "a cat\n",
    "records.dat": "cat\0a\ncat\nb\0\0dog\0-n é cat",
    "tail.dat": "cat\n\0",
    "patterns": "cat\n[0-9]+\nc.t s\n",
    "blank-line": "absent\n\n",
    **dict.fromkeys(("tree/a.c", "tree/b.h", "tree/[x].c", "tree/sub/c.c", "tree/sub/in/1.txt"), "cat\n"),
}

REGEXES = ["cat", "^c.t$", "[0-9]+", "é", "^$", "x*", "absent", r"\bcat\b", "t[^a]", "(a).*\\1"]
OPTIONS = [
    *("", "-i", "-v", "-c", "-n", "-o", "-l", "-q", "-H", "-h", "-w", "-x", "-m 2", "-m 0"),
    *("-vc", "-vn", "-vl", "-vo", "-on", "-ow", "-ix", "-cm2", "-vm2", "-lc", "-qc", "-ch", "-wx"),
    *("-A 1", "-B 2", "-C 1", "-nC1", "-A0", "-nvC1", "-C3 -A1", "-onC1", "-nm1 -A3", "-m2 -C2"),
    *("--color=always", "--color=always -nC1", "--color=always -on", "--color=always -c"),
    *("--color=always -l", "--color=always -v", "--color=never", "--color"),
    *("-L", "-Lv", "-lL", "-Ll", "-Lc", "-Lq", "-Lm0", "-b", "-bo", "-nbC1", "-bv", "--color=always -bnZ"),
    *("-Z", "-Zl", "-ZL", "-Zc", "-ZnA1", "--color=always -Zl"),
]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    for link, target in {"loop": ".", "other": "../deep", "file": "../one.txt", "dangling": "no"}.items():
        (folder / "links").mkdir(exist_ok=True)
        (folder / "links" / link).symlink_to(target)
    return folder


@pytest.fixture(autouse=True)
def among_files(files, monkeypatch):
    monkeypatch.chdir(files)


def gnu(*words, stdin=b""):
    environment = {"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8"}
    done = subprocess.run(["grep", *words], input=stdin, capture_output=True, env=environment)
    return done.returncode, done.stdout, done.stderr.decode().replace("grep:", "rxlisp:")


@pytest.mark.parametrize("options", OPTIONS)
def test_options(options):
    for regex in REGEXES:
        words = [*options.split(), "-E", regex, "one.txt", "empty.txt", "two words.txt"]
        assert run("grep", *words) == gnu(*words), regex


@pytest.mark.parametrize(
    "words",
    [
        ["one.txt"],
        ["one.txt", "-n"],
        ["-H"],
        ["-c", "-", "one.txt"],
        ["missing", "one.txt"],
        ["-q", "missing", "one.txt"],
        ["deep", "one.txt"],
        ["-r", "deep"],
        ["-r", "deep/"],
        ["-rh", "deep"],
        ["-r", "one.txt"],
        ["-r", "missing", "deep"],
        ["binary.dat", "one.txt"],
        ["-c", "binary.dat"],
        ["-l", "binary.dat"],
        ["-a", "binary.dat"],
        ["-x", "binary.dat"],
        ["tail.dat"],
        ["-A1", "binary.dat", "one.txt"],
        *(
            [option, "binary.dat", "tail.dat", "one.txt"]
            for option in ("-I", "-Ic", "-Il", "-IL", "-Ia", "-aI")
        ),
        ["-s", "missing", "deep", "one.txt"],
        ["-sq", "missing", "one.txt"],
        ["-L", "missing", "deep", "empty.txt"],
        ["--exclude=*", "-", "missing", "one.txt"],
    ],
    ids=" ".join,
)
def test_operands(words, backend):
    words = ["-E", "cat", *words]
    assert run("grep", *words, stdin=b"dog\ncat\n") == gnu(*words, stdin=b"dog\ncat\n")


@pytest.mark.parametrize("options", ["", "-n", "-c", "-ob", "-x", "-w", "-v", "-nC1", "-m1 -A1", "-HZ", "-I"])
def test_lines_that_end_with_nul(options):
    for regex in ["cat", "^cat$", "^$", "a[^x]c", "dog"]:
        words = ["-z", *options.split(), "-E", regex, "records.dat"]
        assert run("grep", *words) == gnu(*words), regex


@pytest.mark.parametrize(
    "words",
    [
        ["-E", "-e", "cat", "-e", "[0-9]"],
        ["-Ee", "c.t", "--regexp=ca", "--regexp", "cat[a-z]+"],
        ["-E", "-e", "(a).*\\1", "-e", "(t) .*\\1"],
        ["-E", "-e", "dog\nfish"],
        ["-Ee", "-n", "-e", "--", "-e=x", "-efrog"],
        ["-E", "-e", "", "-e", "cat"],
        ["-F", "c.t"],
        ["-F", "cat\ncat, c\nCA"],
        ["-F", "-e", "ca", "-e", "cat", "-e", "café"],
        ["-Ef", "patterns"],
        ["-F", "--file=patterns", "-e", "dog"],
        ["-Ff", "blank-line"],
        ["-Ff", "empty.txt"],
        ["-Ff", "-"],
        ["-Ff", "missing"],
    ],
    ids=repr,
)
def test_other_ways_to_give_patterns(words):
    for options in ("-n", "-o", "-c", "-vc", "-x", "-iow", "-L", "--color=always"):
        line = [options, *words, "one.txt", "two words.txt"]
        assert run("grep", *line, stdin=b"dog\nfr") == gnu(*line, stdin=b"dog\nfr"), options


@pytest.mark.parametrize(
    "words",
    [
        *("-r --include=*.c tree", "-r --exclude=*.c tree", "-r --include *.c --exclude a* tree"),
        *("-r --exclude=a* --include=*.c tree", "-r --exclude=*.h --include=b* --exclude=?.c tree"),
        *("-r --include=[ab].[^c] tree", "-r --include=[!a-b]* tree", "-r --include=[[:digit:]]* tree"),
        *(r"-r --include=\[x\].c tree", "-r --include=[x* tree", "-r --include=sub/*.c tree"),
        *("-r --exclude-dir=sub tree", "-r --exclude-dir=i?/ tree", "-r --exclude-dir=tree/sub tree"),
        *(
            "-r --exclude-dir=sub tree/sub deep",
            "-r --exclude=sub tree",
            "-r --exclude-dir=* --include=*.txt",
        ),
        *("--exclude=sub/*.c tree/sub/c.c tree/a.c", "--include=c.c tree/sub/c.c tree/a.c"),
        *("--exclude-dir=tree tree one.txt", "-r links", "-R links", "-Rs links", "-R --include=*.txt links"),
    ],
)
def test_choosing_files(words):
    words = ["-c", "-F", "cat", *words.split()]
    ours, theirs = run("grep", *words), gnu(*words)
    assert ours.status == theirs[0]
    assert [sorted(each.splitlines()) for each in ours[1:]] == [
        sorted(each.splitlines()) for each in theirs[1:]
    ]


def test_recursion_with_no_path_searches_the_current_folder():
    assert run("grep", "-rc", '"cat"').raw.splitlines() == sorted(gnu("-rc", "cat")[1].splitlines())


@pytest.mark.parametrize("seed", range(150))
def test_numbers_and_context_carry_across_blocks(seed, monkeypatch):
    chooser = random.Random(seed)
    monkeypatch.setattr(blocks, "CHUNK_BYTES", chooser.choice([1, 2, 5, 16, 1000]))
    text = "".join(chooser.choices("aé-\n", [2, 2, 3, 5], k=chooser.randrange(80))).encode()
    options = chooser.sample(
        ["-n", "-v", "-A1", "-A3", "-B1", "-B3", "-m3", "-H", "-c", "-b"], chooser.randrange(5)
    )
    words = [*options, "-E", chooser.choice(["a", "é$", "^.$", "a.*é"])]
    assert run("grep", *words, stdin=text) == gnu(*words, stdin=text)
