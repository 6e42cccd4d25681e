"""Timing inside this process and of whole processes, and Markdown tables."""

import subprocess
import sys
import time

# A child's peak memory starts from its parent's, so a small process does the spawning.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(status, time.perf_counter() - start, usage.ru_maxrss)
"""


def best_time(action, repeats=7):
    """The least of several times, and the result. A slow action runs fewer times."""
    times = []
    while len(times) < repeats and sum(times) < 8:
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return min(times), result


def epverify_process(*arguments, repeats=5):
    """The least wall time of a whole `epverify` process, and its peak memory in MB."""
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, "-m", "ep_verify", *arguments]
    runs = []
    while len(runs) < repeats and sum(seconds for seconds, _ in runs) < 20:
        status, seconds, peak = subprocess.check_output(command, text=True).split()
        if int(status):
            raise RuntimeError(f"epverify {' '.join(map(str, arguments))} failed")
        runs.append(
            (float(seconds), int(peak) / (10**6 if sys.platform == "darwin" else 10**6 / 1024))
        )
    return min(runs)


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells):
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)
