PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test check bench mutants messages lock

run: .venv/.runs
	@$(BIN)/python manage.py setup
	@exec $(BIN)/python manage.py serve

# Without bytecode files, every worker would compile the project and Hypothesis anew.
test: .venv/.develops
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 \
		--dist loadgroup $(ARGS)

check: .venv/.develops
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint templates --check --lint
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python manage.py makemigrations --check --dry-run

bench: .venv/.runs
	$(BIN)/python -m pip install --quiet -r benchmarks/requirements.txt
	$(BIN)/python -m benchmarks $(ARGS)

mutants: .venv/.develops
	$(BIN)/python -m pip install --quiet -r tests/mutation/requirements.txt
	$(BIN)/python -m tests.mutation $(ARGS)

# The only target that needs GNU gettext: the compiled catalogue is committed.
messages: .venv/.runs
	$(BIN)/python manage.py makemessages --locale cs --no-location --no-wrap --no-obsolete \
		--ignore var --ignore tests --ignore benchmarks
	sed -i.bak '/^"POT-Creation-Date/d' locale/cs/LC_MESSAGES/django.po
	rm locale/cs/LC_MESSAGES/django.po.bak
	msgfmt --check-format -o locale/cs/LC_MESSAGES/django.mo locale/cs/LC_MESSAGES/django.po
	msgfmt --check-format -o locale/cs/LC_MESSAGES/djangojs.mo locale/cs/LC_MESSAGES/djangojs.po

# Keeps the locked versions where it can. ARGS=--upgrade takes the newest indirect ones.
LOCK := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --only-binary :all: \
	--custom-compile-command 'make lock'
lock: .venv/.develops
	$(LOCK) requirements.in --output-file requirements.txt $(ARGS)
	$(LOCK) requirements-dev.in --output-file requirements-dev.txt $(ARGS)
	bash .ci/check-wheels

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gascompare needs Python 3.11 or later. Try: make run PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.runs: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt
	@touch $@

.venv/.develops: requirements-dev.txt .venv/.runs
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	@touch $@
