"""Seeded samples of the long comparisons with `re`."""

import random

import pytest

from tests.re import differences, pygments_regexes
from tests.re.differences import unexplained


@pytest.mark.parametrize("cases", [300, pytest.param(1500, marks=pytest.mark.long)])
def test_random_regexes_give_the_results_and_errors_of_re(backend, cases):
    verdicts = differences.survey(cases=cases, seed=backend)
    assert unexplained(verdicts) == []
    assert verdicts["valid"] > 0.55 * cases
    assert verdicts["invalid"] > 0.2 * cases


@pytest.mark.long
def test_the_regexes_of_pygments_give_the_results_of_re_by_every_route(backend):
    seeded = random.Random(backend)
    regexes = pygments_regexes.all_regexes(seeded.sample(pygments_regexes.lexer_classes(), 40))
    verdicts = pygments_regexes.survey(seeded.sample(regexes, 250))
    assert unexplained(verdicts) == []
    assert verdicts["matched"] > 230
