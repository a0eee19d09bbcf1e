# Every target sets up what it needs in .venv. Choose the Python with: make PYTHON=python3.12
PYTHON ?= $(firstword $(foreach name,python3 python3.13 python3.12 python3.11,$(shell \
	$(name) -c 'import sys; sys.version_info >= (3, 11) and print("$(name)")' 2>/dev/null)))
VENV ?= .venv
# Worker processes start several times faster from cached bytecode.
unexport PYTHONDONTWRITEBYTECODE
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet -c constraints.txt

.PHONY: help install demo test test-slow lint docs format benchmark wheel wheels constraints

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-12s %s\n", $$1, $$2}' Makefile

install: $(VENV)/.installed ## Install the eigensheet command in .venv/bin

demo: $(VENV)/.installed ## Build and grade homework for a sample class
	@$(BIN)/eigensheet demo
	@echo "The command is $(BIN)/eigensheet. To put it on your PATH: . $(BIN)/activate"

test: $(VENV)/.installed-dev ## Run the tests on every core
	$(BIN)/python -m pytest -q -n auto -m "not slow"

test-slow: $(VENV)/.installed-dev ## Run the long tests that make test leaves out
	$(BIN)/python -m pytest -q -n auto -m slow

lint: $(VENV)/.installed-dev ## Check the format, the lint rules and the types
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	PYTHON=$(abspath $(BIN))/python .ci/typecheck

docs: $(VENV)/.installed ## Write the list of families from the code
	$(BIN)/python docs/list_families.py

format: $(VENV)/.installed-dev ## Format the source
	$(BIN)/ruff format .

benchmark: $(VENV)/.installed ## Time the grader and the draws; docs/speed.md has the longer runs
	$(BIN)/python benchmarks/compare.py
	$(BIN)/python benchmarks/limits.py
	$(BIN)/python benchmarks/draws.py

wheel: $(VENV)/.installed-dev ## Build the source archive and the wheel in dist
	$(BIN)/python -m build

wheels: $(BIN)/uv ## Check that no supported platform has to compile a dependency
	UV=$(abspath $(BIN))/uv .ci/wheels

constraints: $(BIN)/uv ## Pin what pyproject.toml asks for; UPGRADE=--upgrade also moves the pins
	$(BIN)/uv pip compile pyproject.toml --extra dev --output-file constraints.txt $(UPGRADE) \
	  --universal --python-version 3.11 --fork-strategy fewest --no-emit-package setuptools \
	  --quiet --no-annotate --custom-compile-command "make constraints"

$(BIN)/uv: | $(BIN)/python
	@$(INSTALL) uv

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "Eigensheet needs Python 3.11 or later."; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Eigensheet in $(VENV)"
	@$(INSTALL) -e .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Eigensheet and its test tools in $(VENV)"
	@$(INSTALL) -e '.[dev]'
	@touch $@ $(VENV)/.installed
