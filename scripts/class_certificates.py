"""Rebuild the published classes of matrices: python scripts/class_certificates.py"""

from pathlib import Path

import ep_verify
from ep_verify.study.generators import csizmadia

FOLDER = Path(__file__).resolve().parents[1] / "certificates"


def classes() -> dict[str, ep_verify.Classification]:
    matrices = {f"csizmadia-{n}": csizmadia(n).problem.M for n in (10, 50, 100)}
    found = {name: ep_verify.classify(M, name=name) for name, M in matrices.items()}
    no_scaling = [[0, -1, 2], [2, 0, -2], [-1, 1, 0]]
    found["no-scaling"] = ep_verify.classify(no_scaling, name="sufficient, with no scaling")
    return {f"{name}.class.cert.json": result for name, result in found.items()}


if __name__ == "__main__":
    for name, result in classes().items():
        result.save(FOLDER / name)
        print(name)
