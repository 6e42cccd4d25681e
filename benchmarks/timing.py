"""Timing inside this process and of whole processes, and Markdown tables."""

import subprocess
import sys
import time

# A child's peak memory starts from its parent's, so a small process does the spawning.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(status, time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


def best_time(action, repeats=7, cpu=False):
    """The least of several times, and the result. A slow action runs fewer times."""
    times, clock = [], time.process_time if cpu else time.perf_counter
    while len(times) < repeats and sum(times) < 8:
        start = clock()
        result = action()
        times.append(clock() - start)
    return min(times), result


def epverify_process(*arguments, **options):
    return python_process("-m", "ep_verify", *arguments, **options)


def python_process(*arguments, repeats=5, cpu=False):
    """The least time of a whole process, and its peak memory in MB."""
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    runs = []
    while len(runs) < repeats and sum(seconds for seconds, _ in runs) < 20:
        status, wall, busy, peak = subprocess.check_output(command, text=True).split()
        if int(status):
            raise RuntimeError(f"python {' '.join(map(str, arguments))} failed")
        megabytes = int(peak) / (10**6 if sys.platform == "darwin" else 10**6 / 1024)
        runs.append((float(busy if cpu else wall), megabytes))
    return min(runs)


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells):
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)
