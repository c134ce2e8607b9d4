"""Seeded samples of the long comparisons with `re`."""

import random

from tests.re import differences, pygments_regexes
from tests.re.differences import unexplained


def test_random_regexes_give_the_results_and_errors_of_re(backend):
    verdicts = differences.survey(cases=1500, seed=backend)
    assert unexplained(verdicts) == []
    assert verdicts["valid"] > 900
    assert verdicts["invalid"] > 350


def test_the_regexes_of_pygments_give_the_results_of_re_by_every_route(backend):
    seeded = random.Random(backend)
    regexes = pygments_regexes.all_regexes(seeded.sample(pygments_regexes.lexer_classes(), 40))
    verdicts = pygments_regexes.survey(seeded.sample(regexes, 250))
    assert unexplained(verdicts) == []
    assert verdicts["matched"] > 230
