"""Trees for a list of species: lists.py FOLDER, with plants/ and carangaria/ in it."""

from __future__ import annotations

import csv
import lzma
import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from random import Random
from statistics import correlation, fmean
from typing import Any, NamedTuple

from measure import CLADEWEAVE, WORK, median, print_table

import cladeweave


class Dated:
    """An ultrametric tree, read by the library."""

    def __init__(self, tree: Any) -> None:
        (read,) = cladeweave.read(tree, branch_lengths="ages", unrooted="as_written").to_biophylo()
        self.parent, self.depth, pending = {}, {read.root: 0.0}, [read.root]
        for clade in pending:
            for child in clade.clades:
                self.parent[child], self.depth[child] = (
                    clade,
                    self.depth[clade] + child.branch_length,
                )
                pending.append(child)
        self.tips = {clade.name.replace(" ", "_"): clade for clade in pending if not clade.clades}
        self.height = max(self.depth.values())

    def lineage(self, node: Any) -> list[Any]:
        nodes = [node]
        while nodes[-1] in self.parent:
            nodes.append(self.parent[nodes[-1]])
        return nodes

    def ancestor(self, nodes: list[Any]) -> Any:
        lineage, highest = self.lineage(nodes[0]), 0
        places = {node: place for place, node in enumerate(lineage)}
        for node in nodes[1:]:
            while node not in places:
                node = self.parent[node]
            highest = max(highest, places[node])
        return lineage[highest]

    def age(self, node: Any) -> float:
        return self.height - self.depth[node]

    def distance(self, one: str, other: str) -> float:
        ends = [self.tips[one], self.tips[other]]
        return sum(map(self.depth.__getitem__, ends)) - 2 * self.depth[self.ancestor(ends)]


class Forest(NamedTuple):
    species: int
    mean_pairwise: float
    nearest_taxon: float
    largest_change: float
    """Of a distance between two species of the megatree."""


def forest(folder: Path) -> Forest:
    settings: Any = {"taxonomy": folder / "genera.csv", "species_list": folder / "bci.txt"}
    result = cladeweave.supertree(folder / "megatree.nwk.xz", branch_lengths="ages", **settings)
    ours, theirs = Dated(result.newick), Dated(folder / "bci.vphylomaker2.nwk")
    with (folder / "bci_plots.csv").open() as stream:
        plots = [
            sorted(name.replace(".", "_") for name, count in list(row.items())[1:] if count != "0")
            for row in csv.DictReader(stream)
        ]
    means, nearest = [], []
    for tree in (ours, theirs):
        known = {pair: tree.distance(*pair) for pair in combinations(sorted(tree.tips), 2)}
        known |= {pair[::-1]: distance for pair, distance in known.items()}
        means.append([fmean(map(known.__getitem__, combinations(plot, 2))) for plot in plots])
        nearest.append(
            [fmean(min(known[a, b] for b in plot if b != a) for a in plot) for plot in plots]
        )
    whole = Dated(folder / "megatree.nwk.xz")
    pairs = combinations(sorted(ours.tips.keys() & whole.tips.keys()), 2)
    change = max(abs(ours.distance(*pair) - whole.distance(*pair)) for pair in pairs)
    return Forest(len(ours.tips), correlation(*means), correlation(*nearest), change)


def fishes_outside(folder: Path) -> tuple[int, int]:
    """The added species outside the common ancestor of their genus or family, and all added."""
    given, table = Dated(folder / "Carangaria.tre"), folder / "Carangaria.csv"
    result = cladeweave.supertree(folder / "Carangaria.tre", taxonomy=table, branch_lengths="ages")
    tree, members = Dated(result.newick), defaultdict(list)
    with table.open() as stream:
        rows = {row["genus.species"].replace(" ", "_"): row for row in csv.DictReader(stream)}
    for name in rows.keys() & given.tips.keys():
        for rank in ("genus", "family", "order"):
            members[rank, rows[name][rank]].append(tree.tips[name])
    outside, added = 0, rows.keys() - given.tips.keys()
    for name in added:
        taxa = [members[rank, rows[name][rank]] for rank in ("genus", "family", "order")]
        # A taxon with one member in the tree has no common ancestor but that member's branch.
        several = next((own for own in taxa if len(own) > 1), None)
        closest = next(filter(None, taxa), None)
        is_within = several is None or tree.ancestor(several) in tree.lineage(tree.tips[name])
        is_sister = closest and tree.ancestor([*closest, tree.tips[name]]) is tree.ancestor(
            [tree.parent[tree.tips[name]], *closest]
        )
        outside += not (is_within or (is_sister and len(closest or ()) == 1))
    return outside, len(added)


