PYTHON ?= $(firstword $(wildcard $(abspath ../.venv/bin/python)) python3)
TRIAL := PYTHONPATH=$(abspath ..):$(CURDIR) OPENBLAS_NUM_THREADS=1 $(PYTHON)
# Ways to leave a proof out, or to run code other than what was proved.
FORBIDDEN := sorry|sorryAx|admit|axiom|native|native_decide|bv_decide|implemented_by|extern|csimp
FORBIDDEN := $(FORBIDDEN)|unsafe|partial|opaque|set_option

.PHONY: all build audit compare mutants speed

all: audit compare

# Theorem.lean fails to build if the theorem needs more than Lean's three standard axioms.
build:
	@command -v lake >/dev/null || { \
	  echo "lake is not on the PATH. It comes with Lean $$(sed 's/.*:v//' lean-toolchain):"; \
	  echo "  micromamba create -n lean -c conda-forge lean4=$$(sed 's/.*:v//' lean-toolchain)"; \
	  echo "  micromamba activate lean"; \
	  echo "or install elan, which reads formal/lean-toolchain."; exit 1; } >&2
	lake build

audit: build
	@grep -rnwE '$(FORBIDDEN)' Main.lean EpCheck; test $$? -eq 1 \
	  || { echo "The sources must have none of: $(FORBIDDEN)" >&2; exit 1; }

compare: build
	$(TRIAL) -m pytest -q -p no:cacheprovider trials
	$(TRIAL) -m trials.compare $(ARGS)

mutants: build
	$(TRIAL) -m trials.mutants $(ARGS)

speed: build
	$(TRIAL) -m trials.speed
