"""The body of each rule. A step reads and writes only the files that it is handed."""

from __future__ import annotations

import hashlib
import json
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from cladeweave._base import progress
from cladeweave._base.layout import RESULTS, WORK_FOLDER
from cladeweave._base.parallel import meanwhile
from cladeweave._base.settings.declarations import DECLARED
from cladeweave._base.settings.parsing import parse_settings
from cladeweave._base.version import VERSION
from cladeweave._evidence.evidence import MANY_NODES, Evidence
from cladeweave._front import replicates, stages
from cladeweave._front.workflow import bundle, store, tidying
from cladeweave._output.results.chosen import what_was_chosen
from cladeweave._output.results.files import write_results
from cladeweave._output.results.summary import answer, summarise
from cladeweave._prepare.collection import Collection
from cladeweave._solve import division
from cladeweave._solve.batches import plan_batches
from cladeweave._solve.merge.bootstrap import with_bootstrap


class Request(NamedTuple):
    settings: Mapping[str, Any]
    """As given, with `trees`."""
    stamp: str
    outdir: str
    """Where the results end up. With a storage plugin, a job's own files lie elsewhere."""

    @property
    def entries(self) -> list[str]:
        trees = self.settings.get("trees") or []
        return [trees] if isinstance(trees, str) else list(trees)


def read(request: Request, root: str, moved: Mapping[str, str], output: str, stamp: str) -> None:
    """`moved` has the paths of the input under a parent workflow's prefix."""
    tidying.discard_results(request.outdir)
    tidying.discard_work(request.outdir)
    given = {
        key: moved.get(value, value)
        if DECLARED[key].kind.file_of and isinstance(value, str)
        else value
        for key, value in request.settings.items()
        if key != "trees"
    }
    settings = parse_settings(given)
    stages.refuse_foreign_lengths(settings)
    entries = [moved.get(entry, entry) for entry in request.entries]
    sources = entries if entries or settings.characters is not None else bundle.example()
    collection = stages.prepare(stages.Input(sources, settings, root), settings)
    with store.Staging(Path(output).parent) as staging:
        staging.write(output, store.dumps(collection))
        staging.write(stamp, request.stamp.encode())


def split(
    collection_file: str, folder: str, plan: str, has_samples: str, outdir: str, in_parts: bool
) -> None:
    collection: Collection = store.load(collection_file)
    everything, batches = stages.whole(collection), {}
    with store.Staging(Path(plan).parent) as staging:
        for trees in plan_batches(collection.forest, collection.names, collection.components):
            content = store.dumps((VERSION, batch := everything.take(trees)))
            name = hashlib.sha256(content).hexdigest()[:32]
            if in_parts and (parts := division.part_count(batch)):
                name += f"-{parts}"
            batches[name] = trees.tolist()
            staging.write(Path(folder, name), content)
        staging.write(plan, json.dumps(batches).encode())
        staging.write(has_samples, json.dumps(collection.has_samples).encode())
    tidying.discard_other_batches(outdir, batches)


def begin(batch_file: str, output: str) -> None:
    _keep(output, division.begin(store.load(batch_file)[1]))


def solve_part(begun_file: str, part: int, parts: int, output: str) -> None:
    _keep(output, division.solve_part(store.load(begun_file), part, parts))


def solve(batch_file: str, output: str, earlier_steps: Sequence[str] = ()) -> None:
    """For a divided batch, `earlier_steps` has what `begin` wrote, and then each part."""
    _, batch = store.load(batch_file)
    if earlier_steps:
        begun, *parts = map(store.load, earlier_steps)
        _keep(output, division.finish(batch, begun, parts))
    else:
        _keep(output, stages.solve(batch))


def replicate(
    request: Request, collection_file: str, kind: str, numbers: range, output: str
) -> None:
    with suppress(FileNotFoundError):  # another batch is at it too
        tidying.discard_results(request.outdir)
    collection = _with_later_settings(store.load(collection_file), request)
    if kind == "bootstrap":
        _keep(output, list(replicates.bootstrap_trees(collection, numbers)))
    else:
        _keep(output, list(replicates.resolutions(collection, None, numbers)))


def _in_batches(files: Iterable[str]) -> Iterator[Any]:
    for file in files:
        yield from store.load(file)


def _keep(output: str, value: object) -> None:
    with store.Staging(Path(output).parents[1]) as staging:
        staging.write(output, store.dumps(value))


def merge(
    request: Request,
    collection_file: str,
    plan: str,
    solutions: Iterable[str],
    bootstrap: Sequence[str],
    resolutions: Sequence[str],
    outputs: Iterable[str],
) -> None:
    from cladeweave._output.report.page import content

    tidying.discard_results(request.outdir)
    collection = _with_later_settings(store.load(collection_file), request)
    solution_of, output = _by_name(solutions), _by_name(outputs)
    solved = (
        (array("i", trees), store.load(solution_of[name]))
        for name, trees in json.loads(Path(plan).read_bytes()).items()
    )
    merged = stages.merge(collection, stages.join(stages.whole(collection), solved))
    numbers = range(collection.settings.resolutions)
    resolved = (
        _in_batches(resolutions)
        if resolutions
        else replicates.resolutions(collection, merged, numbers)
    )
    tidying.discard_other_replicates(request.outdir, _by_name([*bootstrap, *resolutions]))
    progress.report("weighing the evidence")
    evidence = Evidence(with_bootstrap(merged, _in_batches(bootstrap)))
    summary = summarise(evidence, request.entries)
    lines = [f"warning: {warning}" for warning in summary["warnings"]]
    lines += [*(f"note: {note}" for note in summary["notes"]), what_was_chosen(collection)]
    lines += answer(summary)
    is_large = collection.forest.node_count > MANY_NODES
    with (
        meanwhile(lambda: store.dumps(content(evidence, summary)), is_large) as shown,
        store.Staging(output["content"].parent, output["merge.json"]) as staging,
    ):
        staging.expect(output[name] for name, (rule, *_) in RESULTS.items() if rule == "merge")
        write_results(
            evidence,
            summary,
            lambda name: staging.text(output[name]),
            replicates.files(merged, _in_batches(bootstrap), resolved),
        )
        with staging.text(output["answer"]) as stream:
            stream.write("\n".join(lines) + "\n")
        staging.write(output["content"], shown())
        staging.write(output["merge.stamp"], request.stamp.encode())


def report(content_file: str, outputs: Iterable[str]) -> None:
    from cladeweave._output.report.page import DRAWINGS

    content, output = store.load(content_file), _by_name(outputs)
    checksums = output["report.json"]
    with store.Staging(checksums.parents[1] / WORK_FOLDER, checksums) as staging:
        for name, draw in DRAWINGS.items():
            with staging.text(output[name]) as stream:
                stream.write(draw(content))


def _with_later_settings(collection: Collection, request: Request) -> Collection:
    """The collection outlasts a change in the settings that do not affect reading."""
    keys = [key for key, setting in DECLARED.items() if setting.stage == "merge"]
    later = parse_settings({key: request.settings.get(key) for key in keys})
    settings = collection.settings._replace(**{key: getattr(later, key) for key in keys})
    return collection._replace(settings=settings)


def _by_name(paths: Iterable[str]) -> dict[str, Path]:
    return {Path(path).name: Path(path) for path in paths}
