"""`python -m fuzz [libFuzzer flags]`: fuzz the readers and the checker with atheris."""

import sys
from importlib import import_module
from pathlib import Path

import atheris

from .mutation import mutate

# These load on first use, which would be too late to instrument them.
LAZY_READERS = ("program.mps", "program.qp_json", "matrix.numpy_files")

with atheris.instrument_imports(include=["ep_verify", "fuzz"]):
    for reader in LAZY_READERS:
        import_module(f"ep_verify.formats.{reader}")
    from .targets import run, seeds


def test_one(data: bytes) -> None:
    run(data)  # libFuzzer gives a returned value a meaning of its own


corpus = Path("build/fuzz/corpus")
corpus.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(seeds()):
    (corpus / f"seed-{number}").write_bytes(seed)
defaults = ["-max_total_time=600", "-timeout=5", "-rss_limit_mb=1024", "-max_len=4096"]
flags = [*defaults, "-artifact_prefix=build/fuzz/", *sys.argv[1:]]
atheris.Setup([sys.argv[0], *flags, str(corpus)], test_one, custom_mutator=mutate)
atheris.Fuzz()
