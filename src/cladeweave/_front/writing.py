"""The library writes the same folder of results as the workflow."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from cladeweave._base.errors import InputError
from cladeweave._base.layout import RESULTS, WORK_FOLDER, checksums_file, lock_outdir, objection
from cladeweave._evidence.evidence import Evidence
from cladeweave._front.workflow import store, tidying
from cladeweave._output.report import page
from cladeweave._output.results.files import Lines, write_results
from cladeweave._output.results.summary import summarise
from cladeweave._read.files.finding import locate


def write_folder(
    evidence: Evidence, replicates: Lines, entries: list[str], root: str, folder: str
) -> None:
    """Earlier results are replaced. A file of the user's own is never overwritten.

    `root` is the working directory in which the input was read.
    """
    inputs = [locate(file.path, root) for file in evidence.collection.catalog.files]
    summary = summarise(evidence, entries)
    content = page.content(evidence, summary)
    if reason := objection(folder, inputs, ("merge", "report")):
        raise InputError(_for_library(reason))
    try:
        with open(lock_outdir(folder), "wb"):
            _replace_results(evidence, replicates, summary, content, folder)
    except BlockingIOError as error:
        raise InputError(_for_library(str(error))) from None
    except OSError as error:
        raise InputError(
            f"cannot write to {folder}: {error.strerror}. Free some space or write elsewhere."
        ) from None


def _for_library(reason: str) -> str:
    return reason.replace("another outdir", "another folder")


def _replace_results(
    evidence: Evidence,
    replicates: Lines,
    summary: dict[str, Any],
    content: dict[str, Any],
    folder: str,
) -> None:
    work = Path(folder, WORK_FOLDER)
    tidying.discard_results(folder)
    try:
        with store.Staging(work, Path(folder, checksums_file("merge"))) as staging:
            staging.expect(Path(folder, n) for n, (rule, *_) in RESULTS.items() if rule == "merge")
            write_results(
                evidence, summary, lambda name: staging.text(Path(folder, name)), replicates
            )
        with store.Staging(work, Path(folder, checksums_file("report"))) as staging:
            for name, draw in page.DRAWINGS.items():
                with staging.text(Path(folder, name)) as stream:
                    stream.write(draw(content))
    except OSError:
        tidying.discard_results(folder)
        raise
