import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from click.testing import CliRunner

from ep_verify.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def save():
    """Write text, bytes or JSON, and return the path."""

    def save(name, content):
        if isinstance(content, dict | list):
            content = json.dumps(content)
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return save


@pytest.fixture
def epverify():
    """Run the command inside this process, and require its exit code."""

    def run(*arguments, code=0, stdin=None):
        result = CliRunner().invoke(main, arguments, input=stdin, catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    return run


@pytest.fixture
def launch():
    """Start the command in a process group of its own, which ends with the test."""
    started = []

    def launch(*arguments, python=(), **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        command = [sys.executable, *python, "-m", "ep_verify", *arguments]
        # A shell makes its background jobs ignore Ctrl-C, and they would pass that on.
        handler = signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            started.append(subprocess.Popen(command, start_new_session=True, **options))
        finally:
            signal.signal(signal.SIGINT, handler)
        return started[-1]

    yield launch
    for process in started:
        if process.poll() is None:
            with process, suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def wait_for():
    def wait_for(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    return wait_for


@pytest.fixture
def endless():
    """Murty's problem. Lemke's method needs 2^60 pivots for it, and `auto` none."""
    n = 60
    M = [[2] * i + [1] + [0] * (n - 1 - i) for i in range(n)]
    return {"M": M, "q": [2 ** (n - i) - 2 ** (n + 1) for i in range(n)]}
