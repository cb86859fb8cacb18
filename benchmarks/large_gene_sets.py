"""`coalescent` on thousands of species, with one core and with two. Prints Markdown tables."""

from __future__ import annotations

import argparse
import shutil
from collections.abc import Iterator
from pathlib import Path

from gene_trees import split_f1
from measure import CLADEWEAVE, WORK, Cost, Words, once, print_table, saving_output

OPTIONS = ["--on-conflict", "coalescent", "--outgroup", "OUT"]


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


def runs(folder: Path, given: argparse.Namespace) -> Iterator[list[object]]:
    """From files to report. The programs take turns, as above."""
    programs: dict[str, Words] = {"cladeweave": CLADEWEAVE}
    if given.release:
        programs["the release"] = [given.release]
    costs: dict[tuple[str, str], list[Cost]] = {(p, cores): [] for p in programs for cores in "12"}
    for _ in range(given.repeats):
        for (program, cores), own in costs.items():
            shutil.rmtree(results := WORK / "results", ignore_errors=True)
            words: Words = ["run", folder / "genes.nwk", *OPTIONS, "-o", results, "--cores", cores]
            own += filter(None, [once([*programs[program], *words], given.limit)])
    for run, own in costs.items():
        if own:
            cost = sorted(own, key=lambda cost: cost.wall)[len(own) // 2]
            yield [folder.name, *run, cost, f"{cost.wall:.1f} s"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", help="each with genes.nwk and model.nwk")
    parser.add_argument("--release", metavar="COMMAND", help="the cladeweave of another install")
    parser.add_argument("--astral", metavar="COMMAND", help="ASTRAL-IV")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--limit", type=int, default=900, help="seconds for one run")
    parser.add_argument("--run", action="store_true", help="time `run` in place of `build`")
    given = parser.parse_args()
    WORK.mkdir(exist_ok=True)
    if given.run:
        header = ["genes", "program", "cores", "CPU and memory", "wall time"]
        print_table("`run`", header, (r for f in given.folders for r in runs(f, given)))
    else:
        header = ["genes", "program", "cores", "F1", "CPU and memory", "wall time"]
        print_table("`build`", header, (r for f in given.folders for r in builds(f, given)))


if __name__ == "__main__":
    main()
