import gc
import subprocess
import sys
from time import perf_counter


def seconds(work, repeats=3):
    """Return the best time of some calls, after one that warms up."""
    work()
    return min(once(work) for _ in range(repeats))


def once(work):
    gc.collect()
    start = perf_counter()
    work()
    return perf_counter() - start


def in_new_process(code):
    """Run code in a new interpreter, and return the number that it prints."""
    return float(subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout)


def shown(duration):
    for unit, scale in ("s", 1), ("ms", 1e-3), ("µs", 1e-6):
        if duration >= scale:
            return f"{duration / scale:.3g} {unit}"
    return f"{duration / 1e-9:.3g} ns"


def verdict(is_met):
    return "met" if is_met else "MISSED"
