"""The few lines that `cladeweave run` prints. Snakemake's own go to a log."""

from __future__ import annotations

import os
import re
import select
import sys
import time
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import IO

from cladeweave._base.layout import RESULTS, is_result
from cladeweave._front.failures import BUG, MORE_MEMORY, tell
from cladeweave._front.workflow.jobs import PROGRESS

MAX_LINES = 20
QUIET_SECONDS = 4.0
STAGES = {
    "read": "reading the input",
    "split": "finding the components",
    "start": "solving",
    "solve_part": "solving",
    "solve": "solving",
    "replicate": "solving",
    "merge": "merging, and writing the tables",
    "report": "writing the report",
}
_JOB_BEGINS = re.compile(rf"(?:local)?(?:rule|checkpoint) ({'|'.join(STAGES)}):")
_VERDICT_LINES = 4
_NO_MEMORY = "MemoryError|Cannot allocate memory|failed to map segment|can't start new thread"


class Narrator:
    """A terminal gets one line of progress that is rewritten, and a file one for each stage."""

    def __init__(self, log: Path, verbose: bool) -> None:
        self._log, self._verbose = log, verbose
        self._recent: deque[str] = deque(maxlen=400)
        self._stage = self._detail = self._shown = ""
        self._warnings: list[str] = []
        self._lines_used = 0
        self._began = time.monotonic()

    def follow(self, stream: IO[bytes]) -> None:
        """Until Snakemake and its jobs have closed their standard error."""
        unfinished = b""
        with self._log.open("wb", buffering=0) as log:
            while True:
                if select.select([stream], [], [], 0.5)[0]:
                    if not (chunk := os.read(stream.fileno(), 1 << 16)):
                        break
                    with suppress(OSError):  # a job will report a full disk
                        log.write(chunk)
                    *lines, unfinished = (unfinished + chunk).split(b"\n")
                    for line in lines:
                        self._hear(line.decode(errors="replace"))
                if not self._verbose and time.monotonic() - self._began > QUIET_SECONDS:
                    self._show_progress()
        if self._shown and sys.stderr.isatty():
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    def _hear(self, line: str) -> None:
        self._recent.append(line)
        if self._verbose:
            tell(line)
        elif line.startswith("warning: ") and line not in self._warnings:
            self._warnings.append(line)
        if found := _JOB_BEGINS.fullmatch(line):
            self._stage, self._detail = STAGES[found[1]], ""
        elif line.startswith(PROGRESS):
            self._detail = f" ({line.removeprefix(PROGRESS)})"

    def _show_progress(self) -> None:
        if self._stage and sys.stderr.isatty():
            self._shown = f"{time.monotonic() - self._began:.0f} s: {self._stage}{self._detail}"
            print(f"\r\x1b[K{self._shown[:79]}", end="", file=sys.stderr, flush=True)
        elif self._stage != self._shown:
            self._shown = self._stage
            self._lines_used += 1
            tell(self._stage)

    def tell_answer(self, work: Path) -> None:
        """Not after a dry run or the like, when the results in outdir may be another request's."""
        is_up_to_date = any(line.startswith("Nothing to be done") for line in self._recent)
        has_run = self._stage or is_up_to_date or not self._verbose
        answer, report = work / "answer", work.parent / "report.html"
        if not (has_run and answer.exists() and report.exists()):
            return
        lines = self._warnings + [
            f"warning: {name} was edited after cladeweave wrote it, and is left as it is."
            for name in RESULTS
            if (work.parent / name).exists() and not is_result(str(work.parent / name))
        ]
        lines += answer.read_text(encoding="utf-8").splitlines()
        lines.append(f"Report: {os.path.abspath(report)}")
        remarks, verdict = lines[:-_VERDICT_LINES], lines[-_VERDICT_LINES:]
        room = MAX_LINES - self._lines_used - _VERDICT_LINES
        if len(remarks) > room and not self._verbose:
            remarks[room - 1 :] = ["More warnings or notes are in the report and summary.json."]
        tell("\n".join(remarks + verdict))

    def last_words(self) -> tuple[int, str]:
        """The exit code and message for a failure that no job could write to its log."""
        heard = "\n".join(self._recent)
        if found := re.search(r"(?m)^error: .*", heard):
            return 3 if BUG in found[0] else 2, found[0]
        if re.search(_NO_MEMORY, heard):
            return 2, f"error: out of memory. {MORE_MEMORY}"
        if re.search("No space left on device|Disk quota exceeded", heard):
            cause = "the disk is full"
        elif re.search(r"SIGKILL|exit status 137|\bKilled\b", heard):
            cause = "a job was killed, perhaps for lack of memory"
        elif re.search(r"SIG(TERM|INT|HUP|XCPU)|exit status (129|130|143|152)", heard):
            cause = "a job was stopped from outside"
        elif "CalledProcessError" in heard and self._stage:
            return 3, f"error: a job crashed. {BUG} with {self._log} and the input that caused it."
        elif found := re.search(r"(?m)^\w*(?:Error|Exception)\b.*:\n(\S.*)", heard):
            cause = found[1].rstrip(".")
        else:
            cause = "Snakemake stopped"
        return 2, (
            f"error: the run did not finish: {cause}. Give the same command again to resume it. "
            f"The details are in {self._log}."
        )
