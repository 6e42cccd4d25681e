"""`python -m fuzz [libFuzzer flags]`: fuzz the readers and the checker with atheris."""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ep_verify", "fuzz"]):
    import ep_verify.formats.mps
    import ep_verify.formats.qp_json
    import ep_verify.formats.numpy_files  # noqa: F401

    from .targets import run, seeds

corpus = Path("build/fuzz/corpus")
corpus.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(seeds()):
    (corpus / f"seed-{number}").write_bytes(seed)
defaults = ["-max_total_time=600", "-timeout=5", "-rss_limit_mb=1024", "-max_len=4096"]
flags = [*defaults, "-artifact_prefix=build/fuzz/", *sys.argv[1:]]
atheris.Setup([sys.argv[0], *flags, str(corpus)], run)
atheris.Fuzz()
