"""The setting `backbone`: backbone.py FOLDER [grafts] [test] [adding]

FOLDER has make_backbone.py, make_genes.py and data/. ASTRAL-IV is run if `astral4` is on the PATH.
"""

from __future__ import annotations

import re
import shutil
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from random import Random
from statistics import mean
from typing import Any

from gene_trees import split_f1
from measure import CLADEWEAVE, WORK, once, print_table, saving_output

import cladeweave

RUNS = 40
ADDING = {"low": 5, "high": 5, "patchy": 5, "wide": 1, "many": 1}


def clade_ages(newick: str) -> dict[int, float]:
    """By the sum of the hashes of each clade's species."""
    found, open_clades, code, age = {}, [], 0, 0.0
    for token in re.findall(r"[(),]|:?[^(),:;]+", re.sub(r"\[.*?]", "", newick).strip()):
        if token == "(":
            open_clades.append((0, 0.0))
        elif token in ",)":
            open_clades[-1] = open_clades[-1][0] + code, max(open_clades[-1][1], age)
            if token == ")":
                code, age = open_clades.pop()
                found[code] = age
        elif token.startswith(":"):
            age += float(token[1:])
        else:
            code, age = hash(token.strip("'_").replace(" ", "_")), 0.0
    return found


def errors(found: str, true: str, tolerance: float) -> tuple[int, int, int]:
    """The true clades, those that are missing, and those whose age is off."""
    ours, ages = clade_ages(found), clade_ages(true)
    off = sum(abs(ours[c] - age) > tolerance * age for c, age in ages.items() if c in ours)
    return len(ages), len(ages.keys() - ours.keys()), off


def dated(trees: Any, backbone: Any = None) -> str:
    return cladeweave.supertree(trees, backbone=backbone, branch_lengths="ages").newick


def grafts(shared: Path) -> Iterator[list[object]]:
    for family in ("clocks", "relative"):
        found = []
        for seed in range(1, 6):
            trees, model = import_module("make_backbone").simulate(family, 1000, seed)
            backbone, rest = trees.split("\n", 1)
            found.append(errors(dated(rest, backbone), model, 0.02))
        yield [f"`{family}`, five seeds", "2%", *map(sum, zip(*found, strict=True))]
    folder = shared / "data/timetrees/upham"
    backbone, published = folder / "backbone.nwk", folder.with_suffix(".reference.nwk").read_text()
    for name in ("patches_relative.nwk", "patches.nwk"):
        yield [f"`{name}`", "10%", *errors(dated(folder / name, backbone), published, 0.1)]
    both = [backbone, folder / "patches.nwk"]
    yield ["`patches.nwk`, with no `backbone`", "10%", *errors(dated(both), published, 0.1)]


def simulated(family: str, seed: int) -> tuple[str, Any]:
    """The genes as Newick, and the generator's own object for the true tree."""
    generator = import_module("make_genes")
    species, _, branch, *_ = (generator.FAMILIES | generator.LARGE)[family]
    genes, newick = generator.simulate(family, seed)
    model = generator.species_tree(species, branch, Random(f"{family} {seed}"))
    assert f"{model};\n" == newick
    return genes, model


def test() -> Iterator[list[object]]:
    """In the wrong backbone, neighbours change places across the edge that is nearest to 1."""
    for family in ("low", "high"):
        rejected: dict[str, int] = {}
        for seed in range(1, RUNS + 1):
            genes, model = simulated(family, seed)
            trees = {"true": f"{model};"}
            edges = [(n, c) for n in model.walk()[1:] for c in n.children if c.children]
            node, child = min(edges, key=lambda edge: abs(edge[1].length - 1))
            place = 1 - node.children.index(child)
            node.children[place], child.children[0] = child.children[0], node.children[place]
            trees["wrong"] = f"{model};"
            inside = [leaf.label for leaf in child.leaves()]
            outside = [leaf.label for leaf in model.leaves() if leaf.label not in inside]
            trees["clade"] = f"(({','.join(inside)}),{','.join(outside)});"
            for kind, tree in trees.items():
                result = cladeweave.supertree(genes, backbone=tree, outgroup="OUT")
                is_rejected = "the sources reject" in " ".join(result.warnings)
                rejected[kind] = rejected.get(kind, 0) + is_rejected
        yield [f"`{family}`", *(f"{count / RUNS:.0%}" for count in rejected.values())]


def adding() -> Iterator[list[object]]:
    genes, backbone, found = (WORK / f"adding.{name}.nwk" for name in ("genes", "old", "found"))
    ours: list[Any] = [*CLADEWEAVE, "build", genes, "--backbone", backbone, "--outgroup", "OUT"]
    commands = [saving_output([*ours, "--cores", "1"], found)]
    if shutil.which("astral4"):
        commands.append(["astral4", "-t", "1", "-c", backbone, "-o", found, genes])
    for family, seeds in ADDING.items():
        results: list[list[tuple[float, float]]] = [[] for _ in commands]
        for seed in range(1, seeds + 1):
            text, model = simulated(family, seed)
            true, names = f"{model};", sorted(leaf.label for leaf in model.children[0].leaves())
            old = {*Random(seed).sample(names, len(names) * 4 // 5), "OUT"}
            genes.write_text(text)
            backbone.write_text(f"{import_module('make_genes').restrict(model, old)};\n")
            for command, own in zip(commands, results, strict=True):
                if cost := once(command):
                    own.append((split_f1(found.read_text(), true), cost.cpu))
        yield [f"`{family}`", *map(_mean_result, results)]


def _mean_result(results: list[tuple[float, float]]) -> str:
    scores, times = zip(*results, strict=True)
    return f"{mean(scores):.3f}, {mean(times):.2f} s"


if __name__ == "__main__":
    WORK.mkdir(exist_ok=True)
    sys.path.append(sys.argv[1])
    parts = sys.argv[2:] or ["grafts", "test", "adding"]
    if "grafts" in parts:
        header = ["input", "tolerance", "clades", "missing", "ages off"]
        print_table("Grafting", header, grafts(Path(sys.argv[1])))
    if "test" in parts:
        header = ["genes", "the true tree", "one wrong edge", "that clade alone"]
        print_table("Backbones rejected at p < 0.05", header, test())
    if "adding" in parts:
        header = ["genes", "cladeweave", "ASTRAL-IV, `-c`"]
        print_table("Adding a fifth of the species: F1 and CPU time", header, adding())
