PYTHON ?= python3.11
DATA ?= data
PORT ?= 8000
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --constraint requirements.lock

# The extras are compiled on first use, which is far quicker than at installation, if it is kept.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint lock messages

demo: .venv/has-kstride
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

.venv/has-kstride: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	touch $@

# An extra of pyproject.toml, such as .venv/has-dev or .venv/has-lstm.
.venv/has-%: .venv/has-kstride
	$(INSTALL) --no-compile --editable ".[$*]"
	touch $@
