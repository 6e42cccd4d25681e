import os
import signal
import subprocess
import sys

import pytest

from ep_verify import InputError
from ep_verify.formats.output import remove_partial_files, write_atomically


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, b"new")
    assert path.read_text() == "old"
    assert os.listdir(tmp_path) == ["a"]


def test_links_and_permissions_survive(tmp_path):
    path, link = tmp_path / "a", tmp_path / "link"
    path.touch(0o640)
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (path.read_text(), path.stat().st_mode & 0o777, link.is_symlink()) == (
        "new",
        0o640,
        True,
    )


def write_with_signal(folder, number):
    program = (
        "import os; from ep_verify.formats.output import write_atomically;"
        f"os.fsync = lambda _: os.kill(os.getpid(), {int(number)}); write_atomically('a', b'new')"
    )
    return subprocess.run([sys.executable, "-c", program], cwd=folder).returncode


def test_a_signal_waits_until_the_file_is_whole(tmp_path):
    assert write_with_signal(tmp_path, signal.SIGTERM) == -signal.SIGTERM
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("a", "new")]


def test_what_a_kill_leaves_is_hidden_and_can_be_removed(tmp_path):
    assert write_with_signal(tmp_path, signal.SIGKILL) == -signal.SIGKILL
    remove_partial_files(str(tmp_path), ["b"])
    (left,) = os.listdir(tmp_path)
    assert left.startswith(".a.")
    remove_partial_files(str(tmp_path), ["a"])
    assert os.listdir(tmp_path) == []
