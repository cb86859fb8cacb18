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
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
