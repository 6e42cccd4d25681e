PYTHON ?= python3
BIN := .venv/bin

.PHONY: fuzz demo test lint certificates check-certificates reproduce bench formal mutate

demo: .venv/.with-base
	mkdir -p build
	$(BIN)/epverify solve problems/three-by-three.json -o build/three-by-three.cert.json
	$(BIN)/epverify check build/three-by-three.cert.json

test: .venv/.with-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -q -n auto

lint: .venv/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check-certificates: .venv/.with-base
	$(BIN)/epverify check certificates

certificates: .venv/.with-base
	$(BIN)/python scripts/publish_certificates.py

reproduce: .venv/.with-base
	$(BIN)/python -m benchmarks.reproduce $(ARGS)

bench: .venv/.with-bench
	$(BIN)/python -m benchmarks $(ARGS)

fuzz: .venv/.with-fuzz
	$(BIN)/python -m fuzz $(ARGS)

mutate: .venv/.with-mutate
	$(BIN)/python scripts/mutate.py $(ARGS)

formal: .venv/.with-test
	$(MAKE) -C formal PYTHON=$(abspath $(BIN))/python

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.with-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q ep_verify
	touch $@

.venv/.with-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	$(BIN)/python -m compileall -q ep_verify
	touch $@