def hidden_species(folder: Path, seed: int) -> Iterator[list[str]]:
    """A third of the megatree is hidden and placed again, by us and by the simple rule.

    That rule joins a species at the common ancestor of its genus, or else of its family, and
    halfway along the branch of an only relative.
    """
    rng, whole = Random(seed), Dated(folder / "megatree.nwk.xz")
    with (folder / "genera.csv").open(encoding="cp1252") as stream:
        family = {row["genus"]: row["family"] for row in csv.DictReader(stream)}
    names = sorted(whole.tips)
    hidden = set(rng.sample(names, len(names) // 3))
    text = lzma.decompress((folder / "megatree.nwk.xz").read_bytes())
    rest = cladeweave.read(text, exclude=hidden, branch_lengths="ages").newick
    placed = cladeweave.supertree(
        rest, species_list=names, taxonomy=folder / "genera.csv", branch_lengths="ages"
    )
    ours, left, members = Dated(placed.newick), Dated(rest), defaultdict(list)

    def taxa(name: str) -> list[str]:
        return [
            genus := name.split("_")[0],
            *([f"family {family[genus]}"] if genus in family else []),
        ]

    for name in left.tips:
        for taxon in taxa(name):
            members[taxon].append(name)
    joints = {
        taxon: left.ancestor([left.tips[name] for name in own]) for taxon, own in members.items()
    }
    errors: dict[tuple[str, str], list[float]] = defaultdict(list)
    for name in sorted(hidden & ours.tips.keys()):
        if not (known := [taxon for taxon in taxa(name) if taxon in joints]):
            continue
        joint = joints[known[0]]
        age = left.age(joint) if joint.clades else left.age(left.parent[joint]) / 2
        for kind, taxon in (("nearest taxon", known[0]), ("family", known[-1])):
            other = rng.choice(members[taxon])
            simple = 2 * max(age, left.age(left.ancestor([joint, left.tips[other]])))
            true = whole.distance(name, other)
            errors[kind, "cladeweave"].append(abs(ours.distance(name, other) - true))
            errors[kind, "simple rule"].append(abs(simple - true))
    for kind in ("nearest taxon", "family"):
        yield [kind, *(f"{fmean(errors[kind, way]):.2f}" for way in ("cladeweave", "simple rule"))]


def times(folder: Path) -> Iterator[list[object]]:
    command: list[Any] = [
        *CLADEWEAVE,
        "build",
        folder / "megatree.nwk.xz",
        "--branch-lengths",
        "ages",
    ]
    command += ["--taxonomy", folder / "genera.csv", "--species-list"]
    yield ["the forest", median([*command, folder / "bci.txt"], 5)]
    names = Random(1).sample(cladeweave.read(folder / "megatree.nwk.xz").species, 10_000)
    listed = [
        f"{name.split('_')[0]}_new{i}" if i % 3 == 0 else name for i, name in enumerate(names)
    ]
    (WORK / "list.txt").write_text("\n".join(listed))
    yield [
        "100 resolutions of 10,000 species",
        median([*command, WORK / "list.txt", "--resolutions", "100"]),
    ]


def main(folder: Path) -> None:
    WORK.mkdir(exist_ok=True)
    print_table("Time", ["run", "CPU and memory"], times(folder / "plants"))
    print_table("The forest, against V.PhyloMaker2", Forest._fields, [forest(folder / "plants")])
    print_table("Fishes", ["outside their taxon", "added"], [fishes_outside(folder / "carangaria")])
    header = ["to a species of its", "cladeweave", "simple rule"]
    print_table(
        "Mean error of a hidden species' distance, in Myr",
        header,
        hidden_species(folder / "plants", 1),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
