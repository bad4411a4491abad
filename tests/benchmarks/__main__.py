"""Print combpark's speed as ratios to SageMath's, measured in the same run: ``python -m tests.benchmarks``."""

import os
import platform

from tests.benchmarks import against_sage, growth, reach

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
print(f"Python {platform.python_version()} on {platform.machine()}, two cores\n")
for part in against_sage, growth, reach:
    print(part.report(), end="\n\n", flush=True)
