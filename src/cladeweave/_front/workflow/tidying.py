"""Removing what an earlier request left in outdir, where the job's machine can see it."""

from __future__ import annotations

import shutil
from collections.abc import Container
from pathlib import Path

from cladeweave._base.layout import RESULTS, WORK_FOLDER, checksums_files, is_job_record, is_result
from cladeweave._front.workflow.store import STAGING_FOLDER


def discard_results(outdir: str) -> None:
    """From here on, a failure leaves nothing that could pass for a result of this request."""
    Path(outdir, WORK_FOLDER, "merge.stamp").unlink(missing_ok=True)
    for name in RESULTS:
        if is_result(str(Path(outdir, name))):
            Path(outdir, name).unlink()
    for rule in ("merge", "report"):
        present, former = (Path(outdir, name) for name in checksums_files(rule))
        former.unlink(missing_ok=True)
        if is_job_record(str(present)):
            present.unlink()


def discard_work(outdir: str) -> None:
    """All but the solved batches, which the new request may share."""
    work = Path(outdir, WORK_FOLDER)
    for name in ("plan", "content", "answer"):
        (work / name).unlink(missing_ok=True)
    shutil.rmtree(work / STAGING_FOLDER, ignore_errors=True)


def discard_other_batches(outdir: str, batches: Container[str]) -> None:
    _discard_others(outdir, "solved", "solve", batches)


def discard_other_replicates(outdir: str, batches: Container[str]) -> None:
    _discard_others(outdir, "replicates", "replicate", batches)


def _discard_others(outdir: str, folder: str, rule: str, batches: Container[str]) -> None:
    made = [path for path in Path(outdir, WORK_FOLDER, folder).glob("**/*") if path.is_file()]
    records = [path for path in Path(outdir).glob(f"*/{rule}/*") if is_job_record(str(path))]
    for path in made + records:
        if path.name.partition(".")[0] not in batches:
            path.unlink()
