"""Every failure of the command or of a job ends with a message and a fitting exit code.

Python's own code for an exception is 1, which here means that the trees are incompatible.
"""

from __future__ import annotations

import errno
import os
import signal
import sys

from cladeweave._base.errors import CladeweaveError

BUG = "This is a bug in cladeweave, not in your trees. Please report it"
MORE_MEMORY = "Allow more memory (see `ulimit -a`), or use a larger machine or fewer trees."


def explained(error: Exception) -> tuple[int, str]:
    """The exit code and the message."""
    if isinstance(error, CladeweaveError):
        return error._exit_code, str(error)
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return 2, f"out of memory. {MORE_MEMORY}"
    if isinstance(error, ImportError) and not (error.name or "").startswith("cladeweave"):
        reason = str(error.__cause__ or error).strip().rpartition("\n")[2]
        return 2, (
            f"a library cannot be loaded: {reason}. Allow more memory if it is limited, or else "
            "install cladeweave again."
        )
    from traceback import extract_tb

    calls = extract_tb(error.__traceback__)[-1:]
    where = "".join(f" at {os.path.basename(call.filename)}:{call.lineno}" for call in calls)
    return 3, f"unexpected {error!r}{where}. {BUG} with the input that caused it."


def tell(message: str) -> None:
    """A message that cannot be shown is no reason to fail."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        silence(2)


def silence(descriptor: int) -> None:
    """Or Python would try the failed write again on exit, and change the exit code."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def end_at_ctrl_c() -> None:
    """At once and with no traceback. Compiled loops would not notice Python's own handler."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
