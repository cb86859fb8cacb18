"""The bootstrap and resolutions: replicates.py GENES [--astral PROGRAM] [--simulated FOLDER...].

GENES are gene trees to time. A simulated folder has genes.nwk, and the true tree as model.nwk.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path
from random import Random

from measure import CLADEWEAVE, WORK, Words, once, print_table

import cladeweave

REPLICATES, SAMPLE_TREES, SAMPLE_SPECIES, LISTED = "100", 1_000, 10_000, 1_000
BANDS = ((95, 101), (70, 95), (0, 70))


def row(name: str, command: Words) -> list[str]:
    cost = once(command)
    assert cost
    return [name, f"{cost.cpu:.1f}", f"{cost.wall:.1f}", f"{cost.megabytes:.0f}"]


def bootstrap_times(genes: Path, astral: str | None) -> Iterator[list[str]]:
    for cores in "12":
        settings = ["--bootstrap", REPLICATES, "--cores", cores]
        yield row(f"build, {cores} cores", [*CLADEWEAVE, "build", genes, *settings])
    if astral:
        (plain := WORK / "genes.nwk").write_text(cladeweave.read(genes).newick)
        yield row("one run of ASTRAL-IV", [astral, "-t", "1", "-i", plain])


def dated_sample(path: Path) -> None:
    """A ranked shape, in which each tree has its own ages and exchanges some neighbouring tips."""
    rng, joins = Random(1), []
    for count in range(SAMPLE_SPECIES, 1, -1):
        joins.append(rng.sample(range(count), 2))
    with path.open("w") as stream:
        for _ in range(SAMPLE_TREES):
            nodes, age = [(f"Genus_s{own}", 0.0) for own in range(SAMPLE_SPECIES)], 0.0
            for number, (one, other) in enumerate(joins):
                if number % 50 == 0 and rng.random() < 0.3:
                    third = rng.choice([one, other, joins[number + 1][0] if len(nodes) > 50 else 0])
                    nodes[one], nodes[third] = nodes[third], nodes[one]
                age = round(age + rng.expovariate(len(nodes) / 20), 6)
                (left, low), (right, high) = nodes[one], nodes[other]
                nodes[min(one, other)] = f"({left}:{age - low:.6f},{right}:{age - high:.6f})", age
                nodes[max(one, other)] = nodes[-1]
                nodes.pop()
            stream.write(nodes[0][0] + ";\n")


def pruning_times() -> Iterator[list[str]]:
    sample, listed = WORK / "posterior.nwk", WORK / "pruned.txt"
    if not sample.exists():
        dated_sample(sample)
    names = Random(2).sample(range(SAMPLE_SPECIES), LISTED)
    listed.write_text("".join(f"Genus_s{own}\n" for own in names))
    reading = "import sys, cladeweave; cladeweave.read(sys.argv[1], branch_lengths='ages')"
    yield row("reading the sample", [CLADEWEAVE[0], "-c", reading, sample])
    settings: Words = [
        "--species-list",
        listed,
        "--branch-lengths",
        "ages",
        "--resolutions",
        REPLICATES,
    ]
    yield row("100 pruned trees", [*CLADEWEAVE, "build", sample, *settings])


def splits(newick: object) -> dict[frozenset[str], float | None]:
    """Each by the side without the first species, with its label."""
    from io import StringIO

    from Bio import Phylo

    tree = Phylo.read(StringIO(str(newick).removeprefix("[&U]")), "newick")
    everyone, found = frozenset(tip.name for tip in tree.get_terminals()), {}
    for clade in tree.get_nonterminals():
        side = frozenset(tip.name for tip in clade.get_terminals())
        if 1 < len(side) < len(everyone) - 1:
            found[everyone - side if min(everyone) in side else side] = clade.confidence
    return found


def calibration(folders: list[Path]) -> Iterator[list[str]]:
    judged = []
    for folder in folders:
        true = splits((folder / "model.nwk").read_text())
        result = cladeweave.supertree(folder / "genes.nwk", bootstrap=REPLICATES)
        judged += [(value, split in true) for split, value in splits(result.support_newick).items()]
    for low, high in BANDS:
        own = [is_true for value, is_true in judged if value is not None and low <= value < high]
        yield [f"{low} to {high - 1}", str(len(own)), f"{sum(own) / max(len(own), 1):.1%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genes", type=Path)
    parser.add_argument("--astral")
    parser.add_argument("--simulated", type=Path, nargs="*", default=[])
    given = parser.parse_args()
    WORK.mkdir(exist_ok=True)
    header = ["", "CPU, s", "wall, s", "MB"]
    print_table("100 bootstraps", header, bootstrap_times(given.genes, given.astral))
    print_table("A sample of 1,000 trees of 10,000 species", header, pruning_times())
    print_table("True clades", ["bootstrap", "clades", "true"], calibration(given.simulated))


if __name__ == "__main__":
    main()
