import os
import sys
import threading

import pytest

from cladeweave._base import cores
from cladeweave._base.parallel import map_in_order, meanwhile, shared_reals

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setattr(threading, "enumerate", list)
    before = cores.limit(3)
    yield
    assert cores.limit(before) == 3


def in_two_processes(task, sizes=(1, 1)):
    """Neither of two items can begin before the other has, so each has a process."""
    pipes = [os.pipe(), os.pipe()]
    met = set()

    def meet(item):
        if not met:
            met.add(item)
            os.write(pipes[item][1], b"x")
            os.read(pipes[1 - item][0], 1)
        return task(item)

    try:
        return map_in_order(meet, [0, 1], sizes, 1)
    finally:
        for end in [*pipes[0], *pipes[1]]:
            os.close(end)


@pytest.mark.parametrize("count", [0, 1, 2, 1000])
def test_results_keep_the_order_of_the_items(count):
    sizes = [1 + item % 7 for item in range(count)]
    assert map_in_order(str, range(count), sizes, 1) == list(map(str, range(count)))


def test_work_is_shared_and_each_task_has_its_share_of_the_cores():
    (one, own_cores), (other, its_cores) = in_two_processes(
        lambda _: (os.getpid(), cores.available()), (1, 2)
    )
    assert one != other
    assert (own_cores, its_cores) == (1, 2)
    with pytest.raises(ChildProcessError):
        os.waitpid(one + other - os.getpid(), os.WNOHANG)


def test_the_first_error_in_order_is_raised():
    def task(item):
        if item in (3, 8):
            raise ValueError(item)

    with pytest.raises(ValueError, match="3"):
        map_in_order(task, range(10), range(10), 1)


def test_the_work_of_a_process_that_dies_is_done_again():
    caller = os.getpid()
    assert in_two_processes(lambda item: item if os.getpid() == caller else os._exit(1)) == [0, 1]


def test_nothing_is_forked_for_little_work_or_beside_other_threads(monkeypatch):
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("forked"))
    assert map_in_order(abs, [-1, -2], [1000, 9], 10) == [1, 2]
    monkeypatch.setattr(threading, "enumerate", lambda: [threading.Thread(target=print)])
    assert map_in_order(abs, [-1, -2], [1000, 1000], 10) == [1, 2]


def test_a_notebook_has_all_the_cores():
    manager, client = pytest.importorskip("jupyter_client.manager").start_new_kernel()
    cell = """
import os, threading
from cladeweave._base import cores, parallel
cores.limit(2)
with parallel.meanwhile(os.getpid, True) as worker:
    assert threading.active_count() > 1 and worker() != os.getpid()
"""
    try:
        assert client.execute_interactive(cell, timeout=60)["content"]["status"] == "ok"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_tasks_can_fill_a_shared_array():
    values = shared_reals(2)
    in_two_processes(lambda item: values.__setitem__(item, os.getpid()))
    assert 0 != values[0] != values[1] != 0


def test_a_task_runs_meanwhile_only_if_it_repays_a_process():
    with meanwhile(os.getpid, True) as there, meanwhile(os.getpid, False) as here:
        assert there() != here() == os.getpid()


def test_a_task_that_fails_meanwhile_raises_its_error_here():
    with meanwhile(lambda: int("x"), True) as result, pytest.raises(ValueError, match="'x'"):
        result()


def test_a_task_whose_result_is_not_wanted_is_stopped():
    outlet, inlet = os.pipe()
    with meanwhile(lambda: os.write(inlet, b"%d" % os.getpid()) and os.read(os.pipe()[0], 1), True):
        worker = int(os.read(outlet, 20))
    with pytest.raises(ChildProcessError):
        os.waitpid(worker, os.WNOHANG)
