"""Time whole processes, on input that is generated once and kept."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
WORK = HERE / "work"
CLADEWEAVE = [sys.executable, "-m", "cladeweave"]
CONTENDERS = [sys.executable, str(HERE / "contenders.py")]
REPEATS = 3

Words = Sequence[str | Path]


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    """The peak of the largest single process."""

    def __str__(self) -> str:
        return f"{self.cpu:.2f} s, {self.megabytes:.0f} MB"


def once(command: Words, limit: float = 3600) -> Cost | None:
    """None if the time limit is passed. Exit code 1 means incompatible, and is a result."""
    began = time.perf_counter()
    with (WORK / "stderr.txt").open("w+") as errors:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        timer = threading.Timer(limit, os.kill, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        wall = time.perf_counter() - began
        errors.seek(0)
        message = errors.read()
    if wall >= limit:
        return None
    if process.returncode not in (0, 1) or "Traceback" in message:
        raise RuntimeError(f"{command} failed:\n{message}")
    peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Cost(usage.ru_utime + usage.ru_stime, wall, peak)


def saving_output(command: Words, path: Path) -> Words:
    return ["sh", "-c", 'exec "$@" > "$0"', path, *command]


def median(command: Words, repeats: int = REPEATS) -> Cost:
    costs = sorted(cost for _ in range(repeats) if (cost := once(command)))
    return costs[len(costs) // 2]


def generated(family: str, leaves: int) -> Path:
    """Made by another process: a child's peak memory starts from its parent's."""
    path, script = WORK / f"{family}-{leaves}.nwk", HERE / "families.py"
    if not path.exists():
        with path.with_suffix(".part").open("wb") as stream:
            subprocess.run([sys.executable, script, family, str(leaves)], stdout=stream, check=True)
        path.with_suffix(".part").rename(path)
    return path


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
