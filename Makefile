PYTHON ?= python3
ifeq ($(OS),Windows_NT)
PYTHON = python
BIN := .venv/Scripts
else
BIN := .venv/bin
endif
PY := $(BIN)/python

.PHONY: data figures test lab bench notebooks catalogue reference lint test-peers test-browser test-cluster test-install test-released

figures: .venv/.base
	$(PY) -m wallkit run

# The only target that reaches the internet for data. FROM is a folder or an address that holds the same files.
data: .venv/.base
	$(PY) -m wallkit fetch $(if $(FROM),--from "$(FROM)")

# The committed notebooks show a run with no downloads, whatever this machine has fetched.
test notebooks: export WALLKIT_DATA = $(CURDIR)/tests/no-downloads

test: .venv/.test
	$(PY) -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile --no-loadscope-reorder \
		--nbval --nbval-current-env tests notebooks \
		--ignore=tests/peers --ignore=tests/browser --ignore=tests/cluster --ignore=tests/install

lab: .venv/.base
	$(PY) -m jupyterlab --ServerApp.root_dir=. notebooks/00_start_here.ipynb

bench: .venv/.peers
	$(PY) -m tests.benchmarks.run output

# Refresh the outputs that nbval compares with.
notebooks: .venv/.base
	$(PY) -m nbconvert --execute --inplace --coalesce-streams --ExecutePreprocessor.record_timing=False notebooks/*.ipynb

# Add the code's new messages to the Spanish catalogue, and drop those that are gone.
catalogue: .venv/.test
	$(PY) -m tests.catalogue

# Write the API reference from the docstrings, and draw the manual's figures.
reference: .venv/.test
	$(PY) -m tests.reference
	$(PY) -m tests.drawing
	$(PY) -m tests.etabs_figure

lint: .venv/.lint
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

test-peers: .venv/.test .venv/.peers
	$(PY) -m pytest tests/peers

test-browser: .venv/.test .venv/.browser
	$(PY) -m pytest tests/browser

test-cluster: .venv/.test .venv/.cluster
	$(PY) -m pytest tests/cluster

test-install: .venv/.test
	$(PY) -m pytest tests/install

# What earlier releases offered is recorded outside the project, so this is skipped where that folder is absent.
RELEASED := ../shared/released
test-released: .venv/.test
	$(if $(wildcard $(RELEASED)/surface.py),$(PY) $(RELEASED)/surface.py check,@echo "Skipped: $(RELEASED) is absent.")

.venv/.base: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PY) -m pip install -e .
	touch $@

# A stamp for each extra of pyproject.toml.
.venv/.%: .venv/.base
	$(PY) -m pip install --quiet -e ".[$*]"
	touch $@
