"""Signs of life during long steps, shown only on a terminal."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

QUIET_SECONDS = 2.0

_next_due: float | None = None
_prefix = ""


def enable(prefix: str = "") -> None:
    """With a prefix, the lines are for a program to pick out, and need no terminal."""
    global _next_due, _prefix
    _prefix = prefix
    _next_due = time.monotonic() + QUIET_SECONDS if prefix or sys.stderr.isatty() else None


@contextmanager
def muted() -> Iterator[None]:
    """For the steps within one that reports itself."""
    global _next_due
    due, _next_due = _next_due, None
    try:
        yield
    finally:
        _next_due = due


def report(activity: str, done: int = 0, total: int = 0) -> None:
    global _next_due
    if _next_due is not None and time.monotonic() >= _next_due:
        count = f": {done:,} of {total:,}" if total else ""
        print(f"{_prefix}{activity}{count}", file=sys.stderr)
        _next_due = time.monotonic() + QUIET_SECONDS
