"""examples/json.rx, against Python's `json`."""

import json
import random
import runpy
from pathlib import Path

import pytest

import rxlisp

EXAMPLE = Path(__file__).parents[2] / "examples" / "json_values.py"


@pytest.fixture
def loads(backend):
    return runpy.run_path(str(EXAMPLE))["loads"]


def random_text(rng):
    return "".join(rng.choices('ab "\\/\n\t\0é€😀\ud800', k=rng.randrange(4)))


def random_value(rng, depth):
    kind = rng.randrange(7 if depth else 4)
    if kind < 4:
        number = rng.uniform(-1, 1) * 10 ** rng.randint(-30, 30)
        return [rng.choice([None, True, False]), int(number), number, random_text(rng)][kind]
    values = [random_value(rng, depth - 1) for _ in range(rng.randrange(4))]
    return values if kind == 4 else {random_text(rng): value for value in values}


def random_document(rng):
    layout = rng.choice([{}, {"indent": "\t"}, {"separators": (",", ":")}, {"separators": (" , ", " : ")}])
    return json.dumps(random_value(rng, 3), ensure_ascii=rng.random() < 0.5, **layout)


def outcome(loads, text, error):
    try:
        return repr(loads(text))
    except error:
        return None


def test_the_records_rebuild_what_json_loads_gives(loads):
    for seed in range(150):
        text = random_document(random.Random(seed))
        assert repr(loads(text)) == repr(json.loads(text)), text


def test_a_damaged_document_is_refused_just_when_json_refuses_it(loads):
    refused = 0
    for seed in range(100):
        rng = random.Random(seed)
        text = random_document(rng)
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(["", *'{}[],:"\\0.e- ']) + text[at + 1 :]
        expected = outcome(json.loads, text, ValueError)
        assert outcome(loads, text, rxlisp.Mismatch) == expected, text
        refused += expected is None
    assert refused > 30
