"""A pytest plugin that keeps each file and document that the tests hand to the Python checker."""

import contextlib
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

from ep_verify import checker

from .verdicts import Case, encoded


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--record", type=Path, help="the file for the pickled list of cases")


def pytest_configure(config: pytest.Config) -> None:
    cases: dict[Case, None] = {}
    parse, verify = checker.parse, checker.verify

    def recording_parse(data):
        cases[Case(data)] = None
        return parse(data)

    def recording_verify(document, tolerance=None):
        with contextlib.suppress(ValueError):  # too many digits for json; parse has the bytes
            cases[Case(encoded(document), tolerance and Fraction(tolerance))] = None
        return verify(document, tolerance)

    checker.parse, checker.verify = recording_parse, recording_verify
    config.add_cleanup(lambda: config.getoption("record").write_bytes(pickle.dumps(list(cases))))
