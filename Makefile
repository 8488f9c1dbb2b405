# The first of these that runs, is a version for which the lock resolves, and can make a venv.
PYTHONS := python3.11 python3.12 python3.13 python3.14 python3 python
IS_SUITABLE := import sys, ensurepip, venv; sys.exit(not (3, 11) <= sys.version_info < (3, 15))
PYTHON ?= $(shell for name in $(PYTHONS); do \
	$$name -c '$(IS_SUITABLE)' 2>/dev/null && echo $$name && break; done)
NO_PYTHON := Kstride needs Python 3.11 to 3.14 with its venv module (python3-venv on Debian and \
	Ubuntu). Install one, or name it: make PYTHON=/path/to/python

DATA ?= data
PORT ?= 8000
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --constraint requirements.lock

# The extras are compiled on first use, which is far quicker than at installation, if it is kept.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint lock messages

demo: .venv/is-compiled
	exec $(BIN)/kstride demo --data "$(DATA)" --port $(PORT)

test: .venv/has-dev
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(PYTEST_ARGS)

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lock: .venv/has-dev
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

# make messages LOCALE=nb: collect the interface's words for a translator, and compile what is done.
messages: export DJANGO_SETTINGS_MODULE = tests.settings
messages: .venv/has-kstride
	$(BIN)/python manage.py makemessages $(if $(LOCALE),--locale $(LOCALE),--all) \
		--ignore tests --ignore "$(DATA)" --add-location file --no-obsolete
	cd clinic && ../$(BIN)/django-admin compilemessages --pythonpath ..

$(BIN)/pip:
	$(or $(PYTHON),$(error $(NO_PYTHON))) -m venv .venv

.venv/has-kstride: pyproject.toml requirements.lock | $(BIN)/pip
	@echo "Installing Kstride and its libraries in .venv, which takes a few minutes."
	$(INSTALL) --editable .
	touch $@

.venv/is-compiled: .venv/has-kstride
	@echo "Compiling the signal code, so that no analysis has to wait for that."
	$(BIN)/python -m analytics.warm_up
	touch $@

# An extra of pyproject.toml, such as .venv/has-dev or .venv/has-lstm.
.venv/has-%: .venv/has-kstride
	$(INSTALL) --no-compile --editable ".[$*]"
	touch $@
