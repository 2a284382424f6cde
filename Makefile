# `make` sets up .venv and builds everything. See docs/install.md.
PYTHON ?=
COMPILE =
PINNED = yes
CORES ?= 8
TEST_WORKERS ?= 2
ARGS ?=
export PYTHON COMPILE PINNED

# Paths stay relative, since make would split a folder's name at its spaces.
ACTIVATE = . .venv/bin/activate
RESOLVE = .venv/bin/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--no-annotate --custom-compile-command 'make pins'

.PHONY: all test test-fast lint graphs reference setup setup-cluster pins

all: setup
	$(ACTIVATE) && snakemake --cores $(CORES) $(ARGS)

test: setup
	$(ACTIVATE) && pytest --numprocesses $(TEST_WORKERS) --dist worksteal $(ARGS)

# The tests that need no workflow and no long simulation.
test-fast: setup
	$(ACTIVATE) && pytest --numprocesses $(TEST_WORKERS) --dist worksteal -m "not slow" $(ARGS)

lint: setup
	$(ACTIVATE) && ruff check . && ruff format --check . && mypy && lint-imports --no-logo

graphs: setup
	$(ACTIVATE) && python -m docs.draw_rule_graphs

reference: setup
	$(ACTIVATE) && python -m docs.write_reference

setup:
	@sh tools/setup.sh

setup-cluster: setup
	@sh tools/setup.sh cluster

# Pins that still fit pyproject.toml are kept. ARGS=--upgrade moves them all to the newest versions.
pins: setup
	$(RESOLVE) --extra dev --output-file requirements.txt $(ARGS)
	$(RESOLVE) --extra cluster --constraint requirements.txt \
		--output-file requirements-cluster.txt $(ARGS)
