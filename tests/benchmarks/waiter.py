"""`waiter.py REPORT COMMAND…` runs a command, and writes its seconds, CPU seconds and MB to a file.

The last two are summed over all its processes. A child's peak memory starts from its parent's, so this small
process stands between the benchmark and the command. It needs Linux.
"""

import ctypes
import os
import resource
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

_SET_CHILD_SUBREAPER = 36
_EVERY_SECONDS = 0.05


def _descendants(pid):
    for listed in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):  # It has just ended.
            for child in listed.read_text().split():
                yield child
                yield from _descendants(child)


def _watch(peaks_kb):
    while True:
        for pid in _descendants(os.getpid()):
            with suppress(OSError, IndexError):
                peaks_kb[pid] = int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0])
        time.sleep(_EVERY_SECONDS)


def _run(report, command):
    if not Path(f"/proc/self/task/{os.getpid()}/children").exists():
        sys.exit("The benchmarks need Linux's /proc, with its lists of children.")
    ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, 1)  # A process that its parent leaves behind counts too.
    peaks_kb, started = {}, time.perf_counter()
    pid = os.posix_spawn(command[0], command, os.environ)
    threading.Thread(target=_watch, args=(peaks_kb,), daemon=True).start()
    _, status = os.waitpid(pid, 0)
    seconds = time.perf_counter() - started
    with suppress(ChildProcessError):
        while True:
            os.wait()
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    # The kernel knows the largest peak exactly, which the last look may have missed.
    peak_kb = usage.ru_maxrss + sum(sorted(peaks_kb.values())[:-1])
    Path(report).write_text(f"{seconds} {usage.ru_utime + usage.ru_stime} {peak_kb / 1024}")
    return os.waitstatus_to_exitcode(status)


if __name__ == "__main__":
    sys.exit(_run(sys.argv[1], sys.argv[2:]))
