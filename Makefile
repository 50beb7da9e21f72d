# Each target makes its own environment from the pinned versions.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXTRAS := turbines,rotors,figures,fields

.PHONY: run test table accuracy pictures benchmarks pins

run: $(VENV)/.run
	$(BIN)/umm-dashboard $(ARGS)

test: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m pytest $(ARGS)

table: $(VENV)/.run
	$(BIN)/python -m umm._momentum.pressure.euler

accuracy: $(VENV)/.run
	$(BIN)/python -m umm._analysis.accuracy_table $(ARGS)

pictures: $(VENV)/.test
	$(BIN)/python -m docs.pictures

benchmarks: $(VENV)/.test
	missed=0; for name in solver readers farms fields browser load; do \
		$(BIN)/python -m benchmarks.$$name || missed=1; done; exit $$missed

# Needs uv.
pins:
	uv pip compile --universal --python-version 3.11 --no-header --no-annotate \
		--extra $(EXTRAS),test pyproject.toml -o requirements.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet -c requirements.txt -e ".[$(EXTRAS)]"
	touch $@

$(VENV)/.test: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet -c requirements.txt -e ".[$(EXTRAS),test]"
	touch $@ $(VENV)/.run
