# `make` sets up .venv and builds everything. See docs/install.md.
PYTHON ?= python3
CORES ?= 8
TEST_WORKERS ?= 2
ARGS ?=

# Paths stay relative, since make would split a folder's name at its spaces.
ACTIVATE = . .venv/bin/activate
# What the set-up depends on. Contents count, not dates, so `git checkout` reinstalls nothing.
WANTED = { cat requirements.txt; grep '^version' pyproject.toml; }
COMPILE = .venv/bin/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--no-annotate --custom-compile-command 'make pins'

.PHONY: all test lint graphs setup setup-cluster pins

all: setup
	$(ACTIVATE) && snakemake --cores $(CORES) $(ARGS)

test: setup
	$(ACTIVATE) && pytest --numprocesses $(TEST_WORKERS) --dist loadfile $(ARGS)

lint: setup
	$(ACTIVATE) && ruff check . && ruff format --check . && mypy && lint-imports --no-logo

graphs: setup
	$(ACTIVATE) && python -m docs.draw_rule_graphs

# An environment stops working when its folder moves or its Python goes, so it is then made anew.
setup:
	@if ! { pwd -P | cmp -s - .venv/folder && test -x .venv/bin/python; }; then \
		$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
			echo "macrofin needs Python 3.11 or later. '$(PYTHON) --version' gives:"; \
			$(PYTHON) --version; \
			echo "Name another one, as in: make PYTHON=python3.12"; \
			exit 2; \
		} >&2; \
		echo "Creating .venv"; \
		$(PYTHON) -m venv --clear .venv && pwd -P > .venv/folder; \
	fi
	@if ! $(WANTED) | cmp -s - .venv/installed; then \
		echo "Installing the versions in requirements.txt. This takes a minute or two."; \
		rm -f .venv/installed; \
		.venv/bin/python -m pip install --quiet --disable-pip-version-check \
			--requirement requirements.txt --editable . && $(WANTED) > .venv/installed; \
	fi

setup-cluster: setup
	.venv/bin/python -m pip install --quiet --disable-pip-version-check \
		--requirement requirements-cluster.txt

# Pins that still fit pyproject.toml are kept. ARGS=--upgrade moves them all to the newest versions.
pins: setup
	.venv/bin/python -m pip install --quiet --disable-pip-version-check uv
	$(COMPILE) --extra dev --output-file requirements.txt $(ARGS)
	$(COMPILE) --extra cluster --constraint requirements.txt \
		--output-file requirements-cluster.txt $(ARGS)
