"""Other people's simulations and real genes: species_trees.py DATA, with gene_trees/ in it.

The peers' accuracy is that recorded with the data. ASTRAL-IV is run here if it is on the PATH.
"""

from __future__ import annotations

import argparse
import csv
import re
import shutil
from collections import defaultdict
from collections.abc import Iterator
from io import StringIO
from math import log10
from pathlib import Path
from statistics import mean
from typing import Any

from Bio import Phylo
from gene_trees import split_f1
from measure import CLADEWEAVE, WORK, median, once, print_table

import cladeweave

OUTGROUP, SHORTEST = "0", 1e-6
DUPLICATES = {"simphy_gdl": "paralogs", "simphy_ind": "individuals"}
SETTINGS = {
    "no settings": {},
    "`quartet_weights=equal`": {"quartet_weights": "equal"},
}
Runs = dict[tuple[str, str], dict[str, dict[str, str]]]


def recorded(folder: Path) -> Runs:
    runs: Runs = defaultdict(dict)
    with (folder / "peers.tsv").open(newline="") as stream:
        for run in csv.DictReader(stream, delimiter="\t"):
            kind = "length_error" if run["length_error"] else "f1"
            runs[run["condition"], f"{run['method']}: {kind}"][run["replicate"]] = run
    return runs


def species_tree(folder: Path, replicate: str, **settings: Any) -> str:
    genes, duplicates = folder / f"{replicate}.genes.nwk.xz", DUPLICATES.get(folder.name, "error")
    settings["duplicates"] = duplicates
    return cladeweave.supertree(genes, **settings).newick


def edge_lengths(newick: str) -> dict[frozenset[str], float]:
    """By the side without the outgroup, whose own edge is left out."""
    tree = Phylo.read(StringIO(newick), "newick")
    everyone = frozenset(leaf.name for leaf in tree.get_terminals())
    lengths: dict[frozenset[str], float] = defaultdict(float)
    for clade in list(tree.find_clades())[1:]:
        side = frozenset(leaf.name for leaf in clade.get_terminals())
        lengths[everyone - side if OUTGROUP in side else side] += clade.branch_length or 0
    return {side: length for side, length in lengths.items() if side != everyone - {OUTGROUP}}


def length_error(found: str, model: str) -> float:
    ours, true = edge_lengths(found), edge_lengths(model)
    ratios = (max(ours[s], SHORTEST) / max(true[s], SHORTEST) for s in ours.keys() & true.keys())
    return mean(abs(log10(ratio)) for ratio in ratios)


def accuracy(folder: Path, runs: Runs) -> Iterator[list[str]]:
    for condition in sorted({condition for condition, _ in runs}):
        own, earlier = folder / condition, runs[condition, "cladeweave 0.2.0: f1"]
        row = [condition]
        for settings in SETTINGS.values():
            scores = (
                split_f1(species_tree(own, n, **settings), (own / f"{n}.model.nwk").read_text())
                for n in earlier
            )
            row.append(f"{mean(scores):.3f}")
        peers = {
            method.removesuffix(": f1"): mean(float(run["f1"]) for run in of.values())
            for (other, method), of in runs.items()
            if other == condition and of.keys() == earlier.keys() and method.endswith(": f1")
        }
        best = max((name for name in peers if "cladeweave" not in name), key=peers.__getitem__)
        yield [*row, f"{peers[best]:.3f} ({best})"]


def lengths(folder: Path, runs: Runs) -> Iterator[list[str]]:
    for (condition, method), of in sorted(runs.items()):
        if method != "CASTLES: length_error":
            continue
        own, row = folder / condition, [condition]
        models = [next(own.glob(f"{n}.lengths.nwk"), own / f"{n}.model.nwk") for n in of]
        for kind in ("substitutions", "distances"):
            found = (species_tree(own, n, branch_lengths=kind) for n in of)
            row.append(f"{mean(map(length_error, found, map(Path.read_text, models))):.3f}")
        row.append(f"{mean(float(run['length_error']) for run in of.values()):.3f}")
        command: list[Any] = [*CLADEWEAVE, "build", own / "1.genes.nwk.xz"]
        command += ["--duplicates", DUPLICATES.get(condition, "error")]
        with_lengths = median([*command, "--branch-lengths", "substitutions"], 5).cpu
        yield [*row, f"{with_lengths / median(command, 5).cpu:.2f}"]


def scores(data: Path) -> Iterator[list[str]]:
    genes, theirs = WORK / "genes.nwk", WORK / "astral.nwk"
    for path in [data / "profiles/plants_1kp/genes.nwk", *sorted(data.glob("gene_trees/real/*"))]:
        genes.write_text(cladeweave.read(path, unrooted="as_written").newick)
        astral = once(["astral4", "-t", "1", "-u", "0", "-o", theirs, genes])
        options = ["--on-conflict", "coalescent", "--quartet-weights", "equal", "--ignore-roots"]
        ours = median([*CLADEWEAVE, "build", genes, *options])
        theirs.write_text(re.sub(r"\)[^,():;]+", ")", theirs.read_text()))
        both = cladeweave.supertree(
            genes, on_conflict="coalescent", quartet_weights="equal", ignore_roots=True,
            reference=theirs,
        ).summary()["reference"]  # fmt: skip
        assert astral is not None
        name = path.parent.name if path.name == "genes.nwk" else path.name.split(".")[0]
        yield [
            name, both["supertree_quartet_score"], both["quartet_score"], f"{ours.cpu:.2f}",
            f"{astral.cpu:.2f}",
        ]  # fmt: skip


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    folder = data / "gene_trees/benchmarks"
    WORK.mkdir(exist_ok=True)
    runs = recorded(folder)
    print_table("Mean F1", ["condition", *SETTINGS, "best peer"], accuracy(folder, runs))
    header = ["condition", "substitutions", "distances", "CASTLES", "time, against no lengths"]
    print_table("Mean error of the lengths, as log10", header, lengths(folder, runs))
    if shutil.which("astral4"):
        header = ["genes", "score", "ASTRAL-IV's", "CPU s", "ASTRAL-IV's"]
        print_table("quartet_weights=equal", header, scores(data))


if __name__ == "__main__":
    main()
