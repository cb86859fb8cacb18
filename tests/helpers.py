"""Running the product the way users do."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import cladeweave
from cladeweave._base.layout import RESULTS, WORK_FOLDER, checksums_file
from cladeweave._front.workflow import steps

REPOSITORY = Path(__file__).parents[1]
CLI = [sys.executable, "-m", "cladeweave"]
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
HOSTILE = "</script><b>&amp;<img src=x onerror=alert(1)>"


def run(command, cwd=None, stdin=None, env=None, **options):
    return subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        input=stdin or "",
        env={**os.environ, **(env or {})},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=300,
        check=False,
        **options,
    )


def shell(command):
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    return run(["bash", "-c", command], env={"PATH": path})


def cli(*words, **options):
    return run([*CLI, *words], **options)


def snakemake(*words, snakefile="Snakefile", **options):
    return run([*SNAKEMAKE, "-s", REPOSITORY / snakefile, "--cores", "16", *words], **options)


def succeeded(process):
    assert process.returncode == 0, process.stderr
    return process


def converted(trees, **settings):
    return cladeweave.read(trees, **settings).newick.replace("\n", "")


def table(path):
    with open(path, encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def summary(outdir):
    return json.loads(Path(outdir, "summary.json").read_bytes())


def results(outdir):
    return {name: Path(outdir, name).read_bytes() for name in RESULTS}


def no_results(outdir):
    return not [name for name in RESULTS if Path(outdir, name).exists()]


def run_steps(outdir, trees, **settings):
    """The workflow's steps in one process, for tests that are not about Snakemake."""
    root = settings.pop("input_root", None) or ""
    given = {**settings, "trees": str(trees) if isinstance(trees, Path) else trees}
    given = json.loads(json.dumps(given, default=str))
    outdir, work = Path(outdir), Path(outdir, WORK_FOLDER)
    request = steps.Request(given, "", str(outdir))
    collection, plan = work / "collection", work / "plan"
    steps.read(request, root, {}, collection, work / "read.stamp")
    steps.split(collection, work / "batches", plan, work / "has_samples", outdir, in_parts=True)
    solutions = [work / "solved" / name for name in json.loads(plan.read_bytes())]
    for solution in solutions:
        batch, parts = work / "batches" / solution.name, int(solution.name.partition("-")[2] or 0)
        earlier = [f"{solution}.{step}" for step in range(parts + 1)] if parts else []
        if parts:
            steps.begin(batch, earlier[0])
        for part in range(parts):
            steps.solve_part(earlier[0], part, parts, earlier[part + 1])
        steps.solve(batch, solution, earlier)
    outputs = [work / name for name in ("content", "answer", "merge.stamp")]
    outputs += [outdir / n for n in (*RESULTS, *map(checksums_file, ("merge", "report")))]
    batches = {"bootstrap": [], "resolutions": []}
    for kind in ("bootstrap", "resolutions")[: 1 + json.loads((work / "has_samples").read_text())]:
        if count := int(settings.get(kind) or 0):
            batches[kind] = [work / "replicates" / kind]
            steps.replicate(request, collection, kind, range(count), batches[kind][0])
    steps.merge(request, collection, plan, solutions, *batches.values(), outputs)
    steps.report(work / "content", outputs)
    return outdir
