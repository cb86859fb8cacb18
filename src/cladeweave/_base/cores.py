"""How many cores the current stage may use. No result depends on it."""

from __future__ import annotations

import os

_limit = 0


def limit(cores: int) -> int:
    """0 lifts the limit. Returns the one before."""
    global _limit
    before, _limit = _limit, cores
    return before


def available() -> int:
    if _limit:
        return _limit
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Not every cluster hides the cores that a job was not granted.
    granted = os.environ.get("SLURM_CPUS_PER_TASK", "")
    if granted.isdecimal() and int(granted) > 0:
        return min(visible or 1, int(granted))
    return visible or 1
