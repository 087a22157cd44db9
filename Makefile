PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: demo test lint migration bench lock translations

demo: $(INSTALLED)
	$(BIN)/luys demo

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses auto --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

translations: $(INSTALLED)
	$(BIN)/python -m locales.translations

migration: $(INSTALLED)
	$(BIN)/python -m migrations "$(NAME)"

bench: $(INSTALLED)
	$(BIN)/python -m tests.benchmarks $(BENCH)

lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

$(INSTALLED): pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@
