"""The time that `classify` takes, and its bracket: python -m benchmarks.classes"""

import json
from collections.abc import Iterator
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np
from scipy.sparse import diags_array

from ep_verify import classify
from ep_verify.study.generators import csizmadia

PUBLIC = Path(__file__).resolve().parents[2] / "shared" / "data" / "matrices" / "classes.jsonl"


def rescaled_monotone(n: int) -> Any:
    random = np.random.default_rng(n)
    B, K = random.integers(-3, 4, (n, n)), random.integers(-9, 10, (n, n))
    return random.integers(1, 10, (n, 1)) * (B @ B.T + K - K.T) * random.integers(1, 10, n)


def banded_h_matrix(n: int) -> Any:
    random, offsets = np.random.default_rng(n), (-2, -1, 1, 2)
    bands = [random.integers(-9, 10, n - abs(k)) for k in offsets]
    A = diags_array(bands, offsets=offsets, dtype=int)
    left, right = (diags_array(random.integers(1, 10, n), dtype=int) for _ in range(2))
    return left @ (A + diags_array(abs(A).sum(axis=1) + 1, dtype=int)) @ right


def matrices() -> Iterator[tuple[str, Any]]:
    if PUBLIC.exists():
        for known in map(json.loads, PUBLIC.read_text().splitlines()):
            yield known["name"], known["M"]
    yield "csizmadia-100", csizmadia(100).problem.M
    yield "rescaled-monotone-400", rescaled_monotone(400)
    yield "banded-h-matrix-20000", banded_h_matrix(20_000)


if __name__ == "__main__":
    print(f"{'matrix':24}{'claim':16}{'CPU s':>7}  the ratio of the bounds on 1 + 4 kappa")
    for name, M in matrices():
        began = process_time()
        result = classify(M)
        seconds, least, most = (
            process_time() - began,
            result.handicap_at_least,
            result.handicap_at_most,
        )
        ratio = (
            ""
            if least is None or most is None
            else f"{float((1 + 4 * most) / (1 + 4 * least)):.4f}"
        )
        print(f"{name:24}{result.outcome:16}{seconds:7.2f}  {ratio}", flush=True)
