"""How memory is handed out. The library changes nothing there that outlasts a call.

NumPy and SciPy each bring their own OpenBLAS, which reserves a buffer for every thread as it loads.
If it cannot, it exits with code 1 or tries for ever, and Python sees neither. So where memory is
short, each import is first tried in a copy of the process.
"""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from cladeweave._base.errors import CladeweaveError
from cladeweave._front.failures import MORE_MEMORY, silence

AMPLE_BYTES = 1 << 30  # with one thread, the two together reserve about a fifth of this
MARGIN_BYTES = 1 << 22  # so that a trial cannot pass where the real import would just fail
TRIAL_SECONDS = 5  # of processor time, of which an import needs about a tenth
M_TRIM_THRESHOLD, M_MMAP_MAX = -1, -4
FEW_COLLECTIONS = 200_000


@contextmanager
def few_collections() -> Iterator[None]:
    """Our objects form next to no cycles, and looking for some costs a fifth of a run."""
    before = gc.get_threshold()
    gc.set_threshold(before[0] and FEW_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def reuse_freed_memory() -> None:
    """glibc hands each large array back to the system, and new pages cost a fifth of a run."""
    with suppress(ImportError, AttributeError):  # other systems are left as they are
        import ctypes

        mallopt = ctypes.CDLL(None).mallopt
        mallopt(M_MMAP_MAX, 0)
        mallopt(M_TRIM_THRESHOLD, 2**31 - 1)


def guard_imports() -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # we never use more
    sys.meta_path.insert(0, _TrialFirst())


class _TrialFirst:
    def find_spec(self, name: str, *_: object) -> None:
        is_large = name == "numpy" or name.rpartition(".")[0] == "scipy"
        if is_large and not _has_room() and not self._loads_in_a_copy(name):
            raise CladeweaveError(f"out of memory: {name} cannot be loaded. {MORE_MEMORY}")

    def _loads_in_a_copy(self, name: str) -> bool:
        import resource
        from importlib import import_module

        if child := os.fork():
            return os.waitpid(child, 0)[1] == 0
        try:
            sys.meta_path.remove(self)
            silence(2)
            if not 0 <= resource.getrlimit(resource.RLIMIT_CPU)[1] < TRIAL_SECONDS:
                resource.setrlimit(resource.RLIMIT_CPU, (TRIAL_SECONDS, TRIAL_SECONDS))
            _margin = bytes(MARGIN_BYTES)
            import_module(name)
            os._exit(0)
        except ModuleNotFoundError:  # not for lack of memory, and the real import will say so
            os._exit(0)
        finally:
            os._exit(1)


def _has_room() -> bool:
    import mmap

    try:
        mmap.mmap(-1, AMPLE_BYTES, flags=mmap.MAP_PRIVATE).close()
    except OSError:
        return False
    return True
