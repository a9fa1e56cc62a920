# Every target sets up .venv first, if it has to.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
COUNT ?= 20000
SEED ?= 0
SHELL := bash
.SHELLFLAGS := -eo pipefail -c

# mypy and import-linter ignore pyproject.toml's package-dir, so they check a copy that is laid out as installed.
AS_INSTALLED = tree=$$(mktemp -d); trap 'rm -rf "$$tree"' EXIT; \
	cp -Rp sutra pyproject.toml "$$tree"; cp -Rp dialects passes frontends "$$tree/sutra"; cd "$$tree"

.PHONY: bench docs peers oracles demo test setup lint format types pytest lit fuzz

demo: setup
	"$(BIN)/sutra" run examples/role_filler_record.su --embedding all-minilm

test: lint types lit pytest

setup: $(VENV)/.installed

$(VENV)/.requirements: requirements-dev.txt
	test -x "$(BIN)/python" || $(PYTHON) -m venv "$(VENV)"
	"$(BIN)/python" -m pip install --quiet "$$(grep '^torch==' $<)"
	"$(BIN)/python" -m pip install --quiet -r $<
	touch $@

$(VENV)/.installed: $(VENV)/.requirements pyproject.toml
	"$(BIN)/python" -m pip install --quiet --no-build-isolation --editable '.[dev]'
	touch $@

lint: setup
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	@$(AS_INSTALLED); "$(BIN)/lint-imports" --no-cache

format: setup
	"$(BIN)/ruff" check --fix-only .
	"$(BIN)/ruff" format .

types: setup
	@$(AS_INSTALLED); "$(BIN)/mypy" --cache-dir "$(CURDIR)/.mypy_cache" -p sutra \
		| sed -E 's,^sutra/(dialects|passes|frontends)/,\1/,'

pytest: setup
	"$(BIN)/pytest" -n 2

lit: setup
	"$(BIN)/lit" -sv lit_tests

# Rewrites the pages of docs/reference that are made from docstrings.
docs: setup
	"$(BIN)/python" -m tests.docs.reference

# Checks the fixtures' recorded values against the real toolchains: those in LANGUAGES, or all that are installed.
oracles: setup
	"$(BIN)/python" -m tests.oracles $(LANGUAGES)
	"$(BIN)/python" -m tests.oracles.generated $(LANGUAGES)

fuzz: setup
	"$(BIN)/python" -m tests.fuzz --count $(COUNT) --seed $(SEED)

# sutra-dev is AGPL and has a package of its own, so it stays out of .venv.
SUTRA_DEV ?= build/sutra-dev
RELEASE ?= build/release

peers: setup
	"$(BIN)/python" -m pip install --quiet --no-build-isolation --editable '.[baselines]'
	"$(BIN)/python" -m pip install --quiet --no-deps --upgrade --target "$(SUTRA_DEV)" sutra-dev==1.1.0
	mkdir -p "$(RELEASE)" && git archive 564e10f | tar -x -C "$(RELEASE)"

# Rewrites the results in docs/. A peer that is missing is skipped. With DEVICE=cuda, it prints those of a GPU.
bench: setup
ifdef DEVICE
	"$(BIN)/python" -m experiments.benchmarks device --device "$(DEVICE)"
else
	"$(BIN)/python" -m compileall -q sutra dialects passes frontends
	"$(BIN)/python" -m experiments.benchmarks --sutra-dev "$(SUTRA_DEV)" --release "$(RELEASE)" \
		-o docs/measurements/results --page docs/measurements/performance.md
endif
