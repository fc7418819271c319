PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint generated benchmark installs lowest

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

installs: | $(BIN)/python
	$(BIN)/python -m tests.packaging.installs $(or $(ONLY),wheel git)

# Use the oldest Python that cdmer supports: old releases have no wheels for a newer one.
lowest: | $(BIN)/python
	$(BIN)/python -m tests.packaging.installs lowest

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e .
	@touch $@

.venv/.test .venv/.lint: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e ".[$*]"
	@touch $@
