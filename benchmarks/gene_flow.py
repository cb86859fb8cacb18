"""Events of gene flow, found and invented: gene_flow.py FOLDER [SEEDS [SEEDS_FOR_NETCS]].

FOLDER has make_network.py and make_genes.py. NetCS takes part if `tree-qmc`, built with R, is on
PATH. It is slow, so it gets only the first few seeds.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from unittest import mock

from measure import WORK, once, print_table

import cladeweave
from cladeweave._flow import events

FIRST_SEED = 1001  # the method was tuned on seeds up to 120
FAMILIES = {
    "no event, 25 species": ("make_network.py", "0", "25"),
    "1 event, 25 species": ("make_network.py", "1", "25"),
    "3 events, 40 species": ("make_network.py", "3", "40"),
    "no event, high": ("make_genes.py", "high"),
    "no event, patchy": ("make_genes.py", "patchy"),
}
LARGE = {
    "200 species": ("make_network.py", "3", "200"),
    "200 species, many events": ("make_network.py", "10", "200"),
    "kingdom": ("make_genes.py", "kingdom"),
}
HEADER = ["input", "program", "runs", "events", "named", "right recipient", "and donor"]
HEADER += ["error of the share", "CPU s"]


class Named(NamedTuple):
    recipient: set[str]
    donors: list[set[str]]
    share: float | None = None
    is_either: bool = False


class Run(NamedTuple):
    truth: list[Named]
    named: list[Named]
    seconds: float


def ours(genes: Path) -> tuple[list[Named], float]:
    """From the file to the table, in a process that has its modules loaded."""
    began = time.process_time()
    table = cladeweave.supertree(genes, on_conflict="coalescent", outgroup="OUT").table("gene_flow")
    rows = zip(table["recipient"], table["donor"], table["share"], table["direction"], strict=True)
    named = [
        Named(set(recipient.split(",")), [set((donor or "").split(","))], share, way == "either")
        for recipient, donor, share, way in rows
    ]
    return named, time.process_time() - began


def netcs(genes: Path) -> tuple[list[Named], float]:
    """It gives no shares, so either parent of a hybrid may count as the donor."""
    blobs, network = genes.with_name("blobs.nwk"), genes.with_name("netcs.nwk")
    steps = ("--blob", "-o", blobs), ("--network", "--at", blobs, "-o", network)
    costs = [once(["tree-qmc", "--override", "-i", genes, *step]) for step in steps]
    text = network.read_text()
    everyone = set(re.findall(r"OUT|t\d+", text))
    hybrids: dict[str, set[str]] = {}
    beside = []
    stack: list[list[tuple[set[str], str]]] = [[]]
    for bracket, label in re.findall(r"([(),])([^(),;]*)", text):
        if bracket == ")":
            children = stack.pop()
            species = set().union(*(own for own, _ in children))
            beside += [(mark, species) for _, mark in children if mark]
            stack[-1].append((species, label))
            hybrids |= {label: species} if label else {}
            continue
        stack += [[]] * (bracket == "(")
        if label:
            stack[-1].append((set(), label) if label[0] == "#" else ({label}, ""))
    named = []
    for mark, recipient in hybrids.items():
        sides = [species - recipient for own, species in beside if own == mark]
        named.append(Named(recipient, sides + [everyone - recipient - side for side in sides]))
    return named, sum(own.cpu for own in costs if own)


def row(runs: list[Run]) -> list[object]:
    """Where the direction is said to be unknown, the two may be the other way round."""
    recipients, pairs, errors = 0, 0, []
    for truth, named, _ in runs:
        for true in truth:
            ways = [
                *named,
                *(Named(n.donors[0], [n.recipient], n.share) for n in named if n.is_either),
            ]
            ways = [way for way in ways if way.recipient == true.recipient]
            right = [way for way in ways if true.donors[0] in way.donors]
            recipients, pairs = recipients + bool(ways), pairs + bool(right)
            errors += [abs(way.share - true.share) for way in right if way.share and true.share]
    return [
        len(runs), sum(len(run.truth) for run in runs), sum(len(run.named) for run in runs),
        recipients, pairs, f"{fmean(errors):.3f}" if errors else "",
        f"{fmean(run.seconds for run in runs):.2f}",
    ]  # fmt: skip


def simulated(shared: Path, recipe: tuple[str, ...], seed: int) -> tuple[Path, list[Named]]:
    folder = WORK / "networks" / "-".join([*recipe[1:], str(seed)])
    if not folder.exists():
        command = [sys.executable, str(shared / recipe[0]), *recipe[1:], str(seed), str(folder)]
        subprocess.run(command, check=True)
    truth = folder / "truth.json"
    planted = json.loads(truth.read_text()) if truth.exists() else []
    return folder / "genes.nwk", [
        Named(set(event["recipient"]), [set(event["donor"])], event["share"]) for event in planted
    ]


def rows(shared: Path, family: str, seeds: int, peer_seeds: int) -> list[list[object]]:
    sets = [simulated(shared, FAMILIES[family], FIRST_SEED + seed) for seed in range(seeds)]
    ours(sets[0][0])
    runs = [Run(truth, *ours(genes)) for genes, truth in sets]
    found = [[family, "cladeweave", *row(runs)]]
    if FAMILIES[family][0] == "make_network.py" and shutil.which("tree-qmc"):
        theirs = [Run(truth, *netcs(genes)) for genes, truth in sets[:peer_seeds]]
        found += [["", "cladeweave", *row(runs[:peer_seeds])], ["", "NetCS", *row(theirs)]]
    return found


def cost(shared: Path, name: str) -> list[object]:
    """Of one run that writes all its results, and of the search for gene flow within it."""
    genes, truth = simulated(shared, LARGE[name], 1)
    spent: list[float] = []

    def timed(*arguments: Any, **more: Any) -> events.GeneFlow:
        began = time.process_time()
        found = search(*arguments, **more)
        spent.append(time.process_time() - began)
        return found

    search, began = events.gene_flow, time.process_time()
    with mock.patch.object(events, "gene_flow", timed), TemporaryDirectory() as folder:
        result = cladeweave.supertree(genes, on_conflict="coalescent", outgroup="OUT")
        result.write(folder)
    seconds, named = time.process_time() - began, len(result.table("gene_flow")["p"])
    return [name, len(truth), named, f"{seconds:.1f}", f"{sum(spent):.2f}"]


if __name__ == "__main__":
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})  # so that no process is forked
    counts = [*map(int, sys.argv[2:]), *(40, 4)[len(sys.argv) - 2 :]]
    found = (own for family in FAMILIES for own in rows(Path(sys.argv[1]), family, *counts))
    print_table("Gene flow", HEADER, found)
    header = ["input", "events", "named", "CPU s", "of which gene flow"]
    print_table("Its cost", header, (cost(Path(sys.argv[1]), name) for name in LARGE))
