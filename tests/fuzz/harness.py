"""Runs a fuzz target under atheris: `python -m tests.fuzz.NAME -max_total_time=600`.

A target is a function of `bytes` that raises only on a fault. It imports rxlisp as usual; `fuzz`
instruments whatever of the package has been loaded once the seeds have run.
"""

import os
import sys
import tempfile
import warnings
from pathlib import Path

DEFAULTS = ["-max_len=512", "-timeout=10", "-rss_limit_mb=2048", "-print_final_stats=1"]


def fuzz(target, seeds=(), words=()):
    """`seeds` are inputs to start from and `words` are tokens to splice in, each `str` or `bytes`.

    Arguments on the command line go to libFuzzer. An input that fails is saved in the temporary folder.
    """
    import atheris

    warnings.simplefilter("ignore")
    seeds = [_bytes(seed) for seed in seeds]
    for seed in seeds:
        target(seed)
    _instrument(atheris)
    with tempfile.TemporaryDirectory() as folder:
        corpus, dictionary = Path(folder, "corpus"), Path(folder, "words")
        corpus.mkdir()
        for number, seed in enumerate(seeds):
            (corpus / str(number)).write_bytes(seed)
        dictionary.write_text("".join(f'"{_escaped(word)}"\n' for word in words))
        options = [*DEFAULTS, f"-artifact_prefix={tempfile.gettempdir()}{os.sep}"]
        options += [f"-dict={dictionary}"] if words else []
        replaying = any(os.path.isfile(argument) for argument in sys.argv[1:])
        atheris.Setup([sys.argv[0], *options, *sys.argv[1:], *([] if replaying else [str(corpus)])], target)
        atheris.Fuzz()


def text_of(data):
    """Any bytes as text, with lone surrogates for those that are not UTF-8."""
    return data.decode("utf-8", "surrogateescape")


def _bytes(item):
    return item.encode("utf-8", "surrogateescape") if isinstance(item, str) else item


def _escaped(word):
    return "".join(f"\\x{byte:02x}" for byte in _bytes(word))


def _instrument(atheris):
    import gc
    import types

    import rxlisp

    home = os.path.dirname(rxlisp.__file__)
    for item in gc.get_objects():
        if type(item) is types.FunctionType and item.__code__.co_filename.startswith(home):
            atheris.instrument_func(item)
