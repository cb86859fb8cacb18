"""The library writes the same folder of results as the workflow."""

from __future__ import annotations

from pathlib import Path

from cladeweave._base.errors import InputError
from cladeweave._base.layout import RESULTS, WORK_FOLDER, checksums_file, objection
from cladeweave._evidence.evidence import Evidence
from cladeweave._front.workflow import store, tidying
from cladeweave._output.report import page
from cladeweave._output.results.files import write_results
from cladeweave._output.results.summary import summarise


def write_folder(evidence: Evidence, entries: list[str], folder: str) -> None:
    """Earlier results are replaced. A file of the user's own is never overwritten."""
    inputs = [file.path for file in evidence.collection.catalog.files]
    if reason := objection(folder, inputs, ("merge", "report")):
        raise InputError(reason.replace("set another outdir", "choose another folder"))
    summary, work = summarise(evidence, entries), Path(folder, WORK_FOLDER)
    content = page.content(evidence, summary)
    tidying.discard_results(folder)
    try:
        with store.Staging(work, Path(folder, checksums_file("merge"))) as staging:
            staging.expect(Path(folder, n) for n, (rule, *_) in RESULTS.items() if rule == "merge")
            write_results(evidence, summary, lambda name: staging.text(Path(folder, name)))
        with store.Staging(work, Path(folder, checksums_file("report"))) as staging:
            for name, draw in page.DRAWINGS.items():
                with staging.text(Path(folder, name)) as stream:
                    stream.write(draw(content))
    except OSError as error:
        tidying.discard_results(folder)
        raise InputError(
            f"cannot write to {folder}: {error.strerror}. Free some space or write elsewhere."
        ) from None
