PYTHON ?= python3.11
DATA ?= data
PORT ?= 8000
BIN := .venv/bin

.PHONY: demo test lint lock

demo: .venv/installed
	exec $(BIN)/kstride demo --data "$(DATA)" --port $(PORT)

test: .venv/installed
	$(BIN)/pytest --numprocesses 2 $(PYTEST_ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lock: .venv/installed
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

.venv/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@
