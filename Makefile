PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: tables test lint docs bench package floors clean helium yamada fits

tables: $(VENV)/installed
	$(BIN)/steamtables build --out outputs

test: $(VENV)/installed-dev
	$(BIN)/pytest -n auto

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/installed
	PYTHONUTF8=1 $(BIN)/python docs/properties.py >docs/properties.md
	PYTHONUTF8=1 $(BIN)/python docs/api.py >docs/api.md

bench: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks $(ONLY)

fits: $(VENV)/installed-dev
	$(BIN)/python -m scripts $(ONLY)

helium: $(VENV)/installed
	$(BIN)/python -m scripts.helium_virial

yamada: $(VENV)/installed
	$(BIN)/python -m scripts.yamada_heat_capacity

package: $(VENV)/installed
	bash .ci/check-package $(BIN)/python

floors: | $(BIN)/python
	bash .ci/check-floors $(BIN)/python

clean:
	rm -rf $(VENV) build dist .*_cache .hypothesis

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("steamtables needs Python 3.11 or later: make PYTHON=..." if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/installed
