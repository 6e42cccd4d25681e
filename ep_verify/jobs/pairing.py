"""Which certificate belongs to which problem of a folder."""

import os
from collections import defaultdict
from collections.abc import Iterable

from ..formats.options import CERTIFICATE_SUFFIX, CLASS_SUFFIX
from ..formats.source import split_name


def paired(certificates: Iterable[str], planned: dict[str, str]) -> dict[str, str | None]:
    """The problem of each certificate: the one to which a sweep gives its name, or else the only
    one with its stem or its file name. `planned` has those names, by problem."""
    by_name = {_parts(name): problem for problem, name in planned.items()}
    by_stem = defaultdict(list)
    for problem in planned:
        for stem in {split_name(problem)[0], os.path.basename(problem)}:
            by_stem[stem].append(problem)

    def problem_of(certificate: str) -> str | None:
        for suffix in (CERTIFICATE_SUFFIX, CLASS_SUFFIX, ".json"):
            parts = _parts(certificate.removesuffix(suffix) + CERTIFICATE_SUFFIX)
            for tail in (parts[k:] for k in range(len(parts))):
                if tail in by_name:
                    return by_name[tail]
            if len(namesakes := by_stem[parts[-1].removesuffix(CERTIFICATE_SUFFIX)]) == 1:
                return namesakes[0]
        return None

    return {certificate: problem_of(certificate) for certificate in certificates}


def _parts(path: str) -> tuple[str, ...]:
    return tuple(os.path.normpath(path).split(os.sep))
