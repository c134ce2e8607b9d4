"""Each way to install gives a working rxlisp outside the checkout. These tests need a package index."""

import json
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

pytestmark = pytest.mark.install

ROOT = Path(__file__).parent.parent
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "RXLISP_BACKEND")
}


def call(*command, cwd, **variables):
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a new repository, without what was built in it."""
    folder = tmp_path_factory.mktemp("repository")
    names = call("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in names.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    call("git", "init", cwd=folder)
    call("git", "add", ".", cwd=folder)
    call(
        "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "All", cwd=folder
    )
    return folder


@pytest.fixture(scope="module")
def sources(repository, tmp_path_factory):
    built = tmp_path_factory.mktemp("dist")
    call(sys.executable, "-m", "build", "--outdir", built, cwd=repository)
    [wheel], [archive] = built.glob("*.whl"), built.glob("*.tar.gz")
    return {"wheel": wheel, "source archive": archive, "git URL": f"git+{repository.as_uri()}"}


@pytest.mark.parametrize(
    ("source", "variables", "interpreter"),
    [
        ("wheel", {}, "native"),
        ("source archive", {}, "native"),
        ("git URL", {}, "native"),
        ("source archive", {"CC": "no-such-compiler"}, "python"),
    ],
    ids=["wheel", "source archive", "git URL", "no C compiler"],
)
def test_an_install_runs_the_main_job(source, variables, interpreter, sources, tmp_path):
    venv.create(tmp_path / "venv", with_pip=True)
    python, command = tmp_path / "venv/bin/python", tmp_path / "venv/bin/rxlisp"
    # With its cache, pip might reuse a wheel that another case built.
    call(python, "-m", "pip", "install", "--no-cache-dir", sources[source], cwd=tmp_path, **variables)

    assert f"backend: {interpreter}" in call(command, "--version", cwd=tmp_path)
    pattern, log = ROOT / "examples/server-log.rx", ROOT / "examples/server.log"
    records = call(command, "grep", "--json", pattern, log, cwd=tmp_path).splitlines()
    clients = [line.split()[0] for line in log.read_text().splitlines()]
    assert [json.loads(record)["captures"]["client"] for record in records] == clients
    assert call(command, "grep", "-o", "std:ipv4", log, cwd=tmp_path).splitlines() == clients

    script = (
        r"import rxlisp; print(rxlisp.compile('(unicode \"Greek\")').backend, *rxlisp.__path__, sep='\n')"
    )
    backend, package = call(python, "-c", script, cwd=tmp_path).splitlines()
    assert backend == interpreter
    assert Path(package).is_relative_to(tmp_path)
    assert needed_files(ROOT / "rxlisp") == needed_files(Path(package))


def needed_files(package):
    """Modules, data and type information: all but the C and what is built."""
    files = {path.relative_to(package) for path in package.rglob("*") if path.is_file()}
    assert Path("py.typed") in files
    return {path for path in files if path.suffix not in (".pyc", ".c", ".h", ".so")}
