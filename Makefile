PYTHON ?= python3
BIN := .venv/bin
# ESLint and TypeScript run on the Node that pip installs.
WITH_NODE := PATH="$(CURDIR)/$(BIN):$$PATH"
PYTEST := $(BIN)/pytest -n 2 --dist worksteal
# The tests that compare numbers from code that Numba compiles.
NUMERICAL := tests/test_reference.py tests/live/test_solver.py tests/simulation tests/experiments tests/fitting tests/papers \
	--ignore tests/simulation/test_handing_over.py
LOCK := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-annotate \
	--custom-compile-command "make lock"

# pip leaves the bytecode to each module's first import. Unless it is kept, every process starts three times slower.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run check test test-browsers test-slow test-generic lint bench image-check lock messages surface docs pictures tools system-tools compiled

run: .venv/installed
	$(BIN)/chagas serve

check: lint
	$(PYTEST) -m "not (slow or other_browsers or served)"

test:
	$(MAKE) --no-print-directory --jobs 2 tools compiled lint
	$(PYTEST) -m "not (slow or other_browsers)"

test-browsers: .venv/installed-browsers
	$(WITH_NODE) sh scripts/other-browsers.sh
	$(BIN)/pytest -m other_browsers tests/other_browsers

test-slow: tools node_modules/.package-lock.json
	$(PYTEST) -m slow
	$(MAKE) --no-print-directory test-generic

# Numba then compiles for the plainest processor of this kind, which rounds otherwise. Our cache keeps the two apart.
test-generic: .venv/installed-dev
	NUMBA_CPU_NAME=generic $(PYTEST) -m "not (slow or served)" $(NUMERICAL)

lint: .venv/installed-dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(WITH_NODE) npm run --silent lint

bench: tools
	$(BIN)/python -m benchmarks $(ONLY) $(if $(AGAINST),--against "$(AGAINST)")

image-check: .venv/installed-dev
	$(BIN)/python -m scripts.image_check

# After a change to pyproject.toml. A pin that still fits is kept, unless UPGRADE=--upgrade is given.
lock: .venv/installed-dev
	$(LOCK) $(UPGRADE) --output-file requirements.txt
	$(LOCK) $(UPGRADE) --extra dev --constraints requirements.txt --output-file requirements-dev.txt
	$(LOCK) $(UPGRADE) --extra browsers --constraints requirements-dev.txt --output-file requirements-browsers.txt

# After a change to any text on the page.
messages: .venv/installed
	$(BIN)/python -m scripts.messages

# After the public surface has grown.
surface: .venv/installed
	$(BIN)/python -m scripts.surface

# After a change to a model.
docs: .venv/installed
	$(BIN)/python -m scripts.model_pages

# After a change to the look of the page.
pictures: tools
	$(BIN)/python -m scripts.screenshots

# Where the system has no Chromium and cannot be given one, Playwright downloads its own.
tools: system-tools .venv/installed-dev
	$(BIN)/python -c "from scripts.harness import chromium_path; exit(not chromium_path())" \
		|| $(BIN)/playwright install chromium

# Left to the tests, every worker would wait for each model in turn.
compiled: .venv/installed
	$(BIN)/python -c "from chagas.simulation.engines import compile_all; compile_all()"

system-tools:
	sh scripts/system-tools.sh

# Most modules of these packages are never imported, so compiling them all to bytecode would double the wait.
.venv/installed: requirements.txt pyproject.toml
	@if test -x $(BIN)/pip; then $(BIN)/python scripts/platforms.py; else $(PYTHON) scripts/platforms.py; fi
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@echo "Installing into .venv, which takes a minute or two the first time."
	$(BIN)/pip install -q --no-compile -r requirements.txt
	$(BIN)/pip install -q --no-deps -e .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(BIN)/pip install -q --no-compile -r requirements-dev.txt
	touch $@

.venv/installed-browsers: .venv/installed-dev requirements-browsers.txt
	$(BIN)/pip install -q --no-compile -r requirements-browsers.txt
	touch $@

node_modules/.package-lock.json: package-lock.json | .venv/installed-dev
	$(WITH_NODE) npm ci --silent --ignore-scripts --no-audit --no-fund
