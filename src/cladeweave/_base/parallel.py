"""Independent tasks side by side, in forked processes, with the results of doing them in turn."""

from __future__ import annotations

import os
import sys
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO, NoReturn, TypeVar, cast

from cladeweave._base import cores

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_TICKETS = 256  # one byte each


def map_in_order(
    task: Callable[[Item], Result],
    items: Sequence[Item],
    sizes: Sequence[int],
    size_per_process: int,
) -> list[Result]:
    """`[task(item) for item in items]`, on as many cores as the work is worth.

    `sizes` has the relative cost of each item, and `size_per_process` is the least that repays a
    process: some 30 ms. A task sees all that the caller sees, but what it changes may be lost, and
    its result must pickle. It may itself use its share of the cores. What fails anywhere is done
    again here, in order, so that errors too are those of the plain loop.
    """
    spare_work = sum(sizes) - max(sizes, default=0)
    processes = min(cores.available(), len(items), 1 + spare_work // size_per_process)
    done = _side_by_side(task, items, sizes, processes) if processes > 1 and _may_fork() else {}
    return [done[place] if place in done else task(item) for place, item in enumerate(items)]


@contextmanager
def meanwhile(
    task: Callable[[], Result], repays_a_process: bool, leaves_a_core: bool = False
) -> Iterator[Callable[[], Result]]:
    """Starts a task in another process, and gives a function that waits for its result.

    The task is as one of `map_in_order`. Both processes may use all the cores, since neither
    knows when the other will end. A caller that has long work for one core asks for that core.
    """

    def apart() -> Result:
        cores.limit(cores.available() - leaves_a_core)
        return task()

    is_apart = repays_a_process and cores.available() > 1 and _may_fork()
    with _forked(apart, int(is_apart)) as results:
        yield lambda: (list(results) or [task()])[0]


def shared_reals(length: int) -> array[float]:
    """Zeros that tasks may overwrite, each its own, and the caller then sees."""
    from mmap import mmap

    return cast("array[float]", memoryview(mmap(-1, 8 * length)).cast("d"))


def _may_fork() -> bool:
    """Not where another thread may hold a lock, nor where system libraries do not survive it."""
    import threading

    others = (
        thread for thread in threading.enumerate() if thread is not threading.current_thread()
    )
    return sys.platform == "linux" and all(map(_serves_a_notebook, others))


def _serves_a_notebook(thread: object) -> bool:
    """The kernel's threads only pass messages, and it is made to be forked."""
    work = getattr(thread, "_target", None) or thread
    return str(getattr(work, "__module__", "")).partition(".")[0] in ("ipykernel", "IPython")


def _side_by_side(
    task: Callable[[Item], Result], items: Sequence[Item], sizes: Sequence[int], processes: int
) -> dict[int, Result]:
    """Each process draws tickets from one pipe, and each ticket stands for a run of items."""
    runs, cores_per_size = _runs(sizes), cores.available() / sum(sizes)
    tickets, inlet = os.pipe()
    os.write(inlet, bytes(range(len(runs))))
    os.close(inlet)

    def work() -> dict[int, Result]:
        done = {}
        with suppress(Exception):
            while ticket := os.read(tickets, 1):
                for place in runs[ticket[0]]:
                    cores.limit(max(1, round(cores_per_size * sizes[place])))
                    done[place] = task(items[place])
        return done

    before = cores.limit(1)
    try:
        with _forked(work, processes - 1) as of_others:
            results = work()
            for done in of_others:
                results.update(done)
            return results
    finally:
        cores.limit(before)
        os.close(tickets)


def _runs(sizes: Sequence[int]) -> list[list[int]]:
    """The largest items come first. Equal ones keep their order, as neighbours often share data."""
    runs: dict[int, list[int]] = {}
    before, total = 0, sum(sizes) + 1
    for place in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True):
        runs.setdefault(before * MOST_TICKETS // total, []).append(place)
        before += sizes[place]
    return list(runs.values())


@contextmanager
def _forked(work: Callable[[], Result], count: int) -> Iterator[Iterator[Result]]:
    """Gives the results of those of `count` processes that succeed, and ends the others.

    Those of `multiprocessing` cannot be started from the workers of a caller's own pool.
    """
    workers: dict[int, BinaryIO] = {}
    try:
        with suppress(OSError):  # fewer processes will do
            workers.update(_start(work) for _ in range(count))
        yield _received(workers.values())
    finally:
        for worker, stream in workers.items():
            _stop(worker, stream)


def _start(work: Callable[[], object]) -> tuple[int, BinaryIO]:
    import warnings

    outlet, inlet = os.pipe()
    try:
        with warnings.catch_warnings():
            # Python also counts the idle threads of numerical libraries, which expect a fork.
            warnings.simplefilter("ignore", DeprecationWarning)
            worker = os.fork()
        if worker == 0:
            os.close(outlet)
            _serve(work, inlet)
    except OSError:
        os.close(outlet)
        raise
    finally:
        os.close(inlet)
    return worker, open(outlet, "rb")


def _serve(work: Callable[[], object], inlet: int) -> NoReturn:
    """Leaves without running the caller's exit handlers, finalisers or unflushed buffers."""
    try:
        import gc
        import pickle

        gc.freeze()
        with open(inlet, "wb") as stream:
            stream.write(pickle.dumps(work(), protocol=5))
    finally:
        os._exit(0)


def _received(streams: Iterable[BinaryIO]) -> Iterator[Any]:
    for stream in streams:
        import pickle

        with suppress(Exception):
            yield pickle.load(stream)


def _stop(worker: int, stream: BinaryIO) -> None:
    import signal

    stream.close()
    with suppress(ChildProcessError, ProcessLookupError):  # the caller may reap children itself
        if os.waitpid(worker, os.WNOHANG)[0] == 0:
            os.kill(worker, signal.SIGKILL)
            os.waitpid(worker, 0)
