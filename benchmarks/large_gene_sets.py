"""`coalescent` on thousands of species, with one core and with two. Prints Markdown tables."""

from __future__ import annotations

import argparse
import csv
import shutil
from collections.abc import Iterator
from pathlib import Path

from gene_trees import split_f1
from measure import CLADEWEAVE, WORK, Cost, Words, once, print_table, saving_output

OPTIONS = ["--on-conflict", "coalescent", "--outgroup", "OUT"]
MANY_CORES = 16


def builds(folder: Path, given: argparse.Namespace) -> Iterator[list[object]]:
    """The programs take turns, so that a change in the machine's load falls on all alike."""
    genes, model = folder / "genes.nwk", (folder / "model.nwk").read_text()
    build: Words = ["build", genes, *OPTIONS, "--cores"]
    commands: dict[tuple[str, str], Words] = {
        ("cladeweave", cores): [*CLADEWEAVE, *build, cores] for cores in "12"
    }
    if given.release:
        commands["the release", "2"] = [given.release, *build, "2"]
    if given.astral:
        commands["ASTRAL-IV", "2"] = [given.astral, "-t", "2", "-i", genes]
    costs: dict[tuple[str, str], list[Cost]] = {run: [] for run in commands}
    for turn in range(given.repeats):
        for number, (run, command) in enumerate(commands.items()):
            saving = saving_output(command, WORK / f"large{number}.nwk")
            if len(costs[run]) == turn and (cost := once(saving, given.limit)):
                costs[run].append(cost)
    for number, (run, own) in enumerate(costs.items()):
        if own:
            cost = sorted(own, key=lambda cost: cost.wall)[len(own) // 2]
            f1 = split_f1((WORK / f"large{number}.nwk").read_text(), model)
            yield [folder.name, *run, f"{f1:.3f}", cost, f"{cost.wall:.1f} s"]
        else:
            yield [folder.name, *run, "", "", f"over {given.limit} s"]


def job_costs(folder: Path, cores: int) -> dict[str, tuple[float, float]]:
    """For each rule, the seconds and megabytes of its longest job, as Snakemake measured them."""
    results = WORK / "results"
    shutil.rmtree(results, ignore_errors=True)
    once([*CLADEWEAVE, "run", folder / "genes.nwk", *OPTIONS, "-o", results, "--cores", str(cores)])
    costs: dict[str, tuple[float, float]] = {}
    for path in sorted((results / "benchmarks").rglob("*.tsv"), key=lambda p: p.stat().st_mtime):
        step = path.suffixes[0].strip(".0123456789") if len(path.suffixes) > 1 else "solve"
        rule = step if path.parent.name == "solve" else path.stem
        row = next(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))
        costs[rule] = max(costs.get(rule, (0, 0)), (float(row["s"]), float(row["max_pss"])))
    return costs


def jobs(folder: Path) -> Iterator[list[object]]:
    """By Amdahl's law for each job. Parts run side by side, and are given no gain of their own."""
    one, two, total = job_costs(folder, 1), job_costs(folder, 2), 0.0
    for rule, (seconds, megabytes) in one.items():
        shared = 0 if rule == "part" else min(seconds, max(0, 2 * (seconds - two[rule][0])))
        total += (estimate := seconds - shared + shared / MANY_CORES)
        memory = f"{max(megabytes, two[rule][1]):.0f} MB"
        yield [rule, f"{seconds:.1f} s", f"{two[rule][0]:.1f} s", f"{estimate:.1f} s", memory]
    yield ["in all", "", "", f"{total:.0f} s", ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", help="each with genes.nwk and model.nwk")
    parser.add_argument("--release", metavar="COMMAND", help="the cladeweave of another install")
    parser.add_argument("--astral", metavar="COMMAND", help="ASTRAL-IV")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--limit", type=int, default=900, help="seconds for one run")
    parser.add_argument("--jobs", action="store_true", help="time the workflow's jobs instead")
    given = parser.parse_args()
    WORK.mkdir(exist_ok=True)
    if given.jobs:
        header = ["job", "one core", "two cores", f"{MANY_CORES} cores, estimated", "memory"]
        for folder in given.folders:
            print_table(f"The workflow on {folder.name}", header, jobs(folder))
    else:
        header = ["genes", "program", "cores", "F1", "CPU and memory", "wall time"]
        print_table("`build`", header, (r for f in given.folders for r in builds(f, given)))


if __name__ == "__main__":
    main()
