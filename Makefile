PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
PYTEST := OMP_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses logical

.PHONY: book serve test test-all quick lint baselines bench install

book: $(READY)  ## the site, in _build/html
	$(BIN)/piperel build

serve: $(READY)  ## the book, with a form to rerun each chapter, in your browser
	$(BIN)/piperel serve

test: $(READY)  ## unit tests, doctests, every chapter against its baseline, and one pass through the command and the browser
	$(BIN)/python -m compileall -q lib  # once, for all the kernels, even where Python may not save bytecode itself
	$(PYTEST) --nbval --nbval-current-env -m "smoke or not slow"

test-all: test  ## that, and then the rest: every report and form, the site, and what earlier releases stored
	$(PYTEST) -m "slow and not smoke"

quick: $(READY)  ## the unit tests and doctests alone
	$(PYTEST) -m "not slow"

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

baselines: $(READY)  ## rewrite notebooks/*.ipynb from notebooks/*.py; CHAPTERS=name picks some
	$(BIN)/python -m piperel.site.baselines $(CHAPTERS)

bench: $(READY)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[bench]'
	OMP_NUM_THREADS=1 PYTHONPATH=tests $(BIN)/python -m benchmarks $(ONLY)

install: $(READY)

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 15) else "Python 3.11 to 3.14 is needed; name one, as in: make book PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
