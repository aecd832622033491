PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-slow bench image-check lock messages docs tools

run: .venv/installed
	$(BIN)/chagas serve

test: tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -n 2 -m "not slow"

test-slow: tools
	$(BIN)/pytest -n 2 -m slow

bench: tools
	$(BIN)/python -m benchmarks $(ONLY)

image-check: .venv/installed-dev
	$(BIN)/python -m scripts.image_check

# After a change to pyproject.toml.
lock: .venv/installed-dev
	$(BIN)/pip install -q -e ".[dev]"
	$(BIN)/python -m scripts.lock

# After a change to any text on the page.
messages: .venv/installed
	$(BIN)/python -m scripts.messages

# After a change to a model or to the look of the page.
docs: tools
	$(BIN)/python -m scripts.model_pages
	$(BIN)/python -m scripts.screenshots

tools: .venv/installed-dev
	sh scripts/system-tools.sh

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Chagas needs Python 3.11 or later. Try: make run PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@echo "Installing into .venv, which takes a minute or two the first time."
	$(BIN)/pip install -q -r requirements.txt
	$(BIN)/pip install -q --no-deps -e .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(BIN)/pip install -q -r requirements-dev.txt
	touch $@
