"""What every job does around its step: cores, progress, and errors that reach the user."""

from __future__ import annotations

import errno
import gc
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cladeweave._base import cores, progress
from cladeweave._base.version import VERSION
from cladeweave._front import failures, memory
from cladeweave._front.api import warn_if_uncompiled

LAUNCHED = "CLADEWEAVE_LAUNCHER"
"""Set in the environment by `cladeweave run`, which holds the lock and does the talking."""
PROGRESS = "progress: "


@contextmanager
def logged(log: str, threads: int) -> Iterator[None]:
    """Send a step's error to the terminal and its log, where `logged_failure` finds it; exit."""
    failures.end_at_ctrl_c()
    memory.guard_imports()
    memory.reuse_freed_memory()
    cores.limit(threads)
    progress.enable(PROGRESS if LAUNCHED in os.environ else "")
    gc.disable()  # a step makes no cycles worth looking for, and then its process ends
    heading = f"cladeweave {VERSION}\n"
    try:
        Path(log).write_text(heading, encoding="utf-8")
        warn_if_uncompiled()
        yield
        return
    except Exception as error:
        code, message = failures.explained(error)
        if isinstance(error, OSError) and error.errno != errno.ENOMEM:
            outdir = next(p for p in Path(log).parents if p.name == "logs").parent
            code, message = 2, cannot_write(outdir.resolve(), error)
        elif code == 3:
            heading += traceback.format_exc()
            message += f" The details are in {Path(log).resolve()}."
    failures.tell(f"error: {message}")
    with suppress(OSError):
        text = f"{heading}exit code {code}\nerror: {message}\n"
        Path(log).write_text(text, "utf-8", "backslashreplace")
    sys.exit(code)


def cannot_write(outdir: str | Path, error: OSError) -> str:
    return (
        f"cannot write to {outdir}: {error.strerror}. Free some space, correct the permissions or "
        "set another outdir, then run again."
    )
