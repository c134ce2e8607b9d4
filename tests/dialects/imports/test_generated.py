"""A sample of the generated cases. `python -m tests.dialects.imports` runs 100,000 of each."""

import pytest

from rxlisp.dialects.reading import foreign
from tests.dialects.imports.comparison import share_refused, survey
from tests.dialects.imports.generators import GENERATORS


@pytest.mark.parametrize("dialect", GENERATORS)
def test_a_few_imports_match_as_the_real_engine_does(dialect, backend):
    outcomes, differences = survey(dialect, range(1400, 1500))
    assert differences == [] and outcomes["same"] > 40


@pytest.mark.long
@pytest.mark.parametrize("dialect", GENERATORS)
def test_imports_match_as_the_real_engine_does(dialect, backend):
    outcomes, differences = survey(dialect, range(700) if backend == "native" else range(700, 1400))
    assert differences == []
    assert outcomes["same"] > 400 and outcomes["invalid"] > 50
    assert share_refused(outcomes) <= 0.02


def test_the_sample_would_notice_a_careless_import(monkeypatch):
    monkeypatch.setattr(foreign, "rules_matter", lambda root, semantics: False)
    assert survey("js", range(200))[1]
