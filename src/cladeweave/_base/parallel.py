"""Independent tasks side by side, in forked processes, with the results of doing them in turn."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import BinaryIO, NoReturn, TypeVar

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
    its result must pickle. What fails anywhere is done again here, in order, so that errors too are
    those of the plain loop.
    """
    spare_work = sum(sizes) - max(sizes, default=0)
    processes = min(cores.available(), len(items), 1 + spare_work // size_per_process)
    done = _side_by_side(task, items, sizes, processes) if processes > 1 and _may_fork() else {}
    return [done[place] if place in done else task(item) for place, item in enumerate(items)]


def _may_fork() -> bool:
    """Not where another thread may hold a lock, nor where system libraries do not survive it."""
    import threading

    return sys.platform == "linux" and threading.active_count() == 1


def _side_by_side(
    task: Callable[[Item], Result], items: Sequence[Item], sizes: Sequence[int], processes: int
) -> dict[int, Result]:
    """Each process draws tickets from one pipe, for the largest items first."""
    import pickle
    from contextlib import suppress

    largest_first = sorted(range(len(items)), key=sizes.__getitem__, reverse=True)
    tickets, inlet = os.pipe()
    os.write(inlet, bytes(range(min(len(items), MOST_TICKETS))))
    os.close(inlet)

    def work() -> dict[int, Result]:
        done = {}
        with suppress(Exception):
            for ticket in _drawn(tickets):
                for place in largest_first[ticket::MOST_TICKETS]:
                    done[place] = task(items[place])
        return done

    workers: dict[int, BinaryIO] = {}
    before = cores.limit(1)  # tasks start no processes of their own
    try:
        with suppress(OSError):  # fewer processes will do
            for _ in range(processes - 1):
                workers.update([_start(lambda: pickle.dumps(work(), protocol=5))])
        results = work()
        for stream in workers.values():
            with suppress(Exception):
                results.update(pickle.load(stream))
        return results
    finally:
        cores.limit(before)
        os.close(tickets)
        for worker, stream in workers.items():
            stream.close()
            _stop(worker)


def _drawn(tickets: int) -> Iterator[int]:
    while ticket := os.read(tickets, 1):
        yield ticket[0]


def _start(work: Callable[[], bytes]) -> tuple[int, BinaryIO]:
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


def _serve(work: Callable[[], bytes], inlet: int) -> NoReturn:
    """Leaves without running the caller's exit handlers, finalisers or unflushed buffers."""
    try:
        import gc

        gc.freeze()
        with open(inlet, "wb") as stream:
            stream.write(work())
    finally:
        os._exit(0)


def _stop(worker: int) -> None:
    import signal
    from contextlib import suppress

    with suppress(ChildProcessError, ProcessLookupError):  # the caller may reap children itself
        if os.waitpid(worker, os.WNOHANG)[0] == 0:
            os.kill(worker, signal.SIGKILL)
            os.waitpid(worker, 0)
