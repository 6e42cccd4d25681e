import pytest

from ep_verify.formats import ReadOptions, read_problem


@pytest.fixture
def save(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return save


@pytest.fixture
def read(save):
    """Read a problem from the content of a file, and perhaps of a second file for q."""

    def read(content, name="problem.csv", q=None, notes=None, **options):
        q_path = None if q is None else save("vector.txt", q)
        return read_problem(save(name, content), ReadOptions(q_path=q_path, **options), notes)

    return read
