"""Accuracy and CPU time of `on_conflict=coalescent`, beside ASTER's programs if on the PATH.

F1 is that of the unrooted splits against the true tree. Times are of whole processes.
"""

from __future__ import annotations

import argparse
import csv
import re
import shutil
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from gene_simulation import FAMILIES
from measure import CLADEWEAVE, HERE, WORK, Cost, Words, once, print_table, saving_output

SETS = WORK / "gene_trees"
FOUND = SETS / "found.nwk"
LARGEST = "1000-by-1000"
# ASTER's full search takes minutes on these, so it gets its reduced one.
LARGE = {"200-species", "1000-genes", "wide", "many", "plants_1kp"}
ALGAE = "Uronema_sp,Monomastix_opisthostigma,Nephroselmis_pyriformis,Pyramimonas_parkeae"


class Case(NamedTuple):
    family: str
    genes: Path
    model: Path
    outgroup: str = "OUT"

    def has_support(self) -> bool:
        with self.genes.open() as stream:
            return bool(re.search(r"\)\d", stream.readline()))


def clades_of(newick: str) -> list[set[str]]:
    """Of a tree whose leaves have plain names. The root comes last."""
    clades: list[set[str]] = []
    open_clades: list[set[str]] = [set()]
    for mark, name in re.findall(r"([(,)])([^(),:;]*)", re.sub(r"\[.*?]", "", newick)):
        if mark == "(":
            open_clades.append(set())
        if mark == ")":
            clades.append(open_clades.pop())
            open_clades[-1] |= clades[-1]
        elif name.strip():
            open_clades[-1].add(name.strip())
    return clades


def splits(newick: str) -> set[frozenset[str]]:
    clades = clades_of(newick)
    everyone, anchor = clades[-1], min(clades[-1])
    inner = (clade for clade in clades if 1 < len(clade) < len(everyone) - 1)
    return {frozenset(everyone - clade if anchor in clade else clade) for clade in inner}


def split_f1(found: str, model: str) -> float:
    ours, true = splits(found), splits(model)
    return 2 * len(ours & true) / (len(ours) + len(true))


def ours(case: Case, *options: str) -> Words:
    command: list[str | Path] = [
        *CLADEWEAVE,
        "build",
        case.genes,
        "--outgroup",
        case.outgroup,
        *options,
    ]
    if case.family in ("individuals", "paralogs"):
        command += ["--duplicates", case.family, "--label-pattern", "^([^|]+)"]
    return saving_output([*command, "--on-conflict", "coalescent"], FOUND)


def peers(case: Case) -> dict[str, list[str | Path]]:
    # ASTER takes the leaves of one name as one species.
    (SETS / "species.nwk").write_text(re.sub(r"\|\d+", "", case.genes.read_text()))
    programs = {"ASTRAL-IV": ["astral4"]}
    if case.family == "paralogs":
        programs = {"ASTRAL-Pro3": ["astral-pro3"]}
    elif case.has_support():
        programs["wASTRAL"] = ["wastral", "-S"]
    label, search = (", reduced", ["-r", "1", "-s", "0"]) if case.family in LARGE else ("", [])
    return {
        name + label: [*program, *search, "-t", "1", "-o", FOUND, SETS / "species.nwk"]
        for name, program in programs.items()
        if shutil.which(program[0])
    }


def measured(command: Words, case: Case) -> tuple[float, Cost]:
    FOUND.unlink(missing_ok=True)
    cost = once(command)
    if cost is None:
        raise TimeoutError(command)
    return split_f1(FOUND.read_text(), case.model.read_text()), cost


def rows(families: Iterator[list[Case]], with_peers: bool) -> Iterator[tuple[str, ...]]:
    for cases in families:
        results = defaultdict(list)
        for case in cases:
            methods = {"cladeweave": ours(case)}
            if case.has_support():
                methods["cladeweave, `support`"] = ours(case, "--clade-weights", "support")
            if with_peers:
                methods |= peers(case)
            for name, command in methods.items():
                results[name].append(measured(command, case))
        for name, runs in results.items():
            f1, cpu = mean(f1 for f1, _ in runs), mean(cost.cpu for _, cost in runs)
            peak = max(cost.megabytes for _, cost in runs)
            yield cases[0].family, name, f"{f1:.3f}", f"{cpu:.2f}", f"{peak:.0f}"


def simulated(script: Path, families: Sequence[str], seeds: range) -> Iterator[list[Case]]:
    for family in families:
        folders = [SETS / script.stem / f"{family}-{seed}" for seed in seeds]
        for seed, folder in zip(seeds, folders, strict=True):
            if not (folder / "model.nwk").exists():
                subprocess.run([sys.executable, script, family, str(seed), folder], check=True)
        yield [Case(family, folder / "genes.nwk", folder / "model.nwk") for folder in folders]


def published(data: Path) -> Iterator[list[Case]]:
    for folder in sorted(data.glob("gene_trees/published*")):
        genes = sorted(folder.glob("*.genes.nwk"))
        yield [Case(folder.name, path, folder / "model.nwk", "O") for path in genes]
    plants, astral = data / "profiles/plants_1kp", data / "reference/plants_1kp.astral.nwk"
    yield [Case(plants.name, plants / "genes.nwk", astral, ALGAE)]


def recorded_peers(table: Path) -> dict[tuple[str, str], list[dict[str, str]]]:
    runs = defaultdict(list)
    with table.open(newline="") as stream:
        for run in csv.DictReader(stream, delimiter="\t"):
            runs[run["family"], run["method"]].append(run)
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-peers", action="store_true", help="leave ASTER out")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument(
        "--shared", type=Path, help="use the make_genes.py and data/ in this folder"
    )
    options = parser.parse_args()
    SETS.mkdir(parents=True, exist_ok=True)
    header = ["family", "method", "mean F1", "mean CPU s", "peak MB"]
    script, with_peers = HERE / "gene_simulation.py", not options.no_peers

    seeds = range(options.first_seed, options.first_seed + options.seeds)
    if not options.shared:
        cases = simulated(script, [name for name in FAMILIES if name != LARGEST], seeds)
        print_table(f"Simulated gene trees, {len(seeds)} seeds", header, rows(cases, with_peers))
        print_table("A large set", header, rows(simulated(script, [LARGEST], seeds[:1]), False))
        return
    recorded = recorded_peers(options.shared / "data/gene_trees/peers.tsv")
    families = sorted({family for family, _ in recorded if not family.startswith("published")})
    cases = simulated(options.shared / "make_genes.py", families, seeds)
    print_table(
        f"The families of make_genes.py, {len(seeds)} seeds", header, rows(cases, with_peers)
    )
    title = "Published gene trees; plants_1kp is held against ASTRAL's tree"
    print_table(title, header, rows(published(options.shared / "data"), with_peers))
    means = (
        (*key, *(f"{mean(float(r[c]) for r in runs):.3f}" for c in ("f1", "cpu_seconds")))
        for key, runs in recorded.items()
    )
    print_table("As recorded in peers.tsv, not measured in this run", header[:4], means)


if __name__ == "__main__":
    main()
