PYTHON ?= python3
VENV ?= .venv
REBAR ?= ../shared/rebar
FUZZ_SECONDS ?= 600

BIN := $(VENV)/bin
C_SOURCES := $(wildcard rxlisp/engine/native/*.[ch] rxlisp/engine/native/*/*.[ch])
# "compat" puts a plain path in the environment; the default import hook would double the start-up time.
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --config-settings editable_mode=compat

.PHONY: demo test lint sanitize pythons bench fuzz

demo: $(VENV)/has-rxlisp
	$(BIN)/rxlisp grep --json examples/server-log.rx examples/server.log

test: $(VENV)/has-test
	$(BIN)/python -m pytest -n auto $(TESTS)

lint: $(VENV)/has-test $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

sanitize: $(VENV)/has-test
	scripts/sanitized $(BIN)/python -m pytest -n auto -m "not unsanitized" tests/engine tests/api/test_pattern.py

pythons:
	scripts/other-pythons

bench: $(VENV)/has-bench
	$(BIN)/python -m benchmarks $(REBAR) $(BENCH)

fuzz: $(VENV)/has-test $(VENV)/has-fuzz
	scripts/fuzz $(BIN)/python $(FUZZ_SECONDS)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-rxlisp: pyproject.toml setup.py $(C_SOURCES) | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

# The extra of that name in pyproject.toml.
$(VENV)/has-%: pyproject.toml setup.py $(C_SOURCES) | $(BIN)/python
	$(INSTALL) --editable ".[$*]"
	touch $@ $(VENV)/has-rxlisp
