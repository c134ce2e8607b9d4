PYTHON ?= python3
VENV ?= .venv
REBAR ?= ../shared/rebar
FUZZ_SECONDS ?= 600

BIN := $(VENV)/bin
C_SOURCES := $(wildcard rxlisp/engine/native/*.[ch] rxlisp/engine/native/*/*.[ch])
# "compat" puts a plain path in the environment; the default import hook would double the start-up time.
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --config-settings editable_mode=compat

FREE_THREADED := $(shell $(firstword $(wildcard $(BIN)/python) $(PYTHON)) -c \
	"import sysconfig; print(sysconfig.get_config_var('Py_GIL_DISABLED') or '')")
HAS_TEST := $(VENV)/has-test$(if $(FREE_THREADED),-free-threaded)
EVERYDAY := not long and not install

.PHONY: demo test test-long lint sanitize sanitize-threads pythons bench fuzz

demo: $(VENV)/has-rxlisp
	$(BIN)/rxlisp grep --records examples/server-log.rx examples/server.log

test: $(HAS_TEST)
	$(BIN)/python -m pytest -n auto -m "$(EVERYDAY)" $(TESTS)

# Some of these run mypy.
test-long: $(HAS_TEST) $(VENV)/has-lint
	$(BIN)/python -m pytest -n auto -m "long or install" $(TESTS)

lint: $(HAS_TEST) $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

sanitize: $(HAS_TEST)
	scripts/sanitized $(BIN)/python -m pytest -n auto -m "$(EVERYDAY) and not unsanitized" tests/engine tests/api tests/grep

sanitize-threads: $(HAS_TEST)
	SANITIZERS=thread scripts/sanitized $(BIN)/python -m pytest -s tests/api/test_threads.py tests/engine/test_threads.py tests/api/test_pattern_set.py -k thread

pythons:
	scripts/other-pythons

bench: $(VENV)/has-bench
	$(BIN)/python -m benchmarks $(REBAR) $(BENCH)

fuzz: $(HAS_TEST) $(VENV)/has-fuzz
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
