import csv
from pathlib import Path

import pytest

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the public test problems in ../shared/data are absent")
    return SHARED_DATA


@pytest.fixture(scope="session")
def expected(shared_data):
    """The rows of expected.tsv: file, claim, value and note."""
    with open(shared_data / "expected.tsv", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))
