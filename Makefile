# Each target makes the virtual environment that it needs.
PYTHON ?= python3

.PHONY: demo test lint formal campaign benchmarks
.PRECIOUS: .venv-%/ready

.venv-%/ready: pyproject.toml
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/python -m pip install --quiet --disable-pip-version-check -e '.$(EXTRAS_$*)'
	touch $@

EXTRAS_test = [test,lint]
EXTRAS_benchmarks = [benchmark]

demo: .venv-demo/ready
	mkdir -p build
	.venv-demo/bin/verified-lcp certify examples/paper_example1.json -o build/example1.cert.json
	.venv-demo/bin/verified-lcp check build/example1.cert.json

test: .venv-test/ready
	.venv-test/bin/python -m pytest -q

lint: .venv-test/ready
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy
	.venv-test/bin/lint-imports

# The `lake` on the path, or else Lean from conda-forge.
LEAN := $(if $(shell command -v lake),,.venv-lean/bin/lake)

.venv-lean/bin/lake:
	micromamba create --yes --quiet --prefix "$(CURDIR)/.venv-lean" --channel conda-forge 'lean4=4.33'

formal: .venv-test/ready $(LEAN)
	PATH="$$PATH:$(CURDIR)/.venv-lean/bin" .venv-test/bin/python -m pytest -q tests/formal/with_lean.py

campaign: .venv-test/ready
	.venv-test/bin/python -m tests.campaign
	.venv-test/bin/python -m tests.mutation

benchmarks: .venv-benchmarks/ready
	.venv-benchmarks/bin/python -m benchmarks
