"""`python -m fuzz [libFuzzer flags]`: fuzz the readers and the checker with atheris."""

import sys
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

import atheris

from .mutation import mutate

with atheris.instrument_imports(include=["ep_verify", "fuzz"]):
    # A reader loads on first use, which would be too late to instrument it.
    for reader in walk_packages(import_module("ep_verify.formats").__path__, "ep_verify.formats."):
        if "matlab" not in reader.name:
            import_module(reader.name)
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
