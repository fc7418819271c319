PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint generated benchmark

demo: .venv/.product
	cd sample_projects/rice_mill_boiler && ../../$(BIN)/cdmer compute

test: .venv/.test
	$(BIN)/python -m pytest -q -n auto

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

generated: .venv/.test
	$(BIN)/python -m tests.generated

benchmark: .venv/.test
	$(BIN)/python -m tests.benchmarks.run $(ONLY)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e .
	@touch $@

.venv/.test .venv/.lint: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e ".[$*]"
	@touch $@
